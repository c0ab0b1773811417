using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Workers;

/// <summary>The portal's side of every worker: its own call it directly, and remote ones through the API.</summary>
internal sealed class LocalHome(RunLedger ledger, RunQueue queue, LiveRuns live, LabStore store, DataSetStore dataSets, ILogger<LocalHome> log) : IRunHome
{
    public TimeSpan ReportEvery => TimeSpan.FromMilliseconds(250);

    public RunOrder? Begin(string runId, WorkerIdentity worker)
    {
        if (ledger.Begin(runId, worker) is not { } run)
        {
            return null;
        }

        var attempt = new Attempt(run.Id, run.Attempt);
        live.Note(attempt, 0, []);
        log.LogInformation("Run {RunId} begins attempt {Attempt} on {Worker}", run.Id, run.Attempt, worker.Name);
        return new(attempt, run.Spec, run.Device!, TripsOf(attempt), OnlyEvaluates: run.HasPolicy);
    }

    public TripSet LoadTrips(RunOrder order) => dataSets.Load(order.Trips!);

    /// <summary>The file of the attempt's data set. A worker gets no trips but those of a run that it holds.</summary>
    public string? TripFileOf(Attempt attempt) => TripsOf(attempt) is { } trips && File.Exists(dataSets.PathOf(trips.DataSetId)) ? dataSets.PathOf(trips.DataSetId) : null;

    /// <summary>As <see cref="TripFileOf"/>, for its roads.</summary>
    public string? RoadFileOf(Attempt attempt) => TripsOf(attempt)?.Roads is { } roads ? dataSets.Roads.FileOf(roads) : null;

    public byte[]? LoadProgress(Attempt attempt)
    {
        try
        {
            var bytes = Read(attempt, store.Folder.ProgressOf);
            return bytes is not null && Checkpoint.FromBytes(bytes).IsRestoring ? bytes : null;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            // Starting afresh gives the same numbers, only later.
            log.LogWarning("Run {RunId} starts afresh, as its checkpoint cannot be read: {Cause}", attempt.RunId, error.Message);
            return null;
        }
    }

    public byte[]? LoadPolicy(Attempt attempt) => Read(attempt, store.Folder.PolicyOf);

    public bool Report(Attempt attempt, double progress, string stage, RunResult sofar)
    {
        var isCurrent = ledger.Current(attempt) is not null;
        if (isCurrent)
        {
            live.Note(attempt, progress, sofar.LearningCurves, stage);
        }

        return isCurrent;
    }

    public void SaveProgress(Attempt attempt, byte[] checkpoint)
    {
        try
        {
            ledger.SaveProgress(attempt, checkpoint);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            log.LogWarning("Run {RunId} goes on without a checkpoint: {Cause}", attempt.RunId, error.Message);
        }
    }

    public void Finish(Attempt attempt, RunResult result, byte[]? policy)
    {
        try
        {
            if (ledger.Finish(attempt, result, policy))
            {
                log.LogInformation("Run {RunId} has finished after {Seconds:0.0} s", attempt.RunId, result.TrainSeconds + result.EvaluateSeconds);
            }

            live.Forget(attempt);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Fail(attempt, $"Its result could not be stored. {error.Message}");
        }
    }

    public void Fail(Attempt attempt, string cause)
    {
        live.Forget(attempt);
        if (ledger.Fail(attempt, cause))
        {
            log.LogWarning("Run {RunId} has failed: {Cause}", attempt.RunId, cause);
        }
    }

    public void Interrupt(Attempt attempt)
    {
        live.Forget(attempt);
        queue.Enqueue(ledger.Interrupt(attempt, isCrash: false));
    }

    private TripReference? TripsOf(Attempt attempt) => store.Read(database => ledger.Current(attempt) is { } run ? database.Experiments().FindById(run.ExperimentId).Trips : null);

    private byte[]? Read(Attempt attempt, Func<string, string> pathOf) =>
        ledger.Current(attempt) is { } run && File.Exists(pathOf(run.Id)) ? File.ReadAllBytes(pathOf(run.Id)) : null;
}
