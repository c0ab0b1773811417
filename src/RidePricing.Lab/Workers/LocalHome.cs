using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Slots;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Workers;

/// <summary>The portal's side of every worker: its own call it directly, and remote ones through the API.</summary>
internal sealed class LocalHome(RunLedger ledger, RunQueue queue, LiveRuns live, LabStore store, DataSetStore dataSets, ILogger<LocalHome> log) : IRunHome
{
    public TimeSpan ReportEvery => TimeSpan.FromMilliseconds(250);

    public RunOrder? Begin(WorkerIdentity worker, CancellationToken stop)
    {
        if (queue.BeginNext(worker) is not { } run)
        {
            return null;
        }

        var attempt = new Attempt(run.Id, run.Attempt);
        live.Note(attempt, 0, []);
        log.LogInformation("Run {RunId} begins attempt {Attempt} on {Worker}", run.Id, run.Attempt, worker.Name);
        return new(attempt, run.Spec, run.Device!, TripsOf(attempt), OnlyEvaluates: run.HasPolicy);
    }

    public RunData FetchData(RunOrder order, CancellationToken stop) =>
        new(order.Trips!, dataSets.FileOf(order.Trips!), order.Trips!.Roads is { } roads ? dataSets.Roads.FileOf(roads) : null);

    /// <summary>Keeps a worker's attempts from being taken back, and returns those that are over.</summary>
    public List<Attempt> Vouch(IEnumerable<Attempt> held)
    {
        var byIsCurrent = held.ToLookup(attempt => ledger.Current(attempt) is not null);
        byIsCurrent[true].ToList().ForEach(live.Touch);
        return [.. byIsCurrent[false]];
    }

    /// <summary>The file of the attempt's data set. A worker gets no trips but those of a run that it holds.</summary>
    public string? TripFileOf(Attempt attempt) => TripsOf(attempt) is { } trips && File.Exists(dataSets.PathOf(trips.DataSetId)) ? dataSets.PathOf(trips.DataSetId) : null;

    /// <summary>As <see cref="TripFileOf"/>, for its roads.</summary>
    public string? RoadFileOf(Attempt attempt) => TripsOf(attempt)?.Roads is { } roads ? dataSets.Roads.FileOf(roads) : null;

    public byte[]? LoadProgress(Attempt attempt, CancellationToken stop)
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

    public byte[]? LoadPolicy(Attempt attempt, CancellationToken stop) => Read(attempt, store.Folder.PolicyOf);

    public bool Report(Attempt attempt, RunSoFar sofar, CancellationToken stop)
    {
        var isCurrent = ledger.Current(attempt) is not null;
        if (isCurrent)
        {
            live.Note(attempt, sofar.Progress, sofar.Curves.LearningCurves, sofar.Stage);
        }

        return isCurrent;
    }

    public void SaveProgress(Attempt attempt, byte[] checkpoint, CancellationToken stop)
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

    public void Finish(Attempt attempt, RunProduct product, CancellationToken stop)
    {
        var (result, policy) = product;
        try
        {
            if (ledger.Current(attempt) is { } run && ledger.Finish(attempt, result, policy))
            {
                queue.NoteFinished(run);
                log.LogInformation("Run {RunId} has finished after {Seconds:0.0} s", attempt.RunId, result.TrainSeconds + result.EvaluateSeconds);
            }

            live.Forget(attempt);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Fail(attempt, $"Its result could not be stored. {error.Message}", stop);
        }
    }

    public void Fail(Attempt attempt, string cause, CancellationToken stop)
    {
        live.Forget(attempt);
        if (ledger.Fail(attempt, cause))
        {
            log.LogWarning("Run {RunId} has failed: {Cause}", attempt.RunId, cause);
        }
    }

    public void Interrupt(Attempt attempt, bool isCrash)
    {
        live.Forget(attempt);
        queue.Enqueue(ledger.Interrupt(attempt, isCrash));
    }

    private TripReference? TripsOf(Attempt attempt) => store.Read(database => ledger.Current(attempt) is { } run ? database.Experiments().FindById(run.ExperimentId).Trips : null);

    private byte[]? Read(Attempt attempt, Func<string, string> pathOf) =>
        ledger.Current(attempt) is { } run && File.Exists(pathOf(run.Id)) ? File.ReadAllBytes(pathOf(run.Id)) : null;
}
