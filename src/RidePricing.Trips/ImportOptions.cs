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

/// <summary>Each value is the character itself.</summary>
internal enum Separator
{
    Comma = ',',
    Semicolon = ';',
    Tab = '\t',
    Pipe = '|',
}

/// <summary>A file to import. <paramref name="Name"/> is what messages call it.</summary>
internal sealed record TripSource(string Path, string Name);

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

    public IEnumerable<Problem> Check()
    {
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

    [Setting("The id of the pickup's zone, where there are no coordinates")]
    public string? PickupZone { get; init; }

    [Setting("The id of the drop-off's zone")]
    public string? DropoffZone { get; init; }

    [Setting("How long the trip took")]
    public string? Duration { get; init; }

    [Setting("How far it went by road")]
    public string? Distance { get; init; }

    [Setting("What it cost")]
    public string? Fare { get; init; }
}
