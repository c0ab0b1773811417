using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.JSInterop;
using RidePricing.App.Portal.Compare;
using RidePricing.App.Tests.Lab;
using RidePricing.Experiments.Comparisons;
using RidePricing.Lab.Maps;

namespace RidePricing.App.Tests.Portal.Compare;

public sealed class ComparisonViewTests
{
    [Fact]
    public async Task Without_a_handler_the_view_has_no_link_and_nothing_that_changes_the_definition()
    {
        using var folder = new TempFolder();
        await using var lab = await ToyLab.StartAsync(folder.Path);
        var id = lab.Experiments.Submit("{ market: toy, seeds: 3, policies: [{ algorithm: plain }, { name: '<b>x</b>', algorithm: counter, divergingSeed: 2 }] }");
        await lab.WaitAsync(id);
        await using var services = new ServiceCollection().AddSingleton(lab.Experiments).AddSingleton(lab.Get<MapService>())
            .AddSingleton(lab.Get<IHostApplicationLifetime>()).AddSingleton<IJSRuntime, NoBrowser>().AddLogging().BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        Task<string> RenderAsync(EventCallback<ComparisonDefinition> handler) => renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<ComparisonView>(
            ParameterView.FromDictionary(new Dictionary<string, object?>
            {
                [nameof(ComparisonView.Definition)] = new ComparisonDefinition { Experiments = [id] },
                [nameof(ComparisonView.DefinitionChanged)] = handler,
            }))).ToHtmlString());

        var (readOnly, editable) = (await RenderAsync(default), await RenderAsync(EventCallback.Factory.Create<ComparisonDefinition>(this, _ => { })));

        Assert.Contains("&lt;b&gt;x&lt;/b&gt; raises score by 300", readOnly, StringComparison.Ordinal);
        Assert.Contains("1 seed missing or not finite", readOnly, StringComparison.Ordinal);
        Assert.DoesNotMatch("href=|>Baseline</span>\\s*<select", readOnly);
        Assert.Matches(">Baseline</span>\\s*<select", editable);
    }

    private sealed class NoBrowser : IJSRuntime
    {
        public ValueTask<TValue> InvokeAsync<TValue>(string identifier, object?[]? args) => throw new NotSupportedException();

        public ValueTask<TValue> InvokeAsync<TValue>(string identifier, CancellationToken cancellationToken, object?[]? args) => throw new NotSupportedException();
    }
}
