using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Costs;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Costs;

/// <summary>What a launch would take on this portal.</summary>
/// <param name="Cost">Of its runs.</param>
/// <param name="Slots">How many of them can go at once.</param>
/// <param name="Refusals">The limits that it passes.</param>
/// <param name="Warnings">That it is long.</param>
internal sealed record Forecast(ExperimentCost Cost, int Slots, IReadOnlyList<Problem> Refusals, IReadOnlyList<RunWarning> Warnings)
{
    public double ClockSeconds => Cost.SecondsOn(Slots);
}

/// <summary>Tells a page what an experiment would take. Nothing is stored.</summary>
internal sealed class CostService(ExperimentLauncher launcher, WorkerRoster workers, LabOptions options, Caller caller)
{
    /// <summary>With a data set, this may have to read it, so a page calls it off its own thread.</summary>
    /// <exception cref="InputException">The demand cannot serve the scenario.</exception>
    public Forecast Of(Experiment written)
    {
        caller.Demand(Permission.Read);
        return On(written, launcher.Load(launcher.ResolveTrips(written)));
    }

    /// <summary>For a ready study, which is known to run on synthetic demand.</summary>
    public double ClockSecondsOf(Study study) => ExperimentCost.Of(study.Experiment, null).SecondsOn(SlotsFor(study.Experiment));

    private Forecast On(Experiment written, TripSet? trips)
    {
        var cost = ExperimentCost.Of(written.On(trips, null), trips);
        return new(cost, SlotsFor(written), [.. cost.Check(options.RunLimits)], cost.Warnings);
    }

    private int SlotsFor(Experiment experiment) =>
        Math.Clamp(workers.SlotsFor(Wording.Kebab(experiment.Header.Device)), 1, experiment.RunCells.Count * experiment.Seeds.Count);
}
