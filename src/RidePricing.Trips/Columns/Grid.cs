using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Columns;

/// <summary>Coordinates that are not degrees.</summary>
internal static class Grid
{
    /// <summary>No count of degrees is larger.</summary>
    private const double MostDegrees = 360;

    /// <summary>The projection of a table with such a typical pair; null for degrees, whatever system was named for other files.</summary>
    /// <exception cref="InputException">Neither the user nor the cells name a known one.</exception>
    public static CoordinateSystem? Of(TableHead head, ImportOptions options, (double First, double Second) typical, int srid = 0)
    {
        if (Math.Abs(typical.First) <= MostDegrees && Math.Abs(typical.Second) <= MostDegrees)
        {
            return null;
        }

        var finding = $"The coordinates lie near {typical.First:0} and {typical.Second:0}, which are not degrees.";
        var named = options.Crs ?? (srid > 0 ? $"EPSG:{srid}" : null);
        if (named is null || CoordinateSystem.FaultIn(named) is not null || CoordinateSystem.Parse(named, "crs") is not { IsDegrees: false } system)
        {
            var unknown = named is not null && CoordinateSystem.FaultIn(named) is { } fault ? $" Their SRID {fault}" : "";
            throw head.Ask("crs", $"{finding}{unknown} Which coordinate system are they in?");
        }

        head.Note($"Coordinates were converted from {system.Name}.");
        return system;
    }

    public static bool TryPlace(CoordinateSystem system, double x, double y, out GeoPoint point)
    {
        var found = system.ToPoint(x, y);
        point = found.GetValueOrDefault();
        return found is not null;
    }
}
