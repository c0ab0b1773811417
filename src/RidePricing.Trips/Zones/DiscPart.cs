using RidePricing.Core.Trips;

namespace RidePricing.Trips.Zones;

/// <summary>The ground around a centroid. It reaches half-way to the nearest other one, so no two zones overlap.</summary>
internal sealed class DiscPart(GeoPoint centre, double radiusKm) : ZonePart
{
    private const double WidestKm = 1;

    private readonly double _eastPerNorth = 1 / Math.Max(0.01, Math.Cos(double.DegreesToRadians(centre.Latitude)));

    public override double AreaKm2 => Math.PI * radiusKm * radiusKm;

    public static IEnumerable<(string Id, ZonePart Part)> Around(IEnumerable<(string Id, GeoPoint Centre)> centroids)
    {
        var sorted = centroids.OrderBy(zone => zone.Centre.Latitude).ThenBy(zone => zone.Centre.Longitude).ToArray();
        return sorted.Select((zone, at) => (zone.Id, (ZonePart)new DiscPart(zone.Centre, Math.Min(NearestKm(at, -1), NearestKm(at, 1)) / 2)));

        double NearestKm(int at, int direction)
        {
            var (centre, nearest) = (sorted[at].Centre, 2 * WidestKm);
            for (var i = at + direction; (uint)i < sorted.Length && Math.Abs(sorted[i].Centre.Latitude - centre.Latitude) * GeoPoint.KmPerDegree < nearest; i += direction)
            {
                nearest = centre.DistanceKm(sorted[i].Centre) is > 0 and var km ? Math.Min(nearest, km) : nearest;
            }

            return nearest;
        }
    }

    public override GeoPoint PointAt(double first, double second)
    {
        var degrees = radiusKm * Math.Sqrt(first) / GeoPoint.KmPerDegree;
        var (north, east) = double.SinCosPi(2 * second);
        return new((float)(centre.Latitude + (degrees * north)), (float)(centre.Longitude + (degrees * east * _eastPerNorth)));
    }
}
