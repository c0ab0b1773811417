using System.Numerics;

namespace RidePricing.Core.Trips;

/// <summary>The hexagons that a market plays on, numbered from 0.</summary>
internal sealed class HexagonCells(IReadOnlyList<Hexagon> all, double edgeKm)
{
    public const int None = -1;

    private readonly Dictionary<Hexagon, int> _numbers = all.Index().ToDictionary(cell => cell.Item, cell => cell.Index);

    public IReadOnlyList<Hexagon> All => all;

    public IEnumerable<Vector2> Centres => all.Select(cell => cell.Centre(edgeKm));

    /// <summary>The cells with the most pickups and drop-offs, the busiest first.</summary>
    public static HexagonCells Busiest(LocalTrip[] trips, double edgeKm, int count)
    {
        var ends = trips.SelectMany(trip => new[] { trip.Pickup, trip.Dropoff }).CountBy(end => Hexagon.At(end, edgeKm));
        var ranked = ends.OrderByDescending(cell => cell.Value).ThenBy(cell => cell.Key.R).ThenBy(cell => cell.Key.Q);
        return new([.. ranked.Take(count).Select(cell => cell.Key)], edgeKm);
    }

    /// <summary><see cref="None"/> for a hexagon that is not among them.</summary>
    public int NumberOf(Hexagon cell) => _numbers.GetValueOrDefault(cell, None);

    /// <summary>The cells of a trip's ends, or null when either lies outside.</summary>
    public (int From, int To)? EndsOf(in LocalTrip trip) =>
        (NumberOf(Hexagon.At(trip.Pickup, edgeKm)), NumberOf(Hexagon.At(trip.Dropoff, edgeKm))) is ( >= 0, >= 0) and var ends ? ends : null;
}
