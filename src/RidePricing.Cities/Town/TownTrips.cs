using System.Numerics;
using RidePricing.Cities.Routing;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Town;

/// <summary>Synthetic trips through a generated town: from homes to the centre in the morning, back in the evening, and some to the airport.</summary>
internal sealed class TownTrips(TownStreets streets, GeoArea area)
{
    private const double AirportShare = 0.05, ConstantSeconds = 30, DurationNoise = 0.15;
    private static readonly uint FirstMonday = (uint)(new DateTime(2024, 3, 4) - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>Each hour's demand, in per cent of the busiest's.</summary>
    private static readonly int[] Demand = [22, 13, 8, 6, 7, 14, 38, 76, 92, 70, 52, 52, 56, 54, 56, 64, 80, 98, 100, 82, 64, 56, 48, 34];

    private readonly RouteTable _routes = new(new(streets.Graph), streets.TrueSeconds());
    private readonly double[] _homes = Cumulative(streets, reachShare: 0.25), _workplaces = Cumulative(streets, reachShare: 0.09);

    public static Tariff Tariff { get; } = new(Base: 2.5, PerKm: 1.2, PerMinute: 0.3);

    /// <summary>One weekday's trips, in order of time.</summary>
    public IEnumerable<Trip> OnDay(TownPlan plan, int day)
    {
        var random = new RandomSource(plan.Seed, "town trips", day);
        var midnight = FirstMonday + ((day + (2 * (day / 5))) * Trip.SecondsPerDay);
        var perHundredth = random.LogNormal(plan.TripsPerDay, plan.DayToDayVariation) / Demand.Sum();
        List<Trip> trips = [];
        for (var hour = 0; hour < Demand.Length; hour++)
        {
            for (var left = (int)((perHundredth * Demand[hour]) + random.NextDouble()); left > 0; left--)
            {
                trips.Add(Draw((uint)(midnight + (3600 * hour) + random.Next(3600)), hour, random));
            }
        }

        return trips.OrderBy(trip => trip.StartSeconds);
    }

    /// <summary>Running sums of weights that fall off with the distance from the centre.</summary>
    private static double[] Cumulative(TownStreets streets, double reachShare)
    {
        var sum = 0.0;
        double Weight(Vector2 place) => Math.Exp(-Vector2.Distance(place, streets.Centre) / (reachShare * streets.SideKm));
        return Array.ConvertAll(streets.Places[..streets.Junctions], place => sum += Weight(place));
    }

    private static int Pick(double[] cumulative, RandomSource random)
    {
        var found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]);
        return found < 0 ? ~found : found;
    }

    private Trip Draw(uint start, int hour, RandomSource random)
    {
        var (from, to) = Ends(inboundShare: hour switch { >= 5 and < 11 => 0.8, >= 11 and < 16 => 0.5, _ => 0.3 }, random);
        var rush = 0.8 + (0.4 * Demand[hour] / 100);
        var seconds = random.LogNormal(ConstantSeconds + (rush * _routes.Seconds(from, to)), DurationNoise);
        var km = _routes.Km(from, to) + random.Uniform(0, 0.2);
        return new(start, Near(from, random), Near(to, random), (float)Math.Round(seconds), (float)km, (float)Math.Round(Tariff.Fare(km, seconds), 2));
    }

    private (int From, int To) Ends(double inboundShare, RandomSource random)
    {
        while (true)
        {
            var (outer, inner) = (random.NextDouble() < AirportShare ? streets.Airport : Pick(_homes, random), Pick(_workplaces, random));
            if (Vector2.Distance(streets.Places[outer], streets.Places[inner]) > 2 * streets.BlockKm)
            {
                return random.NextDouble() < inboundShare ? (outer, inner) : (inner, outer);
            }
        }
    }

    private GeoPoint Near(int node, RandomSource random) =>
        area.FromKm(streets.Places[node] + (streets.BlockKm * new Vector2((float)random.Uniform(-0.25, 0.25), (float)random.Uniform(-0.25, 0.25))));
}
