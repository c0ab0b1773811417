using NetTopologySuite.Geometries;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Zones;

/// <summary>
/// A polygon as the stretches in which evenly spaced parallels run inside it. A draw then takes no retries, however thin
/// the shape, and outlines that cross themselves do no harm.
/// </summary>
internal sealed class PolygonPart : ZonePart
{
    private const int Parallels = 128;

    /// <summary>Real outlines cross a parallel a few times; this bounds the memory that a scribble can take.</summary>
    private const int MostCrossings = 16 * Parallels;

    private readonly (float Latitude, float West, float East)[] _stretches;
    private readonly Weights _lengths;

    public PolygonPart(Polygon polygon)
    {
        var bounds = polygon.EnvelopeInternal;
        var edges = polygon.Holes.Prepend(polygon.Shell).Select(ring => ring.Coordinates).SelectMany(ring => ring.Zip(ring.Skip(1))).ToArray();
        var crossingsPerParallel = bounds.Height > 0 ? edges.Sum(edge => Math.Abs(edge.First.Y - edge.Second.Y)) / bounds.Height : 0;
        var count = (int)Math.Clamp(MostCrossings / Math.Max(1, crossingsPerParallel), 1, Parallels);
        var step = bounds.Height / count;
        List<(float, float, float)> stretches = [];
        List<double> crossings = [];
        for (var parallel = 0; parallel < count; parallel++)
        {
            var latitude = (float)(bounds.MinY + ((parallel + 0.5) * step));
            crossings.Clear();
            foreach (var (from, to) in edges)
            {
                if (from.Y <= latitude != to.Y <= latitude)
                {
                    crossings.Add(from.X + ((to.X - from.X) * (latitude - from.Y) / (to.Y - from.Y)));
                }
            }

            crossings.Sort();
            for (var i = 0; i + 1 < crossings.Count; i += 2)
            {
                // One step inwards, so that rounding to single precision cannot leave the zone.
                var (west, east) = (MathF.BitIncrement((float)crossings[i]), MathF.BitDecrement((float)crossings[i + 1]));
                if (west < east)
                {
                    stretches.Add((latitude, west, east));
                }
            }
        }

        _stretches = [.. stretches];
        _lengths = new(_stretches.Select(stretch => (double)stretch.East - stretch.West));
        AreaKm2 = _lengths.Total * step * GeoPoint.KmPerDegree * GeoPoint.KmPerDegree * Math.Cos(double.DegreesToRadians(bounds.MinY));
    }

    public override double AreaKm2 { get; }

    public override GeoPoint PointAt(double first, double second)
    {
        var (latitude, west, east) = _stretches[_lengths.IndexAt(first)];
        return new(latitude, (float)(west + (second * (east - west))));
    }
}
