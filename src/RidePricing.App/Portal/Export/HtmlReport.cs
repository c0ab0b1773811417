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
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        var parameters = ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(Report.Source)] = source });
        renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<Report>(parameters)).WriteHtmlTo(writer)).GetAwaiter().GetResult();
    }
}
