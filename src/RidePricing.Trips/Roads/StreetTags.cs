using System.Globalization;
using System.Text.RegularExpressions;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads;

/// <summary>Which ways a street may be driven, counted from its first node.</summary>
internal enum Flow
{
    Both,
    Forward,
    Backward,

    /// <summary>One way in the morning and the other at night.</summary>
    Reversible,
}

/// <summary>What OpenStreetMap's tags say about a street. Tables that were made from it use the same words.</summary>
internal static partial class StreetTags
{
    public const double KmPerMile = 1.609344;

    private const double WalkingKmh = 7;
    private const double FastestKmh = 200;

    /// <summary>The tags that open or close a street to cars. The first that is given decides.</summary>
    public static readonly string[] AccessKeys = ["motorcar", "motor_vehicle", "vehicle", "access"];

    /// <summary>The class of a public street for cars, or null for any other way.</summary>
    public static RoadClass? ClassOf(string highway) => highway switch
    {
        "motorway" or "motorway_link" => RoadClass.Motorway,
        "trunk" or "trunk_link" => RoadClass.Trunk,
        "primary" or "primary_link" => RoadClass.Primary,
        "secondary" or "secondary_link" => RoadClass.Secondary,
        "tertiary" or "tertiary_link" => RoadClass.Tertiary,
        "residential" or "unclassified" or "living_street" or "road" => RoadClass.Local,
        _ => null,
    };

    public static bool IsPath(string highway) => highway is "footway" or "cycleway" or "path" or "pedestrian" or "steps" or "bridleway"
        or "corridor" or "elevator" or "platform" or "busway" or "bus_guideway" or "construction" or "proposed" or "railway";

    /// <summary>Whether an access tag, which may list several values, keeps a hailed car out.</summary>
    public static bool IsClosed(string access) => access.Length > 0 && access.Split(';', StringSplitOptions.TrimEntries).All(value =>
        value is "no" or "private" or "permit" or "agricultural" or "forestry" or "delivery" or "emergency" or "military" or "bus" or "psv");

    /// <summary>The flow that a oneway tag states, or null if it states none.</summary>
    public static Flow? FlowOf(string oneway) => oneway switch
    {
        "yes" or "true" or "1" => Flow.Forward,
        "-1" or "reverse" => Flow.Backward,
        "no" or "false" or "0" or "alternating" => Flow.Both,
        "reversible" => Flow.Reversible,
        _ => null,
    };

    public static Flow ImpliedFlow(string highway, string junction) =>
        highway is "motorway" or "motorway_link" || junction is "roundabout" or "circular" ? Flow.Forward : Flow.Both;

    /// <summary>The mean of the limits in a tag such as "50", "25 mph" or "['30', '50']"; null for "none", "signals" and the like.</summary>
    public static double? LimitKmh(string maxspeed, double kmPerUnit = 1) => maxspeed == "walk" ? WalkingKmh : Limit().Matches(maxspeed)
        .Select(limit => (Number: limit.Groups[1].Value.Replace(',', '.'), Unit: limit.Groups[2].Success ? KmPerMile : kmPerUnit))
        .Select(limit => (double?)double.Parse(limit.Number, CultureInfo.InvariantCulture) * limit.Unit)
        .Where(kmh => kmh is >= 1 and <= FastestKmh)
        .Average();

    /// <summary>The speed of a street that has no limit. These are assumptions.</summary>
    public static double UsualKmh(string highway) => highway switch
    {
        "motorway" => 90,
        "trunk" => 70,
        "motorway_link" or "trunk_link" or "primary" => 50,
        "primary_link" or "secondary" or "secondary_link" or "tertiary" or "tertiary_link" => 40,
        "living_street" or "service" => 15,
        _ => 30,
    };

    [GeneratedRegex(@"(?<![-0-9.,])([0-9]{1,9}(?:[.,][0-9]+)?)\s*(mph)?", RegexOptions.IgnoreCase)]
    private static partial Regex Limit();
}
