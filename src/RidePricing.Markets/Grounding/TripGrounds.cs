using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.Grounding;

/// <summary>What the published markets all say of a data set, in the same words and by the same thresholds.</summary>
internal static class TripGrounds
{
    /// <summary>With fewer trips on a side of the split, a mean over them is uncertain by more than some 3 %.</summary>
    public const int EnoughTrips = 500;

    /// <summary>An episode that draws each trip more often than this is made of copies.</summary>
    private const int MostCopies = 10;
    private const double NotableShare = 0.05, NotableGapShare = 0.1;

    /// <summary>Money that lies this near the data's is taken to follow it. Rounding a fit stays within that.</summary>
    private const double SameMoney = 0.02;

    /// <summary>The trips that requests are drawn from, and whether they are enough.</summary>
    /// <param name="grounds">Takes the notes.</param>
    /// <param name="trips">The data set.</param>
    /// <param name="usable">How many trips of each side the market can use.</param>
    /// <param name="where">Which those are, to follow "30 trips".</param>
    /// <param name="requests">The requests in an episode.</param>
    public static void Sample(this Grounds grounds, TripSet trips, (int Training, int HeldOut) usable, string where, double requests)
    {
        var (count, fewest) = (Wording.Count(usable.Training + usable.HeldOut, "trip"), Math.Min(usable.Training, usable.HeldOut));
        var split = trips.IsSplitByDay ? "every second day" : "a random half of the one day";
        grounds.FromData("Trips",
            $"Requests are drawn from {count} {where}: {usable.Training:N0} for training, and {usable.HeldOut:N0} held out for scoring ({split}).");
        if (fewest < EnoughTrips || requests > (double)MostCopies * fewest)
        {
            grounds.Warn("thin-data", $"The {Wording.Count((long)Math.Round(requests), "request")} of an episode are drawn from only {count} {where}. "
                + $"The scores rest on {usable.HeldOut:N0} of them. The intervals cover the drawing alone, and so are too narrow.");
        }

        if (!trips.IsSplitByDay)
        {
            grounds.Warn("one-day", "The data set has one full day. Training and scoring share it, so nothing here shows how another day would go.");
        }
    }

    /// <summary>The window, and whether the trips fill it.</summary>
    public static void Window(this Grounds grounds, TripTally tally, TimeWindow window, string path)
    {
        var days = tally.IsWeekdaysOnly ? Wording.Count(tally.Days, "weekday") : Wording.Count(tally.Days, "day");
        grounds.FromData("Window", $"{window}, with {Wording.Count(tally.Count, "trip")} on {days}. Requests come when those trips began.");

        // Among n trips at random times, a gap of (ln n + 4) / n of the window arises less than once in 50 times.
        var chance = (Math.Log(tally.Count) + 4) / tally.Count;
        if (tally.Profile.LongestGap(window) is { LengthSeconds: >= 900 } gap
            && gap.LengthSeconds >= window.LengthSeconds * Math.Clamp(chance, NotableGapShare, 0.5))
        {
            grounds.Warn("window-uncovered", $"No trip starts from {gap}, so the {Wording.Count(tally.Count, "trip")} cover at most {Hours(window.LengthSeconds - gap.LengthSeconds)} "
                + $"of the {Hours(window.LengthSeconds)} from {window}. All demand falls in that time, and the fleet stands idle in the rest. "
                + $"Change scenario.{path}, or leave it to fitToData: true.");
        }
    }

    /// <summary>Says which of the values that the market uses were not in the file.</summary>
    public static void Estimates(this Grounds grounds, TripTally tally, Estimated used)
    {
        (Estimated Kind, int Count, string What)[] all =
        [
            (Estimated.Places, tally.EstimatedPlaces, "the ends, drawn inside their zones,"),
            (Estimated.Distance, tally.EstimatedDistances, "the distance"),
            (Estimated.Duration, tally.EstimatedDurations, "the duration"),
        ];
        var parts = all.Where(part => used.HasFlag(part.Kind) && part.Count > 0).Select(part => $"{part.What} of {part.Count:N0}").ToList();
        if (parts.Count > 0)
        {
            grounds.Assumed("Estimated values", $"Of {Wording.Count(tally.Count, "trip")}, the import estimated {string.Join(" and ", parts)}.");
        }
    }

    /// <summary>For a market whose money comes from the trips' fares, estimated ones included.</summary>
    public static void Fares(this Grounds grounds, TripTally tally, string use)
    {
        var estimated = $"{tally.EstimatedFares:N0} of {Wording.Count(tally.Count, "fare")}";
        if (2 * tally.EstimatedFares > tally.Count)
        {
            grounds.Assumed("Fares", $"{use} The import estimated {estimated}.");
        }
        else
        {
            grounds.FromData("Fares", tally.EstimatedFares == 0 ? use : $"{use} The import estimated {estimated}.");
        }

        if (tally.EstimatedFares >= NotableShare * tally.Count)
        {
            grounds.Warn("fares-estimated", $"{estimated} are not in the file, and were estimated from distance and time. Every amount of money rests on them.");
        }
    }

    /// <summary>For a market with prices of its own. Returns whether they are at the level of the data's fares.</summary>
    /// <param name="grounds">Takes the notes.</param>
    /// <param name="tally">The trips.</param>
    /// <param name="what">The market's measure of its prices, such as "the middle price per km".</param>
    /// <param name="own">Its value in the scenario.</param>
    /// <param name="observed">Its value by the recorded fares.</param>
    /// <param name="remedy">What makes the money follow the fares.</param>
    public static bool OwnPrices(this Grounds grounds, TripTally tally, string what, double own, double observed, string remedy)
    {
        if (!tally.HasFares)
        {
            grounds.Assumed("Money", "Amounts are in the scenario's own money. The training trips record no fares.");
            return false;
        }

        var level = $"{Wording.Capitalise(what)} is {Wording.Number(own)}";
        if (Math.Abs((own / observed) - 1) <= SameMoney)
        {
            grounds.FromData("Money", $"{level}, as in the training trips' recorded fares. Single fares are not used.");
            return true;
        }

        grounds.Assumed("Money", $"{level}, in the scenario's own money. The trips' fares are not used.");
        grounds.Warn("fares-unused", $"The trips' fares are not used: {what} is {Wording.Number(own)} here, and {Wording.Number(observed)} in the data. "
            + $"Amounts are in the scenario's own money, not in the file's currency. {remedy}");
        return false;
    }

    /// <summary>Warns of an amount that cannot be in the fares' currency: above them, or under a fiftieth of them. Zero is meant.</summary>
    public static void CheckScale(this Grounds grounds, string path, double amount, double fare, string unit)
    {
        if (amount > 0 && amount / fare is < 0.02 or > 1)
        {
            grounds.Warn("money-scale", $"Fares of {Wording.Number(fare)} {unit} face a cost of {amount:#,0.######} (scenario.{path}), so the two seem to be in different money. "
                + "Give the cost in the fares' currency, or leave it to fitToData: true.");
        }
    }

    /// <summary>An episode's size, which is the data's only if it equals a day's trips.</summary>
    public static void Volume(this Grounds grounds, TripTally tally, int requests)
    {
        if (Math.Abs(requests - tally.PerDay) <= Math.Max(1, SameMoney * tally.PerDay))
        {
            grounds.FromData("Demand", $"{Wording.Count(requests, "request")} in an episode, as many as a day has trips in the window.");
        }
        else
        {
            grounds.Assumed("Demand", $"{Wording.Count(requests, "request")} in an episode, where a day of the data has {tally.PerDay:N0} trips in the window.");
        }
    }

    public static (int Training, int HeldOut) Sizes<T>(this TripPool<T> pool) => (pool.Training.Length, pool.Evaluation.Length);

    private static string Hours(int seconds) => seconds < 3600 ? $"{seconds / 60} min" : $"{seconds / 3600.0:0.#} h";
}
