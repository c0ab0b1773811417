using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Experiments.Sensitivity;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab.FollowUps;

/// <summary>Adds the variations of a sensitivity run to an experiment. The runs that it has stay as they are.</summary>
internal sealed class SensitivityService(LabStore store, RunQueue queue, ExperimentLauncher launcher, ResultsCache cache, MarketCatalog catalog, Caller caller)
{
    /// <summary>False when there is no such experiment.</summary>
    /// <param name="id">The experiment.</param>
    /// <param name="settings">The value of the file's key <c>sensitivity</c>; null stands for true.</param>
    /// <exception cref="InputException">Nothing was changed.</exception>
    public bool Add(string id, Node? settings = null)
    {
        caller.Demand(Permission.Write);
        if (store.Read(database => database.Experiments().FindById(id)) is not { } before)
        {
            return false;
        }

        // Loading the trips may take long, so this comes before the store is locked.
        var (text, experiment) = Extend(before, settings ?? new ScalarNode("true"));
        launcher.CheckTrips(experiment, before.Trips);
        var cost = launcher.Afford(experiment, before.Trips);
        var added = store.Write(database =>
        {
            if (database.Experiments().FindById(id) is not { } record || record.Source != before.Source)
            {
                throw new InputException("The experiment has just been changed or deleted. Look at it again.");
            }

            var old = database.RunsOf(id);
            var specs = old.DistinctBy(run => run.CellIndex).ToDictionary(run => run.CellIndex, run => RunSpec.FromJson(run.Spec, catalog));
            var runs = experiment.Runs.Index().Skip(old.Count)
                .Select(run => ExperimentLauncher.NewRun(id, run.Index, run.Item, SpecOf(experiment, run.Item, specs), cost)).ToList();
            record.Source = text;
            record.RunsByState[(int)RunState.Queued] += runs.Count;
            database.Experiments().Update(record);
            database.Runs().Insert(runs);
            return runs;
        });
        queue.Enqueue(added);
        return true;
    }

    /// <summary>All else is what the original cell ran with, even if a default has changed since.</summary>
    private static RunSpec SpecOf(Experiment experiment, PlannedRun run, Dictionary<int, RunSpec> specs)
    {
        var varied = experiment.Sensitivity!.Cells[run.CellIndex - experiment.Cells.Count];
        var (spec, problems) = (specs[varied.Original], new List<Problem>());
        object Vary(object scenario) =>
            SensitivityPlanner.Vary(spec.Market, scenario, varied.Path, varied.Value, problems) ?? throw new InputException(problems);
        var own = Vary(spec.Scenario);
        object[] trials = [.. spec.Trials.Select(trial => ReferenceEquals(trial, spec.Scenario) ? own : Vary(trial))];
        return spec with { Seed = run.Seed, Scenario = own, Trials = trials };
    }

    private (string Text, Experiment Experiment) Extend(ExperimentRecord record, Node settings)
    {
        record.RefuseIfComputedElsewhere("be given a sensitivity run");
        var original = cache.Definition(record);
        if (record.PoliciesFrom is not null || original.Sensitivity is not null)
        {
            throw new InputException(record.PoliciesFrom is null
                ? "This experiment has its sensitivity run already. Clone it to vary other settings."
                : "This experiment evaluates policies that were trained elsewhere, and a variation trains anew. Clone it, and add sensitivity to the file.");
        }

        var text = KeyEdit.Set(record.Source, original.Document, SensitivityPlan.Key, settings);
        var experiment = ExperimentReader.ReadGenerated(text, catalog, original.Fit);
        return experiment.Sensitivity is not null ? (text, experiment)
            : throw new InputException([new(SensitivityPlan.Key, "must be true or a list of settings.")]);
    }
}
