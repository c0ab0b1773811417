using RidePricing.Core;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab.FollowUps;

/// <summary>Narrows an experiment's intervals with more seeds. The runs that it has stay as they are.</summary>
internal sealed class SeedService(LabStore store, RunQueue queue, ResultsCache cache, MarketCatalog catalog, Caller caller)
{
    /// <summary>False when there is no such experiment.</summary>
    /// <exception cref="InputException">Nothing was changed.</exception>
    public bool Add(string id, int count)
    {
        caller.Demand(Permission.Write);
        var added = store.Write(database =>
        {
            if (database.Experiments().FindById(id) is not { } record)
            {
                return null;
            }

            record.RefuseIfComputedElsewhere("be given more seeds");
            if (record.PoliciesFrom is not null)
            {
                throw new InputException("This experiment evaluates policies that were trained elsewhere. Add seeds there, then evaluate again.");
            }

            record.Source = MoreSeeds.AddTo(record.Source, cache.Definition(record), count);
            var old = database.RunsOf(id);

            // The settings are those that the old seeds ran with, even if a default has changed since.
            var specs = old.DistinctBy(run => run.CellIndex).ToDictionary(run => run.CellIndex, run => RunSpec.FromJson(run.Spec, catalog));
            var oldSeeds = old.Select(run => run.Seed).ToHashSet();
            var runs = cache.Definition(record).Runs.Where(run => !oldSeeds.Contains(run.Seed))
                .Select((run, index) => ExperimentLauncher.NewRun(id, old.Count + index, run, specs[run.CellIndex] with { Seed = run.Seed })).ToList();
            record.RunsByState[(int)RunState.Queued] += runs.Count;
            database.Experiments().Update(record);
            database.Runs().Insert(runs);
            return runs;
        });
        queue.Enqueue(added ?? []);
        return added is not null;
    }
}
