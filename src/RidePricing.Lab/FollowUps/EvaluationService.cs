using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab.FollowUps;

/// <summary>Evaluates an experiment's trained policies in another scenario or on other trips, as a new experiment with no training.</summary>
internal sealed class EvaluationService(LabStore store, ExperimentLauncher launcher, ResultsCache cache, DataSetStore dataSets, MarketCatalog catalog, Caller caller)
{
    /// <summary>Returns the new experiment's id; null when there is no such source. <see cref="EvaluationFile"/> says what may change.</summary>
    /// <exception cref="InputException">Nothing was stored.</exception>
    public string? Evaluate(string sourceId, MapNode changes)
    {
        caller.Demand(Permission.Write);
        var (source, sourceRuns) = store.Read(database => (database.Experiments().FindById(sourceId), database.RunsOf(sourceId)));
        if (source is null)
        {
            return null;
        }

        source.RefuseIfComputedElsewhere("be evaluated in another scenario");
        var original = cache.Definition(source);
        var text = EvaluationFile.Write(original, changes);
        var written = ExperimentReader.ReadGenerated(text, catalog);
        var trained = TrainedRuns(original, sourceRuns, written);

        // With no word on trips, they are the very ones of the source, whatever the data set's selection and roads are today.
        var trips = changes.Entries.Any(change => change.Key == "trips") ? launcher.ResolveTrips(written) : source.Trips;
        var (record, experiment) = launcher.NewRecord(written, text, trips);
        var cost = launcher.Afford(experiment, trips, isTrained: true);
        record.PoliciesFrom = sourceId;
        var runs = new List<RunRecord>();
        try
        {
            foreach (var (planned, from) in experiment.Runs.Zip(trained))
            {
                var (spec, policy) = (experiment.SpecOf(planned, record.Trips?.Hash, record.Trips?.Roads?.Hash), from.HasPolicy ? LoadPolicy(from) : null);
                if (planned.Seed == experiment.Seeds[0])
                {
                    PolicyFit.Check(planned.Cell.Label, RunSpec.FromJson(from.Spec, catalog), spec, policy, record.Trips is null ? null : dataSets.Load(record.Trips));
                }

                var run = ExperimentLauncher.NewRun(record.Id, runs.Count, planned, spec with { PolicyHash = policy is null ? null : RunSpec.HashOf(policy) }, cost);
                runs.Add(run);
                if (policy is not null)
                {
                    DataFolder.WriteWhole(store.Folder.PolicyOf(run.Id), policy);
                    run.HasPolicy = true;
                }
            }

            launcher.Launch(record, runs);
            return record.Id;
        }
        catch when (store.Read(database => database.Experiments().FindById(record.Id)) is null)
        {
            runs.ForEach(run => File.Delete(store.Folder.PolicyOf(run.Id)));
            throw;
        }
    }

    /// <summary>The source's runs, in the order of the new experiment's.</summary>
    private static List<RunRecord> TrainedRuns(Experiment original, List<RunRecord> runs, Experiment evaluation)
    {
        var policies = evaluation.Cells.Select(cell => cell.Policy).ToHashSet();
        var trained = runs.FindAll(run => run.CellIndex < original.Cells.Count && policies.Contains(original.Cells[run.CellIndex].Policy));
        if (trained.Find(run => run.State != RunState.Finished) is { } open)
        {
            throw new InputException($"{open.Cell}, seed {open.Seed}, is {Wording.Kebab(open.State)}. Every run of a policy must have finished before it is evaluated elsewhere.");
        }

        return trained.Exists(run => run.HasPolicy) ? trained
            : throw new InputException("None of these policies learns anything, so there is nothing to carry over. Clone the experiment instead.");
    }

    private byte[] LoadPolicy(RunRecord run)
    {
        try
        {
            var policy = File.ReadAllBytes(store.Folder.PolicyOf(run.Id));
            Checkpoint.FromBytes(policy);
            return policy;
        }
        catch (Exception error) when (error is FileNotFoundException or InputException)
        {
            throw new InputException($"The trained policy of {run.Cell}, seed {run.Seed}, is missing or damaged.");
        }
    }
}
