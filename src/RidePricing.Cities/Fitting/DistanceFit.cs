using RidePricing.Cities.Network;
using RidePricing.Cities.Routing;

namespace RidePricing.Cities.Fitting;

/// <summary>Matches the lengths of routes to the meters'. Streets keep their lengths; the lattice's edges learn the detours that they stand for.</summary>
internal sealed class DistanceFit(Layout layout)
{
    private const int FewestTrips = 20, MostTripsPerPeriod = 15_000, MostTripsForLine = 20_000;
    private const double UsualConstantKm = 0.1, MostConstantKm = 0.4;

    /// <summary>Driven distance over the lattice's: as assumed with no meters to go by, and at its limits.</summary>
    private const double UsualDetour = 1.25, LeastDetour = 0.5, MostDetour = 4;

    private readonly Link[] _edges = layout.Graph.Edges;
    private readonly List<(double Km, int[] Route)> _trips = [];

    /// <summary>Takes one period's trips, with its table.</summary>
    public void Add(Observation[] trips, RouteTable table)
    {
        List<int> route = [];
        foreach (var trip in Sample.Thin(Array.FindAll(trips, trip => trip.Km > 0 && trip.From != trip.To), MostTripsPerPeriod))
        {
            table.Route(trip.From, trip.To, route);
            _trips.Add((trip.Km, [.. route]));
        }
    }

    /// <summary>Rewrites the lattice's lengths in the graph, and gives the line from a route's length to the driven distance.</summary>
    public (double Factor, double ConstantKm) Finish(CancellationToken cancellation)
    {
        if (layout.StreetNodes < layout.Graph.NodeCount)
        {
            StretchLattice(cancellation);
        }

        (double RouteKm, double, double Km)[] points = [.. Sample.Thin([.. _trips], MostTripsForLine).Select(trip => (KmOf(trip.Route), 0.0, trip.Km))];
        points = Array.FindAll(points, point => point.RouteKm > 0);
        if (points.Length < FewestTrips)
        {
            return (1, UsualConstantKm);
        }

        var constantKm = Math.Min(MostConstantKm, RobustPlane.Fit(points).Constant);
        return (Math.Clamp(Sample.Median(points.Select(point => (point.Km - constantKm) / point.RouteKm)), LeastDetour, MostDetour), constantKm);
    }

    /// <summary>A distance is a duration at a fixed speed, so the fit of times serves for the trips that go mostly by the lattice.</summary>
    private void StretchLattice(CancellationToken cancellation)
    {
        var terms = new TimeTerms(layout, Periods.Single);
        var (loss, values) = (new DurationLoss(terms), new double[terms.Count]);
        foreach (var (km, route) in _trips)
        {
            List<int> onLattice = [.. route.Where(layout.IsOnLattice)];
            var streetKm = KmOf(route.Where(edge => !layout.IsOnLattice(edge)));
            if (KmOf(onLattice) > streetKm / 2 && km > streetKm)
            {
                loss.Add(slot: 0, (km - streetKm) / UsualDetour * Layout.LatticeSecondsPerKm, onLattice);
            }
        }

        loss.Minimise(values, cancellation);
        var (seconds, factor) = (terms.EdgeSeconds(values, period: 0), TimeTerms.Factors(values)[0]);
        foreach (var edge in Enumerable.Range(0, _edges.Length).Where(layout.IsOnLattice))
        {
            var detour = UsualDetour * (terms.PriorSeconds(edge) > 0 ? factor * seconds[edge] / terms.PriorSeconds(edge) : 1);
            _edges[edge] = _edges[edge] with { Km = (float)(_edges[edge].Km * Math.Clamp(detour, LeastDetour, MostDetour)) };
        }
    }

    private double KmOf(IEnumerable<int> route) => route.Sum(edge => (double)_edges[edge].Km);
}
