using RidePricing.Core;
using RidePricing.Lab.Cities;

namespace RidePricing.App.Portal.City;

/// <summary>Today's market in words. The names are those of the metrics of <c>city</c>.</summary>
internal sealed class TodayFigures(TodaySummary today, string? currency)
{
    public IEnumerable<(string Label, string Value, string Note)> All =>
    [
        ("Fleet", $"{Vehicles} vehicles", $"with a rider {Show("utilisation", "0\u00a0%")} of the time"),
        ("Wait", $"{Wait} minutes", $"nine in ten wait under {Show("waitMinutes90", "0.0")}"),
        ("Rides", Show("served", "N0"), $"{Show("observedRatio", "0.0\u00a0%")} of the held-out trips"),
        ("Requests that ride", Show("serviceRate", "0\u00a0%"), $"of {Show("requests", "N0")}"),
        ("Mean fare", Money("fare"), "as riders pay it"),
        ("Drivers' hourly pay", Money("driverPayPerHour"), "after running costs"),
    ];

    public string Sentence => $"Today then has {Vehicles} vehicles, a wait of {Wait} minutes and an hourly pay of {Money("driverPayPerHour")}.";

    private string Vehicles => Show("drivers", "N0");

    private string Wait => Show("waitMinutes", "0.0");

    private string Money(string metric) => CurrencySign.Put(currency ?? "", Show(metric, "N2"));

    private string Show(string metric, string format) =>
        today.Metrics.TryGetValue(metric, out var value) && double.IsFinite(value) ? value.ToString(format) : "–";
}
