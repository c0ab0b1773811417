using Microsoft.AspNetCore.Components;

namespace RidePricing.App.Portal.Shared;

/// <summary>A component that keeps itself up to date while it is on the page.</summary>
public abstract class PollingComponent : ComponentBase, IDisposable
{
    private readonly PeriodicTimer _timer = new(TimeSpan.FromSeconds(1));

    [Inject]
    private IHostApplicationLifetime Lifetime { get; set; } = null!;

    public void Dispose()
    {
        _timer.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Reads what the component shows, and says whether it needs drawing again.</summary>
    protected abstract bool Reload();

    protected override void OnParametersSet() => Reload();

    protected override void OnAfterRender(bool firstRender)
    {
        if (firstRender)
        {
            _ = PollAsync();
        }
    }

    private async Task PollAsync()
    {
        try
        {
            // A page outlives its connection, and would go on reading while the store closes.
            while (await _timer.WaitForNextTickAsync() && !Lifetime.ApplicationStopping.IsCancellationRequested)
            {
                if (Reload())
                {
                    StateHasChanged();
                }
            }
        }
        catch (Exception error)
        {
            await DispatchExceptionAsync(error);
        }
    }
}
