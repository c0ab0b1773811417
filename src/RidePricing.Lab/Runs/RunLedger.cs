using LiteDB;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Runs;

/// <summary>
/// Every change of a run's state. The run table is the record, and the queue only wakes workers, so a job that is
/// delivered twice, or a report from an attempt that was cancelled or replaced, changes nothing.
/// </summary>
internal sealed class RunLedger(LabStore store)
{
    public const int MaxCrashes = 5;

    /// <summary>Takes a waiting run for a new attempt; null when it is not waiting, or not for this worker's queues.</summary>
    public RunRecord? Begin(string runId, WorkerIdentity worker) => store.Write(database =>
    {
        if (database.Runs().FindById(runId) is not { IsWaiting: true } run || !worker.Queues.Contains(run.Queue))
        {
            return null;
        }

        run.Attempt++;
        (run.Worker, run.WorkerId, run.Device, run.ProductVersion, run.StartedUtc) = (worker.Name, worker.Id, worker.DeviceFor(run.Queue), worker.Version, DateTime.UtcNow);
        database.Move(run, RunState.Running);
        return run;
    });

    /// <summary>The run, if this attempt is the one that is running it.</summary>
    public RunRecord? Current(Attempt attempt) =>
        store.Read(database => database.Runs().FindById(attempt.RunId)) is { State: RunState.Running } run && run.Attempt == attempt.Number ? run : null;

    public List<RunRecord> InState(RunState state) => store.Read(database => database.Runs().Find(run => run.State == state).ToList());

    public void SaveProgress(Attempt attempt, byte[] checkpoint) =>
        WithFiles(attempt, [(store.Folder.ProgressOf, file => file.Write(checkpoint))], (database, run) =>
        {
            run.Crashes = 0;
            database.Runs().Update(run);
        });

    public bool Finish(Attempt attempt, RunResult result, byte[]? policy)
    {
        (Func<string, string>, Action<Stream>) resultFile = (store.Folder.ResultOf, file => ResultFile.Write(file, result));
        (Func<string, string>, Action<Stream>) policyFile = (store.Folder.PolicyOf, file => file.Write(policy));
        return DropProgressIf(attempt, WithFiles(attempt, policy is null ? [resultFile] : [policyFile, resultFile], (database, run) =>
        {
            run.HasPolicy = policy is not null;
            database.Move(run, RunState.Finished);
        }));
    }

    public bool Fail(Attempt attempt, string cause) => DropProgressIf(attempt, Report(attempt, (database, run) =>
    {
        run.Error = cause;
        database.Move(run, RunState.Failed);
    }));

    /// <summary>Takes a run back from its worker. Returns it if it is to be queued again.</summary>
    /// <param name="attempt">The attempt that has stopped.</param>
    /// <param name="isCrash">It did not stop in good order, which may be the run's own doing.</param>
    public List<RunRecord> Interrupt(Attempt attempt, bool isCrash)
    {
        var again = new List<RunRecord>();
        Report(attempt, (database, run) =>
        {
            run.Crashes += isCrash ? 1 : 0;
            run.Error = run.Crashes < MaxCrashes ? null : $"Its process died {MaxCrashes} times in a row with no progress in between. It may need more memory than there is.";
            database.Move(run, run.Error is null ? RunState.Interrupted : RunState.Failed);
            again.AddRange(run.IsWaiting ? [run] : []);
        });
        return again;
    }

    /// <summary>Cancels the unfinished runs of an experiment, or one of them. Their checkpoints stay, for a retry to go on from.</summary>
    public List<RunRecord> Cancel(string experimentId, string? runId) =>
        Change(experimentId, runId, run => run.IsWaiting || run.State == RunState.Running, RunState.Cancelled);

    public List<RunRecord> Retry(string experimentId, string? runId) =>
        Change(experimentId, runId, run => run.State is RunState.Failed or RunState.Cancelled, RunState.Queued);

    private List<RunRecord> Change(string experimentId, string? runId, Func<RunRecord, bool> applies, RunState state) => store.Write(database =>
    {
        // The runs of an experiment that is being deleted outlive it for a moment.
        var all = database.Experiments().FindById(experimentId) is null ? [] : database.RunsOf(experimentId);
        var runs = all.Where(run => (runId ?? run.Id) == run.Id && applies(run)).ToList();
        foreach (var run in runs)
        {
            (run.Error, run.Crashes) = (null, 0);
            database.Move(run, state);
        }

        return runs;
    });

    private bool DropProgressIf(Attempt attempt, bool hasEnded)
    {
        if (hasEnded && File.Exists(store.Folder.ProgressOf(attempt.RunId)))
        {
            File.Delete(store.Folder.ProgressOf(attempt.RunId));
        }

        return hasEnded;
    }

    /// <summary>Files are written before the store is locked, so that pages do not wait, and take their names only if the attempt is still current.</summary>
    private bool WithFiles(Attempt attempt, (Func<string, string> PathOf, Action<Stream> Write)[] files, Action<ILiteDatabase, RunRecord> change)
    {
        if (Current(attempt) is not { } current)
        {
            return false;
        }

        var written = new List<PartialFile>();
        try
        {
            Array.ForEach(files, file => written.Add(new(file.PathOf(current.Id), file.Write)));
            return store.Read(_ =>
            {
                if (Current(attempt) is not null)
                {
                    written.ForEach(file => file.Complete());
                }

                return Report(attempt, change);
            });
        }
        finally
        {
            written.ForEach(file => file.Dispose());
        }
    }

    private bool Report(Attempt attempt, Action<ILiteDatabase, RunRecord> change) => store.Write(database =>
    {
        if (Current(attempt) is not { } run)
        {
            return false;
        }

        change(database, run);
        return true;
    });
}
