using Microsoft.Extensions.Caching.Memory;
using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab;

/// <summary>Parsed files and finished results, which open pages ask for every second.</summary>
internal sealed class ResultsCache(LabStore store, MarketCatalog catalog) : IDisposable
{
    private const long CacheBytes = 128 << 20;

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = CacheBytes });

    /// <summary>Kept by its text, since adding seeds changes an experiment's file.</summary>
    public Experiment Definition(ExperimentRecord record) => _cache.GetOrCreate(record.Source, entry =>
    {
        entry.Size = (record.Source.Length * 20L) + (record.RunCount * 500L);
        return ExperimentReader.Read(record.Source, null, catalog);
    })!;

    public RunOutcome OutcomeOf(RunRecord finished)
    {
        var key = (finished.Id, finished.EndedUtc);
        if (_cache.Get<RunOutcome>(key) is { } known)
        {
            return known;
        }

        var bytes = store.Read(database => database.LoadResult(finished.Id));
        try
        {
            return _cache.Set(key, new RunOutcome(finished.CellIndex, finished.Seed, RunResult.FromBytes(bytes)), new MemoryCacheEntryOptions { Size = bytes.Length });
        }
        catch (InputException damage)
        {
            return new(finished.CellIndex, finished.Seed, null, damage.Message);
        }
    }

    public void Forget(RunRecord run) => _cache.Remove((run.Id, run.EndedUtc));

    public void Dispose() => _cache.Dispose();
}
