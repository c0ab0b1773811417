using RidePricing.Core;
using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab.FollowUps;

/// <summary>Narrows an experiment's intervals with more seeds. The runs that it has stay as they are.</summary>
internal sealed class SeedService(LabStore store, RunQueue queue, ExperimentLauncher launcher, ResultsCache cache, MarketCatalog catalog, Caller caller)
{
    /// <summary>False when there is no such experiment.</summary>
    /// <exception cref="InputException">Nothing was changed.</exception>
    public bool Add(string id, int count)
    {
        caller.Demand(Permission.Write);

        // Loading the trips may take long, so this comes before the store is locked.
        var cost = Afford(id, count);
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
                .Select((run, index) => ExperimentLauncher.NewRun(id, old.Count + index, run, specs[run.CellIndex] with { Seed = run.Seed }, cost)).ToList();
            record.RunsByState[(int)RunState.Queued] += runs.Count;
            database.Experiments().Update(record);
            database.Runs().Insert(runs);
            return runs;
        });
        queue.Enqueue(added ?? []);
        return added is not null;
    }

    /// <summary>Null for an experiment that is gone, or that takes no more seeds.</summary>
    private ExperimentCost? Afford(string id, int count)
    {
        var (record, runs) = store.Read(database => (database.Experiments().FindById(id), database.RunsOf(id)));
        if (record is not { IsComputedElsewhere: false, PoliciesFrom: null })
        {
            return null;
        }

        MoreSeeds.CheckCount(cache.Definition(record), count);
        return launcher.Afford(
            runs.DistinctBy(run => run.CellIndex).OrderBy(run => run.CellIndex).Select(run => new CellRuns(run.Cell, RunSpec.FromJson(run.Spec, catalog), count)),
            record.Trips);
    }
}
