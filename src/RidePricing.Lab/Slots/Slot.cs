using Microsoft.Extensions.Logging;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Slots;

/// <summary>Carries out one attempt at a time, in the portal or in a remote worker alike, and tells the run's home how it goes.</summary>
internal sealed class Slot(IRunHome home, IRunner runner, TimeSpan checkpointEvery, ILogger log) : IDisposable
{
    private byte[]? _unsaved;

    /// <summary>The <paramref name="stop"/> is set by whoever hears first that the attempt is to end.</summary>
    public void Carry(RunOrder order, CancellationTokenSource stop)
    {
        var attempt = order.Attempt;
        try
        {
            home.Finish(attempt, RunAndReport(order, stop), stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            home.Interrupt(attempt, isCrash: false);
        }
        catch (RunKilledException kill)
        {
            log.LogWarning("Run {RunId} is put back. {Cause}", attempt.RunId, kill.Message);
            home.Interrupt(attempt, isCrash: true);
        }
        catch (Exception error)
        {
            if (!RunFaults.IsExpected(error))
            {
                log.LogError(error, "Run {RunId} met an unexpected error", attempt.RunId);
            }

            home.Fail(attempt, error.Message, stop.Token);
        }
    }

    /// <summary>Gives back the memory of its process. It can go on afterwards.</summary>
    public void Dispose() => runner.Dispose();

    private RunProduct RunAndReport(RunOrder order, CancellationTokenSource stop)
    {
        using var done = new CancellationTokenSource();
        var reporting = KeepReportingAsync(order.Attempt, stop, done.Token);
        try
        {
            var task = new RunTask(
                order.Spec, order.Device, order.Trips is null ? null : home.FetchData(order, stop.Token), checkpointEvery,
                order.Attempt.Number > 1 ? home.LoadProgress(order.Attempt, stop.Token) : null,
                order.OnlyEvaluates ? home.LoadPolicy(order.Attempt, stop.Token) : null);
            return runner.Run(task, checkpoint => _unsaved = checkpoint, stop.Token);
        }
        finally
        {
            done.Cancel();
            reporting.Wait(CancellationToken.None);
            _unsaved = null;
        }
    }

    /// <summary>Reports and checkpoints go from a timer, so that neither a long episode nor a slow portal holds the other up.</summary>
    private async Task KeepReportingAsync(Attempt attempt, CancellationTokenSource stop, CancellationToken done)
    {
        while (true)
        {
            await Task.Delay(home.ReportEvery, done).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                done.ThrowIfCancellationRequested();
                if (!home.Report(attempt, runner.SoFar, done))
                {
                    await stop.CancelAsync();
                    return;
                }

                if (Interlocked.Exchange(ref _unsaved, null) is { } checkpoint)
                {
                    home.SaveProgress(attempt, checkpoint, done);
                }
            }
            catch (OperationCanceledException) when (done.IsCancellationRequested)
            {
                return;
            }
            catch (Exception error)
            {
                log.LogWarning("Run {RunId} could not report: {Cause}", attempt.RunId, error.Message);
            }
        }
    }
}
