using RidePricing.Core;

namespace RidePricing.Lab.TryOuts;

/// <summary>Keeps the episodes that pages play within bounds, since they run in the portal's own process and wait in no queue.</summary>
internal sealed class TryOutGate(int places, TimeSpan timeLimit, long memoryLimit) : IDisposable
{
    private const string Advice = "Make the scenario smaller, or launch it as an experiment, which has no such limit.";

    private static readonly TimeSpan WatchEvery = TimeSpan.FromMilliseconds(50);

    private readonly SemaphoreSlim _places = new(places);

    public static TryOutGate Usual() => new(places: 2, TimeSpan.FromSeconds(30), memoryLimit: 1L << 30);

    public void Dispose() => _places.Dispose();

    /// <exception cref="InputException">No place came free, or the work passed a limit.</exception>
    public async Task<T> RunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        if (!await _places.WaitAsync(timeLimit / 6, cancellation))
        {
            throw new InputException("The portal is busy trying other rules. Try again in a moment.");
        }

        var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (token, heapBefore, started) = (stop.Token, GC.GetTotalMemory(false), TimeProvider.System.GetTimestamp());
        var playing = Task.Factory.StartNew(() => work(token), token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            while (await Task.WhenAny(playing, Task.Delay(WatchEvery, CancellationToken.None)) != playing)
            {
                cancellation.ThrowIfCancellationRequested();
                if (TimeProvider.System.GetElapsedTime(started) > timeLimit)
                {
                    throw new InputException($"The episode was stopped at its limit of {Wording.Duration(timeLimit)}. {Advice}");
                }

                // The heap is the whole portal's, so garbage is collected before the episode takes the blame.
                if (GC.GetTotalMemory(false) - heapBefore > memoryLimit && GC.GetTotalMemory(true) - heapBefore > memoryLimit)
                {
                    throw new InputException($"The episode was stopped, as the portal's memory grew by over {memoryLimit >> 20:N0} MB. {Advice}");
                }
            }

            return await playing;
        }
        finally
        {
            _ = ReleaseAsync(playing, stop);
        }
    }

    /// <summary>The caller is answered at once, but the place stays taken until the work has really stopped.</summary>
    private async Task ReleaseAsync(Task playing, CancellationTokenSource stop)
    {
        await stop.CancelAsync();
        await playing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
        _places.Release();
    }
}
