using RidePricing.Core.Contracts;
using RidePricing.Experiments;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;

namespace RidePricing.Lab;

/// <summary>Works out the basis and the warnings of a result that was stored without them. The stored bytes stay as they are.</summary>
internal static class StoredGrounds
{
    public static RunResult Complete(RunResult result, Market market, Cell cell, TripReference? reference, DataSetStore dataSets)
    {
        if (market.Grounds is not { } rule || result.Trials.Any(trial => trial.Basis.Count > 0))
        {
            return result;
        }

        var trips = reference is null ? null : dataSets.LoadIfPresent(reference);
        Grounds GroundsOf(object scenario) => (reference is not null && trips is null) || market.CheckTrips(scenario, trips).Any()
            ? rule.WithoutItsTrips(scenario)
            : rule.In(scenario, trips);
        return result with { Trials = [.. result.Trials.Zip(cell.Trials, (stored, trial) => stored.With(GroundsOf(trial.Scenario)))] };
    }
}
