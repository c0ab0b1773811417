using Microsoft.Extensions.Caching.Memory;
using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.Lab;

/// <summary>Parsed files and finished results, which open pages ask for every second.</summary>
internal sealed class ResultsCache(LabStore store, DataSetStore dataSets, MarketCatalog catalog) : IDisposable
{
    private const long CacheBytes = 128 << 20;

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = CacheBytes });

    /// <summary>Kept by its text, since adding seeds changes an experiment's file.</summary>
    public Experiment Definition(ExperimentRecord record) => _cache.GetOrCreate((record.Source, record.Fit), entry =>
    {
        entry.Size = ((record.Source.Length + (record.Fit?.Length ?? 0)) * 20L) + (record.RunCount * 500L);
        return ExperimentReader.Read(record.Source, null, record.IsComputedElsewhere ? catalog.WithExternal() : catalog, DataFit.FromJson(record.Fit));
    })!;

    public RunOutcome OutcomeOf(ExperimentRecord record, RunRecord finished)
    {
        var key = (finished.Id, finished.EndedUtc);
        if (_cache.Get<RunOutcome>(key) is { } known)
        {
            return known;
        }

        var bytes = store.Read(database => database.LoadResult(finished.Id));
        try
        {
            var experiment = Definition(record);
            var result = StoredGrounds.Complete(RunResult.FromBytes(bytes), experiment.Market, experiment.RunCells[finished.CellIndex], record.Trips, dataSets);
            return _cache.Set(key, new RunOutcome(finished.CellIndex, finished.Seed, result), new MemoryCacheEntryOptions { Size = bytes.Length });
        }
        catch (InputException damage)
        {
            return new(finished.CellIndex, finished.Seed, null, damage.Message);
        }
    }

    public void Forget(RunRecord run) => _cache.Remove((run.Id, run.EndedUtc));

    public void Dispose() => _cache.Dispose();
}
