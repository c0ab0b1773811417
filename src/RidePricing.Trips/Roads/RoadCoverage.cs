using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads;

/// <summary>How well a road network fits the place of a data set's trips.</summary>
internal static class RoadCoverage
{
    /// <summary>A place is on the roads when a node lies this near.</summary>
    public const double ReachKm = 0.3;

    private const double SameTownKm = 1;

    /// <summary>Fewer trip ends than this share are strays.</summary>
    private const double LeastShare = 0.001;
    private const int SampledTrips = 50_000;

    /// <summary>The share of the trips that have both ends on the roads, from an even sample.</summary>
    public static double Share(TripSet trips, RoadNetwork roads)
    {
        var reach = new Reach(roads.Nodes.Select(node => node.Place), ReachKm);
        return Sample(trips).Average(trip => reach.Holds(trip.Pickup) && reach.Holds(trip.Dropoff) ? 1.0 : 0);
    }

    /// <exception cref="InputException">The roads lie elsewhere than the trips.</exception>
    public static void Check(TripSet trips, RoadNetwork roads)
    {
        GeoPoint[] ends = [.. Sample(trips).SelectMany(trip => (GeoPoint[])[trip.Pickup, trip.Dropoff])];
        GeoPoint[] nodes = [.. roads.Nodes.Select(node => node.Place)];
        if (Meet(nodes, ends))
        {
            return;
        }

        var (roadCentre, tripCentre) = (Centre(nodes), Centre(ends));
        var advice = Meet(nodes.Select(node => new GeoPoint(node.Longitude, node.Latitude)), ends)
            ? "Latitude and longitude are swapped in one of them. In a table of nodes, x is the longitude and y the latitude."
            : "Give roads of the same city or, if their coordinates are not degrees, check their coordinate system (--crs).";
        throw new InputException(
            $"The roads lie elsewhere than the trips: the roads are around {Describe(roadCentre)} and the trips around {Describe(tripCentre)}, "
            + $"{GreatCircleKm(roadCentre, tripCentre):N0} km away. {advice}");
    }

    private static bool Meet(IEnumerable<GeoPoint> nodes, GeoPoint[] ends) => ends.Count(new Reach(nodes, SameTownKm).Holds) >= ends.Length * LeastShare;

    private static IEnumerable<Trip> Sample(TripSet trips)
    {
        var count = Math.Min(SampledTrips, trips.Trips.Length);
        return Enumerable.Range(0, count).Select(i => trips.Trips[(int)((long)i * trips.Trips.Length / count)]);
    }

    private static GeoPoint Centre(GeoPoint[] places) =>
        new(UsualExtent.Median(places.Select(place => place.Latitude)), UsualExtent.Median(places.Select(place => place.Longitude)));

    private static string Describe(GeoPoint place) =>
        $"{Math.Abs(place.Latitude):0.00}° {(place.Latitude < 0 ? 'S' : 'N')}, {Math.Abs(place.Longitude):0.00}° {(place.Longitude < 0 ? 'W' : 'E')}";

    private static double GreatCircleKm(GeoPoint from, GeoPoint to)
    {
        var (first, second) = (double.DegreesToRadians(from.Latitude), double.DegreesToRadians(to.Latitude));
        var across = Math.Cos(double.DegreesToRadians(to.Longitude - from.Longitude));
        var cosine = (Math.Sin(first) * Math.Sin(second)) + (Math.Cos(first) * Math.Cos(second) * across);
        return GeoPoint.KmPerDegree * double.RadiansToDegrees(Math.Acos(Math.Clamp(cosine, -1, 1)));
    }

    /// <summary>The places within a distance of some node. Nodes are filed in squares of that size, in degrees of latitude.</summary>
    private sealed class Reach
    {
        private const double LeastCosine = 0.05;

        private readonly double _km;
        private readonly ILookup<(int Row, int Column), GeoPoint> _squares;

        public Reach(IEnumerable<GeoPoint> nodes, double km)
        {
            _km = km;
            _squares = nodes.ToLookup(SquareOf);
        }

        public bool Holds(GeoPoint place)
        {
            var (row, column) = SquareOf(place);
            var columns = (int)Math.Ceiling(1 / Math.Max(LeastCosine, Math.Cos(double.DegreesToRadians(place.Latitude))));
            for (var north = -1; north <= 1; north++)
            {
                for (var east = -columns; east <= columns; east++)
                {
                    if (_squares[(row + north, column + east)].Any(node => node.DistanceKm(place) <= _km))
                    {
                        return true;
                    }
                }
            }

            return false;
        }

        private (int, int) SquareOf(GeoPoint place) =>
            ((int)Math.Floor(place.Latitude * GeoPoint.KmPerDegree / _km), (int)Math.Floor(place.Longitude * GeoPoint.KmPerDegree / _km));
    }
}
