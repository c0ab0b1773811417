using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

/// <summary>A test with a fresh page on the real portal. A console error or a request to another host fails it.</summary>
public abstract class BrowserTest(PortalFixture fixture) : IClassFixture<PortalFixture>, IAsyncLifetime
{
    /// <summary>Long, because the machine may be busy training. A test that passes never waits it out.</summary>
    private const int PatienceMilliseconds = 90_000;

    private readonly ConcurrentQueue<string> _faults = [];
    private IBrowserContext? _context;

    static BrowserTest() => Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);

    protected IPage Page { get; private set; } = null!;

    /// <summary>Console errors that the test provokes on purpose.</summary>
    protected Func<string, bool> IsExpectedError { get; set; } = _ => false;

    private protected PortalProcess Portal { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        (Portal, var browser) = await fixture.StartAsync();
        _context = await browser.NewContextAsync(new() { BaseURL = Portal.Url, ViewportSize = new() { Width = 1360, Height = 900 } });
        _context.SetDefaultTimeout(PatienceMilliseconds);
        await _context.RouteAsync(url => !url.StartsWith(Portal.Url + "/", StringComparison.Ordinal), route =>
        {
            _faults.Enqueue($"Request to another host: {route.Request.Url}");
            return route.AbortAsync();
        });
        _context.WebError += (_, error) => _faults.Enqueue(error.Error);
        _context.Console += (_, message) =>
        {
            if (message.Type == "error" && !IsExpectedError(message.Text))
            {
                _faults.Enqueue($"{message.Text} ({message.Location})");
            }
        };
        Page = await _context.NewPageAsync();
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        string[] faults = [.. _faults];
        await (_context?.DisposeAsync() ?? default);
        Assert.True(faults.Length == 0, string.Join('\n', faults.Append(Portal?.Log)));
    }

    protected static ILocatorAssertions Expect(ILocator locator) => Assertions.Expect(locator);

    protected static async Task ChooseFileAsync(ILocator input, string path) => await (await ListeningAsync(input)).SetInputFilesAsync(path);

    protected static async Task ChooseFileAsync(ILocator input, FilePayload file) => await (await ListeningAsync(input)).SetInputFilesAsync(file);

    protected async Task UploadTripsAsync(string name, string csv)
    {
        await OpenAsync("/data");
        await Page.GetByLabel("Name", new() { Exact = true }).FillAsync(name);
        await ChooseFileAsync(Page.GetByLabel("Trip files"), new FilePayload { Name = "trips.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(csv) });
        await Button("Import").ClickAsync();
    }

    /// <summary>Pages are not prerendered, so one that shows its heading also answers clicks.</summary>
    protected async Task OpenAsync(string path)
    {
        await Page.GotoAsync(path);
        await Page.Locator("h1").WaitForAsync();
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    protected ILocator Section(string heading) => Page.GetByRole(AriaRole.Region, new() { Name = heading, Exact = true });

    /// <summary>Waits for a JavaScript condition. Playwright's own wait needs eval, which the pages' security policy forbids.</summary>
    protected async Task WaitUntilAsync(string condition)
    {
        for (var clock = Stopwatch.StartNew(); !await Page.EvaluateAsync<bool>(condition); await Task.Delay(100))
        {
            Assert.True(clock.ElapsedMilliseconds < PatienceMilliseconds, $"Never true: {condition}");
        }
    }

    protected async Task AssertAccessibleAsync()
    {
        var violations = (await Page.RunAxe()).Violations.SelectMany(rule => rule.Nodes.Select(node => $"{rule.Id}: {rule.Help}: {node.Html}")).ToList();
        Assert.True(violations.Count == 0, string.Join('\n', violations));
    }

    protected async Task AssertFitsAPhoneAsync()
    {
        await Page.SetViewportSizeAsync(375, 800);
        await WaitUntilAsync("document.documentElement.scrollWidth <= innerWidth");
    }

    /// <summary>Blazor listens to a file input only a round trip after drawing it, and misses a file that is set before then.</summary>
    protected static async Task<ILocator> ListeningAsync(ILocator input)
    {
        await Expect(input).ToHaveJSPropertyAsync("_blazorInputFileNextFileId", 0);
        return input;
    }
}
