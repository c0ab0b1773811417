using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;
using RidePricing.Markets;

namespace RidePricing.Lab;

/// <summary>What pages and the API can do with experiments.</summary>
internal sealed class ExperimentService(
    LabStore store, RunLedger ledger, RunQueue queue, LiveRuns live, MarketCatalog catalog, WorkerRoster roster, ExperimentLauncher launcher, ResultsCache cache, Caller caller)
{
    /// <summary>Checks an experiment file, stores it and queues its runs. Returns its id.</summary>
    /// <exception cref="InputException">Nothing was stored.</exception>
    public string Submit(string text) => Launch(text).Id;

    /// <summary>As <see cref="Submit"/>, and says what the runs will take.</summary>
    public (string Id, ExperimentCost Cost) Launch(string text)
    {
        caller.Demand(Permission.Write);
        var written = ExperimentReader.Read(text, null, catalog);
        var (record, experiment) = launcher.NewRecord(written, text, launcher.ResolveTrips(written));
        var cost = launcher.Afford(experiment, record.Trips);
        RunSpec SpecOf(PlannedRun run) => experiment.SpecOf(run, record.Trips?.Hash, record.Trips?.Roads?.Hash);
        launcher.Launch(record, [.. experiment.Runs.Select((run, index) => ExperimentLauncher.NewRun(record.Id, index, run, SpecOf(run), cost))]);
        return (record.Id, cost);
    }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<ExperimentRecord> List(int skip = 0, int take = 50)
    {
        caller.Demand(Permission.Read);
        return store.Read(database => database.Experiments().Query().OrderByDescending(experiment => experiment.CreatedUtc).Skip(skip).Limit(take).ToList());
    }

    public int Count()
    {
        caller.Demand(Permission.Read);
        return store.Read(database => database.Experiments().Count());
    }

    public ExperimentRecord? Find(string id)
    {
        caller.Demand(Permission.Read);
        return store.Read(database => database.Experiments().FindById(id));
    }

    public Experiment? Definition(string id) => Find(id) is { } record ? cache.Definition(record) : null;

    public ExperimentStatus? Status(string id) => store.Read(database =>
        Find(id) is { } experiment ? new ExperimentStatus(experiment, [.. database.RunsOf(id).Select(StatusOf)], roster) : null);

    public ExperimentResults? Results(string id) => Status(id) is { } status ? Results(status) : null;

    /// <summary>The results so far, with the learning curves of the runs in progress.</summary>
    public ExperimentResults Results(ExperimentStatus status) => new(
        cache.Definition(status.Experiment), status.Runs.Select(run => OutcomeOf(status.Experiment, run.Run)),
        status.Experiment.Trips?.Hash, status.Experiment.Trips?.Roads, store.CurrencyOf(status.Experiment.Trips));

    /// <summary>Cancels every unfinished run, or only the one named.</summary>
    public void Cancel(string id, string? runId = null)
    {
        caller.Demand(Permission.Write);

        // Under one lock, or a retry could slip in between and lose its place.
        store.Hold(() => queue.Remove(ledger.Cancel(id, runId)));
    }

    /// <summary>Queues every failed or cancelled run again, or only the one named.</summary>
    public void Retry(string id, string? runId = null)
    {
        caller.Demand(Permission.Write);
        Find(id)?.RefuseIfComputedElsewhere("be run again");
        queue.Enqueue(ledger.Retry(id, runId));
    }

    private RunStatus StatusOf(RunRecord run) => new(run, run.State == RunState.Finished ? 1 : live.Find(run)?.Progress ?? 0, live.Find(run)?.Stage)
    {
        Place = run.IsWaiting ? queue.Places().GetValueOrDefault(run.Id) : null,
    };

    private RunOutcome OutcomeOf(ExperimentRecord record, RunRecord run) => run.State == RunState.Finished
        ? cache.OutcomeOf(record, run)
        : new(run.CellIndex, run.Seed, live.Find(run) is { } report ? new RunResult(report.LearningCurves, []) : null, run.Error);
}
