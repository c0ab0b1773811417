using Hangfire;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Workers;
using RidePricing.Markets;

namespace RidePricing.Lab.Runs;

/// <summary>The longest time between a run's checkpoints.</summary>
internal sealed record RunPace(TimeSpan CheckpointEvery);

/// <summary>The Hangfire job that carries out one run, in the portal or in a remote worker alike.</summary>
internal sealed class RunJob(IRunHome home, WorkerIdentity worker, RunPace pace, MarketCatalog catalog, IHostApplicationLifetime lifetime, ILogger<RunJob> log)
{
    private RunExecution? _execution;

    /// <summary>The job itself is never retried: the run table decides what runs again.</summary>
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Execute(string runId, CancellationToken shutdown)
    {
        if (TryBegin(runId, shutdown) is not { } order)
        {
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping);
        using var done = new CancellationTokenSource();
        var reporting = KeepReportingAsync(order.Attempt, stop, done.Token);
        try
        {
            _execution = Prepare(order);
            home.Finish(order.Attempt, _execution.Run(stop.Token), _execution.Policy);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            home.Interrupt(order.Attempt);
        }
        catch (Exception error)
        {
            if (error is not (InputException or DivergedException))
            {
                log.LogError(error, "Run {RunId} met an unexpected error", runId);
            }

            home.Fail(order.Attempt, error.Message);
        }
        finally
        {
            done.Cancel();
            reporting.Wait(CancellationToken.None);
        }
    }

    private RunOrder? TryBegin(string runId, CancellationToken shutdown)
    {
        try
        {
            lifetime.ApplicationStopping.ThrowIfCancellationRequested();
            return home.Begin(runId, worker);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            // Hangfire puts a job back in the queue when it ends through the server's own token.
            shutdown.WaitHandle.WaitOne();
            throw new OperationCanceledException(shutdown);
        }
    }

    private RunExecution Prepare(RunOrder order) => new(RunSpec.FromJson(order.Spec, catalog), order.Trips is null ? null : home.LoadTrips(order), order.Device)
    {
        ResumeFrom = order.Attempt.Number > 1 ? home.LoadProgress(order.Attempt) : null,
        TrainedPolicy = order.OnlyEvaluates ? home.LoadPolicy(order.Attempt) : null,
        SaveProgress = checkpoint => home.SaveProgress(order.Attempt, checkpoint),
        SaveEvery = pace.CheckpointEvery,
    };

    /// <summary>Reports come from a timer, not from training, so that a long episode is not taken for a dead worker.</summary>
    private async Task KeepReportingAsync(Attempt attempt, CancellationTokenSource stop, CancellationToken done)
    {
        while (true)
        {
            await Task.Delay(home.ReportEvery, done).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                if (done.IsCancellationRequested)
                {
                    return;
                }

                if (!home.Report(attempt, _execution?.Progress ?? 0, _execution?.Stage ?? "", new RunResult(_execution?.LearningCurves() ?? [], [])))
                {
                    await stop.CancelAsync();
                    return;
                }
            }
            catch (Exception error)
            {
                log.LogWarning("Run {RunId} could not report: {Cause}", attempt.RunId, error.Message);
            }
        }
    }
}
