using Microsoft.Extensions.Caching.Memory;
using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab;

/// <summary>What pages and the API can do with experiments.</summary>
internal sealed class ExperimentService(
    LabStore store, RunLedger ledger, RunQueue queue, LiveRuns live, MarketCatalog catalog, LabOptions options, DataSetService trips, DataSetStore dataSets) : IDisposable
{
    private const long CacheBytes = 128 << 20;

    /// <summary>Parsed files and finished results never change, and open pages ask for them every second.</summary>
    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = CacheBytes });

    /// <summary>Checks an experiment file, stores it and queues its runs. Returns its id.</summary>
    /// <exception cref="InputException">Nothing was stored.</exception>
    public string Submit(string text)
    {
        var experiment = ExperimentReader.Read(text, null, catalog);
        var reference = experiment.Header.Trips is { } name ? ResolveTrips(name, experiment) : null;
        experiment.CheckTrips(reference is null ? null : dataSets.Load(reference), null);
        var record = new ExperimentRecord
        {
            Id = LabStore.NewId(),
            Name = experiment.Name,
            Market = experiment.Market.Name,
            Source = text,
            Trips = reference,
            CreatedUtc = DateTime.UtcNow,
        };
        var runs = experiment.Runs.Select((run, index) => new RunRecord
        {
            Id = $"{record.Id}-{index}",
            ExperimentId = record.Id,
            Index = index,
            CellIndex = run.CellIndex,
            Cell = run.Cell.Label,
            Seed = run.Seed,
            Spec = experiment.SpecOf(run, reference?.Hash).ToJson(),
            DataHash = reference?.Hash,
        }).ToList();
        record.RunsByState[(int)RunState.Queued] = runs.Count;
        store.Write(database =>
        {
            if (reference is not null && dataSets.Find(reference.DataSetId) is null)
            {
                throw new InputException($"The data set {Wording.Quote(reference.Name)} has just been deleted.");
            }

            database.Experiments().Insert(record);
            database.Runs().Insert(runs);
        });
        queue.Enqueue(runs);
        return record.Id;
    }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<ExperimentRecord> List(int skip = 0, int take = 50) =>
        store.Read(database => database.Experiments().Query().OrderByDescending(experiment => experiment.CreatedUtc).Skip(skip).Limit(take).ToList());

    public int Count() => store.Read(database => database.Experiments().Count());

    public ExperimentRecord? Find(string id) => store.Read(database => database.Experiments().FindById(id));

    public ExperimentStatus? Status(string id) => store.Read(database => Find(id) is not { } experiment ? null : new ExperimentStatus(
        experiment,
        [.. database.RunsOf(id).Select(run => new RunStatus(run, run.State == RunState.Finished ? 1 : live.Find(run)?.Progress ?? 0))],
        options.Workers));

    public ExperimentResults? Results(string id) => Status(id) is { } status ? Results(status) : null;

    /// <summary>The results so far, with the learning curves of the runs in progress.</summary>
    public ExperimentResults Results(ExperimentStatus status) =>
        new(Definition(status.Experiment), status.Runs.Select(run => OutcomeOf(run.Run)), status.Experiment.Trips?.Hash);

    /// <summary>Cancels every unfinished run, or only the one named.</summary>
    public void Cancel(string id, string? runId = null) => ledger.Cancel(id, runId).ForEach(live.Stop);

    /// <summary>Queues every failed or cancelled run again, or only the one named.</summary>
    public void Retry(string id, string? runId = null) => queue.Enqueue(ledger.Retry(id, runId));

    public void Dispose() => _cache.Dispose();

    private TripReference ResolveTrips(string name, Experiment experiment)
    {
        try
        {
            return trips.Resolve(name);
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Problems.Select(problem => problem with { Line = experiment.Document["trips"]?.Line })]);
        }
    }

    private Experiment Definition(ExperimentRecord record) => _cache.GetOrCreate(record.Id, entry =>
    {
        entry.Size = (record.Source.Length * 20L) + (record.RunCount * 500L);
        return ExperimentReader.Read(record.Source, null, catalog);
    })!;

    private RunOutcome OutcomeOf(RunRecord run)
    {
        if (run.State != RunState.Finished)
        {
            return new(run.CellIndex, run.Seed, live.Find(run) is { } execution ? new RunResult(execution.LearningCurves(), []) : null, run.Error);
        }

        return _cache.GetOrCreate(run.Id, entry =>
        {
            var bytes = store.Read(database => database.LoadResult(run.Id));
            entry.Size = bytes.Length;
            try
            {
                return new RunOutcome(run.CellIndex, run.Seed, RunResult.FromBytes(bytes));
            }
            catch (InputException damage)
            {
                return new RunOutcome(run.CellIndex, run.Seed, null, damage.Message);
            }
        })!;
    }
}
