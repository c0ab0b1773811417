using System.Text;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.Logging.Abstractions;

namespace RidePricing.App.Portal.Export;

/// <summary>Renders <see cref="Report"/> outside any page, so that the command line can use it too.</summary>
internal static class HtmlReport
{
    public static void Write(ExportSource source, Stream stream)
    {
        using var services = new ServiceCollection().BuildServiceProvider();
        using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(Report.Source)] = source });
        var html = renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<Report>(parameters)).ToHtmlString()).GetAwaiter().GetResult();

        // Not within the dispatcher: there, a write that waits for the network would wait for ever.
        stream.Write(Encoding.UTF8.GetBytes(html));
    }
}
