using RidePricing.Core;

namespace RidePricing.Trips.Roads.Tables;

/// <summary>What one unit of a table's lengths, speeds and times is worth.</summary>
internal sealed record EdgeUnits(double Km, double Kmh, double Seconds)
{
    private const double KmPerMetre = 0.001;
    private const double KmPerFoot = 0.0003048;

    private static readonly (string Name, double Km)[] OtherLengths = [("kilometres", 1), ("miles", StreetTags.KmPerMile), ("feet", KmPerFoot)];

    /// <param name="columns">The header, whose names may end in a unit.</param>
    /// <param name="lengthsPerKm">Each edge's length over the distance that its coordinates span.</param>
    /// <param name="draft">Takes notes on what was inferred.</param>
    public static EdgeUnits Of(RoadColumns columns, IEnumerable<double> lengthsPerKm, RoadDraft draft)
    {
        var (length, speed, time) = (columns.NameOf(columns.Length), columns.NameOf(columns.Speed), columns.NameOf(columns.Time));
        double? named = EndsIn(length, "km", "kilometres", "kilometers") ? 1
            : EndsIn(length, "m", "metres", "meters") ? KmPerMetre
            : EndsIn(length, "mi", "miles") ? StreetTags.KmPerMile
            : EndsIn(length, "ft", "feet") ? KmPerFoot
            : null;
        var km = named ?? KmPerMetre;
        List<double> ratios = [.. lengthsPerKm.Where(ratio => double.IsFinite(ratio) && ratio > 0)];
        var usual = ratios.Count > 0 ? UsualExtent.Median(ratios) : 1 / km;

        // A street is a little longer than the line between its ends, which tells the units apart.
        if (usual * km is < 0.5 or > 2.5)
        {
            var fitting = named is null ? Array.Find(OtherLengths, unit => usual * unit.Km is > 0.9 and < 1.44) : default;
            draft.Note(fitting.Name is null
                ? $"The edges are {Wording.Number(usual * km)} times as long as their coordinates suggest. Check the units of both."
                : $"Lengths were read as {fitting.Name}, which fits the coordinates.");
            km = fitting.Name is null ? km : fitting.Km;
        }

        var isImperial = km is StreetTags.KmPerMile or KmPerFoot;
        if (isImperial && speed.Length > 0 && KmhOf(speed) is null)
        {
            draft.Note("Speeds were read as miles an hour, like the lengths.");
        }

        var seconds = EndsIn(time, "min", "minutes") ? 60 : EndsIn(time, "h", "hours") ? 3600 : 1;
        return new(km, KmhOf(speed) ?? (isImperial ? StreetTags.KmPerMile : 1), seconds);
    }

    /// <summary>The unit in which the name of a column of speeds ends, if it does.</summary>
    public static double? KmhOf(string name) => EndsIn(name, "kph", "kmph", "kmh") ? 1 : EndsIn(name, "mph") ? StreetTags.KmPerMile : null;

    private static bool EndsIn(string name, params string[] units) => units.Any(unit => name.EndsWith(unit, StringComparison.Ordinal));
}
