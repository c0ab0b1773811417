using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace RidePricing.App.Tests.Durability;

internal enum Mishap
{
    None,
    NotFound,

    /// <summary>It begins an answer, and never goes on.</summary>
    Stall,
}

/// <summary>A proxy on loopback in front of a test's portal, which fails the requests that the test picks.</summary>
internal sealed class FlakyProxy(WebApplication app) : IAsyncDisposable
{
    public string Url => app.Urls.First();

    /// <summary>By the last part of the path, such as "heartbeat".</summary>
    public Func<string, Mishap> Fate { get; set; } = _ => Mishap.None;

    public ConcurrentQueue<(string Call, Mishap Fate)> Seen { get; } = [];

    public static async Task<FlakyProxy> StartAsync(PortalProcess portal)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        var app = builder.Build();
        var proxy = new FlakyProxy(app);
        app.Run(context => proxy.ForwardAsync(context, portal));
        await app.StartAsync();
        return proxy;
    }

    public int Count(string call, Mishap fate) => Seen.Count(seen => seen == (call, fate));

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task ForwardAsync(HttpContext context, PortalProcess portal)
    {
        var call = context.Request.Path.Value!.Split('/')[^1];
        var fate = Fate(call);
        Seen.Enqueue((call, fate));
        if (fate == Mishap.NotFound)
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        if (fate == Mishap.Stall)
        {
            await context.Response.WriteAsync("The first bytes");
            await Task.Delay(Timeout.Infinite, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return;
        }

        using var request = new HttpRequestMessage(new(context.Request.Method), context.Request.Path + context.Request.QueryString);
        request.Content = new StreamContent(context.Request.Body);
        request.Content.Headers.TryAddWithoutValidation("Content-Type", context.Request.ContentType);
        using var response = await portal.Http.SendAsync(request);
        (context.Response.StatusCode, context.Response.ContentType) = ((int)response.StatusCode, response.Content.Headers.ContentType?.ToString());
        await response.Content.CopyToAsync(context.Response.Body);
    }
}
