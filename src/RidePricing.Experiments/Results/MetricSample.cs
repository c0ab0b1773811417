using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Results;

/// <summary>Gathers one metric from a cell's runs.</summary>
internal static class MetricSample
{
    /// <summary>With about 70 % of a fleet busy, 1 % fewer vehicles take away as many idle ones as 1.4 % more rides do.</summary>
    private const double FleetOverBusy = 1.4;

    /// <summary>The trials are per seed, and null where the run has not finished.</summary>
    public static Sample Of(Market market, string metric, IReadOnlyList<TrialResult?> trials)
    {
        // Training days that were 1 % too quiet leave the fleet as short as a held-out day that is 1 % too busy, but in a smaller market.
        var (isTotal, isOfIdle) = (market.Totals.Any(own => own.Name == metric), market.OfIdleVehicles.Any(own => own.Name == metric));
        double FleetEffect(double value, HeldOutDay day) => isTotal ? value / day.Size : isOfIdle ? value * FleetOverBusy : value;
        double Read(IReadOnlyDictionary<string, double>? metrics) => metrics?.GetValueOrDefault(metric, double.NaN) ?? double.NaN;
        DayValues On(HeldOutDay day)
        {
            double[] values = [.. trials.Select(trial => Read(trial?.Days.FirstOrDefault(own => own.Day.Day == day.Day)?.Metrics))];
            return new(day.Day, values, Array.ConvertAll(values, value => FleetEffect(value, day)));
        }

        var days = trials.FirstOrDefault(trial => trial is not null)?.Days ?? [];
        return new([.. trials.Select(trial => Read(trial?.Metrics))])
        {
            Days = [.. days.Select(result => On(result.Day))],
            TrainingDays = days.Count == 0 ? 0 : days[0].Day.TrainingDays,
        };
    }
}
