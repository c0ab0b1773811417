using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Experiments.Running;

/// <summary>Whether what one run learned can be evaluated in another.</summary>
internal static class PolicyFit
{
    /// <exception cref="InputException">It cannot.</exception>
    public static void Check(string cell, RunSpec trained, RunSpec target, byte[]? policy, TripSet? trips)
    {
        var shape = trained.Algorithm.ShapeOf(trained.Scenario, trained.Settings);
        if (target.Algorithm.ShapeOf(target.Scenario, target.Settings) is var other && other != shape)
        {
            throw new InputException($"{Wording.Quote(cell)} was trained for {shape ?? "nothing"}, but this scenario has {other ?? "nothing to learn"}. Clone the experiment to train it there.");
        }

        if (policy is null)
        {
            return;
        }

        // The scenario does not tell every size: a data set has cells and hours of its own.
        using var agent = target.Algorithm.Create(target.Scenario, target.Settings, new RunContext(target.Seed, trips, "cpu", default));
        try
        {
            agent.PersistPolicy(Checkpoint.FromBytes(policy));
        }
        catch (InputException misfit)
        {
            throw new InputException($"{Wording.Quote(cell)} cannot be evaluated on this demand. {misfit.Message} Clone the experiment to train it there.");
        }
    }
}
