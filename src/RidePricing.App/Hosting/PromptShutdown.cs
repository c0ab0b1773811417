namespace RidePricing.App.Hosting;

/// <summary>
/// Cuts off the requests that are still open shortly after the portal is told to stop. An open page reconnects at that
/// very moment, and the server would wait for it until the runs had no time left to stop in good order.
/// </summary>
internal sealed class PromptShutdown
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly RequestDelegate _next;
    private readonly CancellationToken _graceOver;

    public PromptShutdown(RequestDelegate next, IHostApplicationLifetime lifetime)
    {
        var grace = new CancellationTokenSource();
        lifetime.ApplicationStopping.Register(() => grace.CancelAfter(Grace));
        (_next, _graceOver) = (next, grace.Token);
    }

    public async Task InvokeAsync(HttpContext context)
    {
        await using var cutOff = _graceOver.Register(context.Abort);
        await _next(context);
    }
}
