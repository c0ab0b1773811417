using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.Grounding;

/// <summary>The steps of <c>fitToData</c> that several markets share.</summary>
internal static class TripFits
{
    public static void Window(this FitSheet sheet, TimeWindow usual) =>
        sheet.Set("window", WhyWindow(usual), ("window", WindowTrips.Best(sheet.Trips, usual.LengthSeconds)));

    public static string WhyWindow(TimeWindow usual) => $"That is the data's busiest stretch of at most {usual.LengthSeconds / 60} minutes.";

    /// <summary>Sets the requests to a day's trips, and each fleet so that a vehicle meets as many requests an hour as at the defaults.</summary>
    /// <param name="sheet">The scenario.</param>
    /// <param name="tally">The trips of its window.</param>
    /// <param name="window">That window.</param>
    /// <param name="usual">The default requests and window.</param>
    /// <param name="fleets">Each fleet's path and default.</param>
    public static void Size(this FitSheet sheet, TripTally tally, TimeWindow window, (int Requests, TimeWindow Window) usual,
        params (string Path, int Usual)[] fleets)
    {
        var observed = Math.Max(1, (int)Math.Round(tally.PerDay));
        sheet.Set("demand", "That is a day's trips in the window.", ("requests", observed));
        var (perHour, usualPerHour) = (3600 * (sheet.Shared("requests") ?? observed) / window.LengthSeconds, 3600.0 * usual.Requests / usual.Window.LengthSeconds);
        sheet.Set(
            "fleet", $"That is the default fleet in proportion, for {perHour:N0} requests an hour in place of {usualPerHour:N0}.",
            [.. fleets.Select(fleet => (fleet.Path, (object)Math.Max(1, (int)Math.Round(fleet.Usual * perHour / usualPerHour))))]);
    }

    /// <summary>Multiplies amounts by one factor, which leaves their ratios as they were.</summary>
    public static (string Path, object Value)[] Times(double factor, params (string Path, double Usual)[] amounts) =>
        [.. amounts.Select(amount => (amount.Path, (object)double.Parse((amount.Usual * factor).ToString("G12"))))];

    public static string WhyMoney(double factor, string fact) => $"That is the default money times {factor:#,0.######}, as {fact}.";

    public static string FarePerKm(TripTally tally) => $"the training trips pay {Wording.Number(tally.FarePerKm)} per km";

    /// <summary>The first of a size's doublings, up to a limit, that works; null when none does.</summary>
    public static double? Doubled(double size, double limit, Func<double, bool> works)
    {
        do
        {
            size = Math.Min(limit, 2 * size);
            if (works(size))
            {
                return size;
            }
        }
        while (size < limit);
        return null;
    }
}
