using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.City.Demand;

/// <summary>The days on which policies are scored: the same for every seed and cell.</summary>
internal static class HeldOutDays
{
    public const int Most = 30;

    /// <summary>All of them, or one from each of so many equal stretches. A fixed stride could meet the same weekday every time.</summary>
    public static int[] Choose(int count)
    {
        var chosen = Math.Min(count, Most);
        var random = new RandomSource(0, "held-out days");
        int Start(int stretch) => stretch * count / chosen;
        return [.. Enumerable.Range(0, chosen).Select(stretch => Start(stretch) + random.Next(Start(stretch + 1) - Start(stretch)))];
    }

    public static (ObservedDay Observed, HeldOutDay Name)[] Of(ObservedCity city, TripSet trips)
    {
        var chosen = Choose(city.Evaluation.Length);
        var usualRides = chosen.Average(index => city.Evaluation[index].Rides);
        int DateOf(int index) => trips.Trips[city.Plan.Evaluation[index].Trips[0]].Day;
        HeldOutDay NameOf(int index) => new(DateOf(index), city.Evaluation[index].Rides / usualRides, city.Training.Length);
        return [.. chosen.Select(index => (city.Evaluation[index], NameOf(index)))];
    }
}
