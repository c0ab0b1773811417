using RidePricing.Cities;
using RidePricing.Cities.Fitting;
using RidePricing.Core.Trips;

namespace RidePricing.Lab.Cities;

/// <summary>Lays a city's trips and its fitted speeds on hexagons, hour by hour.</summary>
internal sealed class HourlyMapper
{
    private const double FinestEdgeKm = 0.25, Coarser = 1.4;
    private const int MostCells = 2500, FewestCells = 30, TripsPerCell = 100, RoutesPerHour = 2500, MostRoutedTrips = 200_000;

    /// <summary>A day with fewer trips than this share of the busiest is a stray date, and would thin the mean.</summary>
    private const double FullDayShare = 0.1;

    private readonly TripSet _trips;
    private readonly CityModel _model;
    private readonly CancellationToken _cancellation;
    private readonly ILookup<(bool IsWeekend, int Hour), Trip> _routed;
    private readonly Dictionary<Hexagon, int> _cells = [];
    private readonly double _edgeKm = FinestEdgeKm;

    public HourlyMapper(TripSet trips, CityModel model, CancellationToken cancellation)
    {
        (_trips, _model, _cancellation) = (trips, model, cancellation);
        _routed = Sample.Side(trips, isForEvaluation: false, MostRoutedTrips).ToLookup(trip => (Periods.IsWeekend(trip.Start), trip.Start.Hour));

        // Few trips get large hexagons, or the map would show chance.
        while (!TryCover(Math.Clamp(trips.Trips.Length / TripsPerCell, FewestCells, MostCells)))
        {
            _edgeKm *= Coarser;
        }
    }

    public IReadOnlyList<HourlyMap> Maps()
    {
        var perDay = new Dictionary<int, int>();
        foreach (var trip in _trips.Trips)
        {
            perDay[trip.Day] = perDay.GetValueOrDefault(trip.Day) + 1;
        }

        var enough = FullDayShare * perDay.Values.Max();
        var kinds = perDay.Where(day => day.Value >= enough).GroupBy(day => Periods.IsWeekend(DateTime.UnixEpoch.AddDays(day.Key)), day => day.Key);
        return [.. kinds.OrderBy(days => days.Key).Select(days => MapOf(days.Key, [.. days]))];
    }

    private Hexagon HexagonAt(GeoPoint place) => Hexagon.At(_trips.Area.ToKm(place), _edgeKm);

    private bool TryCover(int mostCells)
    {
        _cancellation.ThrowIfCancellationRequested();
        _cells.Clear();
        foreach (var trip in _trips.Trips)
        {
            _cells.TryAdd(HexagonAt(trip.Pickup), _cells.Count);
            _cells.TryAdd(HexagonAt(trip.Dropoff), _cells.Count);
            if (_cells.Count > mostCells)
            {
                return false;
            }
        }

        return true;
    }

    private HourlyMap MapOf(bool isWeekend, HashSet<int> days)
    {
        int[][] Table() => [.. Enumerable.Range(0, Periods.Hours).Select(_ => new int[_cells.Count])];
        var (pickups, dropoffs) = (Table(), Table());
        foreach (var trip in _trips.Trips)
        {
            if (days.Contains(trip.Day))
            {
                pickups[trip.Start.Hour][_cells[HexagonAt(trip.Pickup)]]++;
                dropoffs[trip.Start.Hour][_cells[HexagonAt(trip.Dropoff)]]++;
            }
        }

        int[] hours = [.. Enumerable.Range(0, Periods.Hours).Where(hour => pickups[hour].Sum() > 0)];
        var cellKm2 = 1.5 * Math.Sqrt(3) * _edgeKm * _edgeKm;
        float[] Density(int[][] counts) => [.. hours.SelectMany(hour => counts[hour]).Select(count => (float)(count / cellKm2 / days.Count))];
        var speeds = Array.ConvertAll(hours, hour => SpeedsAt(hour, isWeekend));
        return new(
            isWeekend, days.Count, hours, _edgeKm, [.. _cells.OrderBy(cell => cell.Value).Select(cell => cell.Key)], Density(pickups), Density(dropoffs),
            [.. speeds.SelectMany(hour => hour.Cells)], [.. speeds.SelectMany(hour => hour.Streets)])
        {
            Busiest = Array.IndexOf(hours, hours.MaxBy(hour => pickups[hour].Sum())),
        };
    }

    /// <summary>Only where the hour's training trips drive, since elsewhere a speed is more assumed than learned.</summary>
    private (float[] Cells, byte[] Streets) SpeedsAt(int hour, bool isWeekend)
    {
        _cancellation.ThrowIfCancellationRequested();
        var (pace, graph, route) = (_model.PaceAt(hour, isWeekend), _model.Graph, new List<int>());
        var passes = new int[graph.Edges.Length];
        foreach (var trip in Sample.Thin([.. _routed[(isWeekend, hour)]], RoutesPerHour).Where(_model.Reaches))
        {
            pace.Table.Route(_model.NodeAt(trip.Pickup), _model.NodeAt(trip.Dropoff), route);
            route.ForEach(edge => passes[edge]++);
        }

        var (driven, streets) = (new (double Km, double Hours)[_cells.Count], new byte[_trips.Roads?.Edges.Length ?? 0]);
        foreach (var edge in Enumerable.Range(0, passes.Length).Where(edge => passes[edge] > 0))
        {
            var link = graph.Edges[edge];
            var (km, hours) = (pace.KmFactor * link.Km, pace.Factor * pace.Table.SecondsPerTick * pace.Table.TicksOf(edge) / 3600);
            if (_cells.TryGetValue(Hexagon.At((graph.Places[link.From] + graph.Places[link.To]) / 2, _edgeKm), out var cell))
            {
                driven[cell] = (driven[cell].Km + (passes[edge] * km), driven[cell].Hours + (passes[edge] * hours));
            }

            if (edge < streets.Length && hours > 0)
            {
                streets[edge] = (byte)Math.Clamp(Math.Round(km / hours), 1, byte.MaxValue);
            }
        }

        return (Array.ConvertAll(driven, cell => cell.Hours > 0 ? (float)(cell.Km / cell.Hours) : float.NaN), streets);
    }
}
