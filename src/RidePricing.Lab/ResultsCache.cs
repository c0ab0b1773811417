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
    private const long CacheBytes = 48 << 20;

    /// <summary>Metrics become dictionaries of strings.</summary>
    private const int HeapPerStoredByte = 3;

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

        RunOutcome Keep(RunOutcome outcome, int bytes) => _cache.Set(key, outcome, new MemoryCacheEntryOptions { Size = bytes });
        RunOutcome Damaged(InputException damage) => new(finished.CellIndex, finished.Seed, null, damage.Message);
        RunResult PartAt(long offset, int length, Func<RunResult> read) => _cache.GetOrCreate((key, offset), entry =>
        {
            (entry.Size, entry.Priority) = (length, CacheItemPriority.Low);
            try
            {
                return read();
            }
            catch (InputException damage)
            {
                // From the next look on, this costs only the one run.
                Keep(Damaged(damage), 0);
                throw;
            }
        })!;

        try
        {
            var (experiment, (stored, bytes)) = (Definition(record), ResultFile.Open(store.Folder.ResultOf(finished.Id), PartAt));
            var result = StoredGrounds.Complete(stored, experiment.Market, experiment.RunCells[finished.CellIndex], record.Trips, dataSets);
            return Keep(new(finished.CellIndex, finished.Seed, result), HeapPerStoredByte * bytes);
        }
        catch (InputException damage)
        {
            return Damaged(damage);
        }
    }

    public void Dispose() => _cache.Dispose();
}
