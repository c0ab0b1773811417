using LiteDB;
using RidePricing.Core;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Runs;

/// <summary>
/// Every change of a run's state. The run table is the record, and the queue only wakes workers, so a job that is
/// delivered twice, or a report from an attempt that was cancelled or replaced, changes nothing.
/// </summary>
internal sealed class RunLedger(LabStore store)
{
    public const int MaxCrashes = 3;

    /// <summary>Takes a waiting run for a new attempt; null when it is not waiting.</summary>
    public RunRecord? Begin(string runId, string device) => store.Write(database =>
    {
        if (database.Runs().FindById(runId) is not { IsWaiting: true } run)
        {
            return null;
        }

        run.Attempt++;
        (run.Device, run.ProductVersion, run.StartedUtc) = (device, Product.Version, DateTime.UtcNow);
        database.Move(run, RunState.Running);
        return run;
    });

    public bool IsCurrent(RunRecord attempt) => store.Read(database => Current(database, attempt) is not null);

    public byte[]? LoadProgress(string runId) => File.Exists(store.Folder.ProgressOf(runId)) ? File.ReadAllBytes(store.Folder.ProgressOf(runId)) : null;

    public void SaveProgress(RunRecord attempt, byte[] checkpoint) => Report(attempt, (database, run) =>
    {
        DataFolder.WriteWhole(store.Folder.ProgressOf(run.Id), checkpoint);
        run.Crashes = 0;
        database.Runs().Update(run);
    });

    public void Finish(RunRecord attempt, RunResult result, byte[]? policy) => End(attempt, (database, run) =>
    {
        if (policy is not null)
        {
            DataFolder.WriteWhole(store.Folder.PolicyOf(run.Id), policy);
        }

        run.HasPolicy = policy is not null;
        database.SaveResult(run.Id, result.ToBytes());
        database.Move(run, RunState.Finished);
    });

    public void Fail(RunRecord attempt, string cause) => End(attempt, (database, run) =>
    {
        run.Error = cause;
        database.Move(run, RunState.Failed);
    });

    /// <summary>The portal is shutting down in good order, which is no fault of the run.</summary>
    public void Interrupt(RunRecord attempt) => Report(attempt, (database, run) => database.Move(run, RunState.Interrupted));

    /// <summary>Cancels the unfinished runs of an experiment, or one of them. Their checkpoints stay, for a retry to go on from.</summary>
    public List<RunRecord> Cancel(string experimentId, string? runId) =>
        Change(experimentId, runId, run => run.IsWaiting || run.State == RunState.Running, RunState.Cancelled);

    public List<RunRecord> Retry(string experimentId, string? runId) =>
        Change(experimentId, runId, run => run.State is RunState.Failed or RunState.Cancelled, RunState.Queued);

    /// <summary>At start-up: whatever is still marked as running was cut off. Returns the runs to queue, oldest first.</summary>
    public List<RunRecord> Recover() => store.Write(database =>
    {
        foreach (var run in database.Runs().Find(run => run.State == RunState.Running).ToList())
        {
            run.Error = ++run.Crashes < MaxCrashes ? null : $"The process stopped {MaxCrashes} times in a row while running it. It may need more memory than there is.";
            database.Move(run, run.Error is null ? RunState.Interrupted : RunState.Failed);
        }

        var waiting = database.Runs().Find(run => run.State == RunState.Queued || run.State == RunState.Interrupted).ToList();
        return waiting.GroupBy(run => run.ExperimentId).OrderBy(runs => database.Experiments().FindById(runs.Key).CreatedUtc)
            .SelectMany(runs => runs.OrderBy(run => run.Index)).ToList();
    });

    private static RunRecord? Current(ILiteDatabase database, RunRecord attempt) =>
        database.Runs().FindById(attempt.Id) is { State: RunState.Running } run && run.Attempt == attempt.Attempt ? run : null;

    private List<RunRecord> Change(string experimentId, string? runId, Func<RunRecord, bool> applies, RunState state) => store.Write(database =>
    {
        var runs = database.RunsOf(experimentId).Where(run => (runId ?? run.Id) == run.Id && applies(run)).ToList();
        foreach (var run in runs)
        {
            (run.Error, run.Crashes) = (null, 0);
            database.Move(run, state);
        }

        return runs;
    });

    private void End(RunRecord attempt, Action<ILiteDatabase, RunRecord> change)
    {
        if (Report(attempt, change))
        {
            File.Delete(store.Folder.ProgressOf(attempt.Id));
        }
    }

    private bool Report(RunRecord attempt, Action<ILiteDatabase, RunRecord> change) => store.Write(database =>
    {
        if (Current(database, attempt) is not { } run)
        {
            return false;
        }

        change(database, run);
        return true;
    });
}
