using Microsoft.Playwright;

namespace RidePricing.App.Tests.Browser;

/// <summary>One portal and one browser for the tests of a class. Neither starts when there is no browser to run.</summary>
public class PortalFixture : IAsyncDisposable
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;
    private PortalProcess? _portal;

    /// <summary>Further flags of <c>serve</c>.</summary>
    protected virtual string[] Flags => [];

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
        await (_portal?.DisposeAsync() ?? default);
    }

    internal async Task<(PortalProcess Portal, IBrowser Browser)> StartAsync()
    {
        var chromium = Chromium.Require();
        _portal ??= await PortalProcess.StartAsync(Flags);
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        return (_portal, _browser);
    }
}
