namespace RidePricing.Core.Contracts;

/// <summary>One of several days of the data on which a policy is scored.</summary>
/// <param name="Day">Its date, as the days since 1970.</param>
/// <param name="Size">Its trips, over the mean of the days that are played.</param>
/// <param name="TrainingDays">How many other days the market was calibrated on.</param>
internal readonly record struct HeldOutDay(int Day, double Size, int TrainingDays);

/// <summary>A run's metrics on one held-out day, averaged over that day's episodes.</summary>
internal sealed record DayResult(HeldOutDay Day, IReadOnlyDictionary<string, double> Metrics);
