using System.Numerics;
using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.City.Demand;

namespace RidePricing.Markets.City.Books;

/// <summary>Lays vehicles' rides on the streets. Stops and their times are the simulator's own, and between them lies the quickest route.</summary>
internal sealed class CityTracks(TripSet trips, ObservedCity city)
{
    private const int MostVehicles = 200, MostRides = 3000;

    private readonly List<int> _route = [];

    public static VehicleTracks Of(CityScenario scenario, TripSet? given, IReadOnlyList<RideRow> rides)
    {
        var trips = given ?? GeneratedTown.Trips;
        var city = ObservedCity.Of(trips, scenario, null, default);

        // A replay of several days lists one day after another, with the same vehicles.
        var firstDay = rides.TakeWhile((ride, index) => index == 0 || ride.RequestSeconds >= rides[index - 1].RequestSeconds).ToList();
        var vehicles = firstDay.GroupBy(ride => ride.Vehicle).OrderBy(vehicle => RandomSource.Mix((ulong)vehicle.Key)).ToList();
        var count = (int)Math.Clamp((long)MostRides * vehicles.Count / Math.Max(1, firstDay.Count), 1, MostVehicles);
        return new(city.Clock.Window, [.. vehicles.Take(count).Select(new CityTracks(trips, city).Follow)], vehicles.Count);
    }

    private VehicleTrack Follow(IGrouping<int, RideRow> rides)
    {
        var stops = rides.SelectMany(ride => new[]
        {
            (Seconds: ride.PickupSeconds, Node: city.Model.NodeAt(ride.Pickup), Boarding: 1),
            (Seconds: ride.DropoffSeconds, Node: city.Model.NodeAt(ride.Dropoff), Boarding: -1),
        }).OrderBy(stop => stop.Seconds).ToList();
        var (points, aboard) = (new List<TrackPoint>(), 0);
        foreach (var (from, to) in stops.Zip(stops.Skip(1)))
        {
            aboard += from.Boarding;
            var speeds = city.SpeedsAt(Clock.Opening + (int)from.Seconds, city.Evaluation[0].IsWeekend);
            var leaving = aboard > 0 ? from.Seconds : Math.Max(from.Seconds, to.Seconds - (speeds.Ms(from.Node, to.Node) / (double)Clock.MsPerSecond));
            if (leaving > from.Seconds)
            {
                points.Add(new((float)from.Seconds, city.Model.Graph.Places[from.Node], VehicleTask.Waiting));
            }

            var task = aboard > 0 ? VehicleTask.Carrying : VehicleTask.Fetching;
            points.AddRange(Drive(speeds, from.Node, to.Node).Select(step => new TrackPoint((float)double.Lerp(leaving, to.Seconds, step.Share), step.At, task)));
        }

        points.Add(new((float)stops[^1].Seconds, city.Model.Graph.Places[stops[^1].Node], VehicleTask.Waiting));
        return new(rides.Key, points);
    }

    /// <summary>The points of a route before its end, each with the share of the route's time that has passed there.</summary>
    private IEnumerable<(Vector2 At, double Share)> Drive(Speeds speeds, int from, int to)
    {
        var table = speeds.Table;
        table.Route(from, to, _route);
        if (_route.Count == 0)
        {
            yield return (table.Graph.Places[from], 0);
        }

        double passed = 0, whole = _route.Sum(table.TicksOf);
        foreach (var edge in _route)
        {
            var link = table.Graph.Edges[edge];
            var bends = edge < trips.Roads?.Edges.Length ? trips.Roads.BendsOf(edge).ToArray() : [];
            Vector2[] line = [table.Graph.Places[link.From], .. bends.Select(trips.Area.ToKm), table.Graph.Places[link.To]];
            float[] pieces = [.. line.Zip(line.Skip(1), Vector2.Distance)];
            double along = 0, length = Math.Max(float.Epsilon, pieces.Sum());
            foreach (var (point, piece) in line.Zip(pieces))
            {
                yield return (point, (passed + (table.TicksOf(edge) * Math.Min(1, along / length))) / whole);
                along += piece;
            }

            passed += table.TicksOf(edge);
        }
    }
}
