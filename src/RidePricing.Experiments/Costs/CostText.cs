using RidePricing.Core;

namespace RidePricing.Experiments.Costs;

/// <summary>Words for an estimate, as coarse as it is.</summary>
internal static class CostText
{
    private const double Minute = 60, Hour = 3600, Day = 86_400, Year = 365 * Day;

    public static string Time(double seconds) => seconds switch
    {
        < 55 => Count(seconds, "second"),
        < 90 => "a minute",
        < 1.5 * Hour => Count(seconds / Minute, "minute"),
        < 4 * Day => Count(seconds / Hour, "hour"),
        < 2 * Year => Count(seconds / Day, "day"),
        _ => Count(seconds / Year, "year"),
    };

    public static string Memory(double megabytes) => megabytes < 995 ? $"{Math.Round(megabytes / 10) * 10:N0} MB" : $"{megabytes / 1000:#,0.#} GB";

    private static string Count(double amount, string unit) =>
        Wording.Count((long)(amount < 30 ? Math.Max(1, Math.Round(amount)) : Math.Round(amount / 5) * 5), unit);
}
