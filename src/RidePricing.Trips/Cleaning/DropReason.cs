using RidePricing.Core;

namespace RidePricing.Trips.Cleaning;

/// <summary>Why a row is left out. Reports show these names in kebab case, so they must stay.</summary>
internal enum DropReason
{
    None,
    BrokenQuotes,
    TooFewFields,
    TooManyFields,
    RepeatedHeader,
    NoStartTime,
    UnreadableTime,
    DateOutOfRange,
    UnreadableNumber,
    NoCoordinates,
    NotCoordinates,
    NoZone,
    UnknownZone,
    NegativeFare,
    ExtremeFare,
    NegativeDuration,
    NegativeDistance,
    TooLong,
    TooFar,
    TooFast,
    NoMovement,
    Cancelled,
    Unserved,
    ZeroCount,
}

internal static class DropReasons
{
    /// <summary>What a key of <see cref="ImportReport.Dropped"/> means, for people.</summary>
    public static string Explain(string key) => Enum.GetValues<DropReason>().FirstOrDefault(reason => Wording.Kebab(reason) == key) switch
    {
        DropReason.BrokenQuotes => "a quote is never closed",
        DropReason.TooFewFields => "fewer fields than the header: cut short or shifted",
        DropReason.TooManyFields => "more fields than the header: the columns may have shifted",
        DropReason.RepeatedHeader => "the header again",
        DropReason.NoStartTime => "no start time",
        DropReason.UnreadableTime => "a time that is not a date and time",
        DropReason.DateOutOfRange => "a date before 1990 or after 2099",
        DropReason.UnreadableNumber => "a duration, distance, fare or count that is not a number",
        DropReason.NoCoordinates => "a coordinate is empty or zero",
        DropReason.NotCoordinates => "text, zone ids or impossible degrees where coordinates belong",
        DropReason.NoZone => "a zone id is empty",
        DropReason.UnknownZone => "a zone id or name that the zone table lacks",
        DropReason.NegativeFare => "a fare below zero",
        DropReason.ExtremeFare => $"a fare over {CleaningRules.MostTypicalFares} times the typical one",
        DropReason.NegativeDuration => "ends before it starts",
        DropReason.NegativeDistance => "a distance below zero",
        DropReason.TooLong => $"lasts over {CleaningRules.LongestHours} hours",
        DropReason.TooFar => $"goes over {CleaningRules.FarthestKm} km, by its distance or its coordinates",
        DropReason.TooFast => $"averages over {CleaningRules.FastestKmPerHour} km/h",
        DropReason.NoMovement => "no distance, and ends where it starts",
        DropReason.Cancelled => "cancelled, by its status",
        DropReason.Unserved => "not served or not completed, by its status",
        DropReason.ZeroCount => "counts no trips",
        _ => key,
    };
}
