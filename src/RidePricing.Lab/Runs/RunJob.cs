using Hangfire;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab.Runs;

/// <summary>The Hangfire job that carries out one run.</summary>
internal sealed class RunJob(
    RunLedger ledger, LiveRuns live, LabStore store, MarketCatalog catalog, LabOptions options, IHostApplicationLifetime lifetime, ILogger<RunJob> log, DataSetStore dataSets)
{
    public const string Queue = "cpu";

    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Execute(string runId)
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested || ledger.Begin(runId, options.Device) is not { } attempt)
        {
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping);
        try
        {
            var execution = Prepare(attempt);
            live.Add(attempt, execution, stop);

            // A cancel that came while the trips were loading found nothing to stop.
            if (ledger.IsCurrent(attempt))
            {
                ledger.Finish(attempt, execution.Run(stop.Token), execution.Policy);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            ledger.Interrupt(attempt);
        }
        catch (Exception error)
        {
            log.LogWarning(error is InputException or DivergedException ? null : error, "Run {RunId} failed: {Cause}", runId, error.Message);
            ledger.Fail(attempt, error.Message);
        }
        finally
        {
            live.Remove(attempt);
        }
    }

    private RunExecution Prepare(RunRecord attempt)
    {
        var reference = store.Read(database => database.Experiments().FindById(attempt.ExperimentId).Trips);
        return new(RunSpec.FromJson(attempt.Spec, catalog), reference is null ? null : dataSets.Load(reference), options.Device)
        {
            ResumeFrom = ledger.LoadProgress(attempt.Id),
            TrainedPolicy = attempt.HasPolicy ? File.ReadAllBytes(store.Folder.PolicyOf(attempt.Id)) : null,
            SaveProgress = checkpoint => ledger.SaveProgress(attempt, checkpoint),
            SaveEvery = options.CheckpointEvery,
        };
    }
}
