using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Results;

/// <summary>Gathers one metric from a cell's runs.</summary>
internal static class MetricSample
{
    /// <param name="metric">Its name.</param>
    /// <param name="isTotal">Whether it is among the <see cref="Market.Totals"/>.</param>
    /// <param name="trials">Per seed; null where the run has not finished.</param>
    public static Sample Of(string metric, bool isTotal, IReadOnlyList<TrialResult?> trials)
    {
        double Read(IReadOnlyDictionary<string, double>? metrics) => metrics?.GetValueOrDefault(metric, double.NaN) ?? double.NaN;
        DayValues On(HeldOutDay day)
        {
            double[] values = [.. trials.Select(trial => Read(trial?.Days.FirstOrDefault(own => own.Day.Day == day.Day)?.Metrics))];
            return new(day.Day, values, isTotal ? Array.ConvertAll(values, value => value / day.Size) : values);
        }

        var days = trials.FirstOrDefault(trial => trial is not null)?.Days ?? [];
        return new([.. trials.Select(trial => Read(trial?.Metrics))])
        {
            Days = [.. days.Select(result => On(result.Day))],
            TrainingDays = days.Count == 0 ? 0 : days[0].Day.TrainingDays,
        };
    }
}
