namespace RidePricing.Trips.Columns;

/// <summary>What a publisher's documentation says that its files do not.</summary>
internal sealed record KnownLayout(string Name, string TimeZone, DistanceUnit? DistanceUnit = null, DurationUnit? DurationUnit = null, DateOrder? DateOrder = null)
{
    public static readonly KnownLayout Didi = new("Didi orders", "Asia/Shanghai");
    public static readonly KnownLayout Chicago = new("Chicago", "America/Chicago", DateOrder: Trips.DateOrder.MonthFirst);

    /// <summary>Names for the columns of Didi's orders, which have no header.</summary>
    public static readonly string[] DidiColumns = ["order", "start time", "end time", "pickup lon", "pickup lat", "dropoff lon", "dropoff lat", "reward"];

    private static readonly KnownLayout NewYork = new("New York TLC", "America/New_York", Trips.DistanceUnit.Miles, Trips.DurationUnit.Seconds);
    private static readonly string[] NewYorkMarks = ["tpeppickupdatetime", "lpeppickupdatetime", "mtatax", "hvfhslicensenum", "dispatchingbasenum"];

    /// <summary>The sign of the fares in the layout of this name; null for any other.</summary>
    public static string? CurrencyOf(string? name) => name == Didi.Name ? "¥" : name == NewYork.Name || name == Chicago.Name ? "$" : null;

    public static KnownLayout? OfHeader(string[] squashed) =>
        squashed.Intersect(NewYorkMarks).Any() ? NewYork
        : squashed.Contains("tripstarttimestamp") && squashed.Any(name => name is "pickupcommunityarea" or "pickupcentroidlatitude") ? Chicago
        : null;

    /// <summary>An id, two Unix times, two places in China with the longitude first, and perhaps a reward.</summary>
    public static bool IsDidiOrder(SampleRow row) => row.Fields.Length is 7 or 8
        && row.Number(1) is > 1e9 and < 4e9 && row.Number(2) is > 1e9 and < 4e9
        && row.Number(3) is > 73 and < 136 && row.Number(4) is > 18 and < 54 && row.Number(5) is > 73 and < 136 && row.Number(6) is > 18 and < 54;
}
