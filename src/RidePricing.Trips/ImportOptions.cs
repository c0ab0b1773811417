using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Trips.Values;

namespace RidePricing.Trips;

internal enum DistanceUnit
{
    Km,
    Miles,
    Metres,
}

internal enum DurationUnit
{
    Seconds,
    Minutes,
    Hours,
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum Coordinates
{
    AsNamed,
    Swapped,
}

internal enum PointOrder
{
    LatLon,
    LonLat,
}

internal enum WrittenClock
{
    Local,
    Utc,
}

internal enum TimeCount
{
    Seconds,
    Minutes,
    Hours,
    Milliseconds,
    Hhmm,
    Hhmmss,
    SpreadsheetDays,
}

/// <summary>Each value is the character itself.</summary>
internal enum Separator
{
    Comma = ',',
    Semicolon = ';',
    Tab = '\t',
    Pipe = '|',
}

/// <summary>A file to import. <paramref name="Name"/> is what messages call it.</summary>
internal sealed record TripSource(string Path, string Name)
{
    /// <summary>It came with its whole folder, and is passed over if it holds no trips.</summary>
    public bool IsOfFolder { get; init; }
}

/// <summary>What the user says about their files. Whatever is left out is told from the files, or asked for.</summary>
internal sealed record ImportOptions : IChecked
{
    [Setting("Which column holds what, where the names do not say")]
    public ColumnMapping Columns { get; init; } = new();

    [Setting("The unit of the distance column")]
    public DistanceUnit? DistanceUnit { get; init; }

    [Setting("The unit of the duration column")]
    public DurationUnit? DurationUnit { get; init; }

    [Setting("The city's time zone, such as America/New_York")]
    public string? TimeZone { get; init; }

    [Setting(CurrencySign.Meaning)]
    public string? Currency { get; init; }

    [Setting("Whether 01/02/2024 starts with the day or the month")]
    public DateOrder? DateOrder { get; init; }

    [Setting("Whether the columns of latitude and longitude hold each other's values", Advanced = true)]
    public Coordinates? Coordinates { get; init; }

    [Setting("What stands before the decimals of a number", Advanced = true)]
    public DecimalMark? DecimalMark { get; init; }

    [Setting("What stands between the fields of a line", Advanced = true)]
    public Separator? Separator { get; init; }

    [Setting("The day of times that have no date, or one in 1970")]
    public DateOnly? Day { get; init; }

    [Setting("What a time counts where it is a small number", Advanced = true)]
    public TimeCount? TimeCount { get; init; }

    [Setting("Whether the written times are the city's own or UTC, where the file does not say or says it wrongly", Advanced = true)]
    public WrittenClock? Clock { get; init; }

    [Setting("The coordinate system of places that are not in degrees, such as EPSG:32632", Advanced = true)]
    public string? Crs { get; init; }

    [Setting("Which comes first where one cell holds both latitude and longitude", Advanced = true)]
    public PointOrder? PointOrder { get; init; }

    [Setting("The statuses of completed trips, with commas between them. Rows with any other are dropped", Advanced = true)]
    public string? Completed { get; init; }

    [Setting("The time over which the trips that a row counts are spread", 0, 1440, Unit = "minutes", Advanced = true)]
    public int? PeriodMinutes { get; init; }

    [Setting("The unit of the wait column", Advanced = true)]
    public DurationUnit? WaitUnit { get; init; }

    public IEnumerable<Problem> Check()
    {
        if (Day is { Year: < 1990 or > 2099 })
        {
            yield return new("day", $"is {Day:yyyy-MM-dd}, but must lie in 1990 to 2099.");
        }

        if (Crs is not null && CoordinateSystem.FaultIn(Crs) is { } unknown)
        {
            yield return new("crs", unknown);
        }

        if (TimeZone is not null && TimeZones.Find(TimeZone) is null)
        {
            yield return new("timeZone", $"is {Wording.Quote(TimeZone)}, but must be a time zone such as America/New_York or UTC.");
        }

        if (CurrencySign.FaultIn(Currency) is { } fault)
        {
            yield return new("currency", fault);
        }
    }
}

/// <summary>Columns by name or by number, counted from 1. <see cref="None"/> leaves a recognised column unread.</summary>
internal sealed record ColumnMapping
{
    public const string None = "none";

    [Setting("When the trip began")]
    public string? Start { get; init; }

    [Setting("When the trip ended")]
    public string? End { get; init; }

    [Setting("The day on which it began, when the times have no date", Advanced = true)]
    public string? Date { get; init; }

    [Setting("The latitude of the pickup")]
    public string? PickupLatitude { get; init; }

    [Setting("The longitude of the pickup")]
    public string? PickupLongitude { get; init; }

    [Setting("The latitude of the drop-off")]
    public string? DropoffLatitude { get; init; }

    [Setting("The longitude of the drop-off")]
    public string? DropoffLongitude { get; init; }

    [Setting("The pickup in one cell, as a pair or a WKT point", Advanced = true)]
    public string? PickupPoint { get; init; }

    [Setting("The drop-off in one cell", Advanced = true)]
    public string? DropoffPoint { get; init; }

    [Setting("The whole way in one cell, as a list of pairs, a WKT line or an encoded polyline", Advanced = true)]
    public string? Route { get; init; }

    [Setting("The id or name of the pickup's zone, where there are no coordinates")]
    public string? PickupZone { get; init; }

    [Setting("The id or name of the drop-off's zone")]
    public string? DropoffZone { get; init; }

    [Setting("How long the trip took")]
    public string? Duration { get; init; }

    [Setting("How far it went by road")]
    public string? Distance { get; init; }

    [Setting("What it cost")]
    public string? Fare { get; init; }

    [Setting("How many trips the row stands for", Advanced = true)]
    public string? Count { get; init; }

    [Setting("Whether it was completed, cancelled or left unserved", Advanced = true)]
    public string? Status { get; init; }

    [Setting("When it was requested, which gives the wait", Advanced = true)]
    public string? Request { get; init; }

    [Setting("How long the rider waited", Advanced = true)]
    public string? Wait { get; init; }

    [Setting("What the driver was paid", Advanced = true)]
    public string? DriverPay { get; init; }

    [Setting("The platform or company that served it", Advanced = true)]
    public string? Provider { get; init; }
}
