using System.Numerics;
using RidePricing.Cities.Routing;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Network;

/// <summary>
/// Hexagons wherever trips start, end or pass and there are no streets. Each is linked to twelve neighbours and to the streets
/// beside it. Only the trips' places are read, never their times.
/// </summary>
/// <param name="Places">Its nodes, which are numbered after the streets'.</param>
/// <param name="Edges">In pairs, one for each direction.</param>
/// <param name="SpacingKm">Between neighbours.</param>
internal sealed record Lattice(Vector2[] Places, Link[] Edges, double SpacingKm)
{
    private const double FinestSpacingKm = 0.4, Coarsening = 1.25;
    private const int MostCells = 10_000;

    /// <summary>A place that is farther than this from every street node lies beyond the road file.</summary>
    private const float StreetReachKm = 0.3f;

    /// <summary>A month's trips cross few cells that so many of them do not.</summary>
    private const int MostTripsTraced = 400_000;

    public static Lattice None { get; } = new([], [], FinestSpacingKm);

    /// <param name="trips">With their roads, if any.</param>
    /// <param name="streetPlaces">Those of the roads' nodes.</param>
    /// <param name="boarding">The street nodes at which one may board.</param>
    public static Lattice Over(TripSet trips, Vector2[] streetPlaces, int[] boarding)
    {
        var stops = boarding.Length > 0 ? new NearestPlace(streetPlaces, boarding) : null;
        bool IsBeyond(Vector2 place) => stops is null || stops.To(place).Km > StreetReachKm;
        List<(Vector2 From, Vector2 To)> lines = [];
        for (var index = 0; index < trips.Trips.Length; index += 1 + (trips.Trips.Length / MostTripsTraced))
        {
            var (from, to) = (trips.Area.ToKm(trips.Trips[index].Pickup), trips.Area.ToKm(trips.Trips[index].Dropoff));
            if (IsBeyond(from) || IsBeyond(to))
            {
                lines.Add((from, to));
            }
        }

        for (var spacing = FinestSpacingKm; lines.Count > 0; spacing *= Coarsening)
        {
            if (Cells(lines, spacing / Hexagon.Spacing(1), IsBeyond) is { } cells)
            {
                var junctions = Enumerable.Range(0, streetPlaces.Length).Where(node => !trips.Roads!.Nodes[node].IsStopOnly);
                return Linked(cells, spacing, streetPlaces, [.. junctions]);
            }
        }

        return None;
    }

    /// <summary>The cells beyond the streets that the lines touch, or null when there are too many.</summary>
    private static Hexagon[]? Cells(List<(Vector2 From, Vector2 To)> lines, double edge, Func<Vector2, bool> isBeyond)
    {
        HashSet<Hexagon> kept = [], crossed = [];
        HashSet<(Hexagon, Hexagon)> traced = [];
        foreach (var (from, to) in lines)
        {
            var (first, last) = (Hexagon.At(from, edge), Hexagon.At(to, edge));
            foreach (var (cell, end) in (ReadOnlySpan<(Hexagon, Vector2)>)[(first, from), (last, to)])
            {
                if (!kept.Contains(cell) && isBeyond(end))
                {
                    kept.Add(cell);
                }
            }

            var steps = traced.Add((first, last)) ? first.StepsTo(last) : 0;
            for (var step = 1; step < steps; step++)
            {
                var cell = Hexagon.At(Vector2.Lerp(first.Centre(edge), last.Centre(edge), (float)step / steps), edge);
                if (crossed.Add(cell) && isBeyond(cell.Centre(edge)))
                {
                    kept.Add(cell);
                }
            }

            if (kept.Count > MostCells)
            {
                return null;
            }
        }

        return [.. kept.OrderBy(cell => cell.R).ThenBy(cell => cell.Q)];
    }

    private static Lattice Linked(Hexagon[] cells, double spacing, Vector2[] streetPlaces, int[] junctions)
    {
        var edge = spacing / Hexagon.Spacing(1);
        var links = new Links([.. streetPlaces, .. cells.Select(cell => cell.Centre(edge))], streetPlaces.Length);
        var nodeOf = cells.Index().ToDictionary(cell => cell.Item, cell => streetPlaces.Length + cell.Index);
        var streets = junctions.Length > 0 ? new NearestPlace(streetPlaces, junctions) : null;
        foreach (var cell in cells)
        {
            for (var side = 0; side < Hexagon.Sides; side++)
            {
                var beside = cell.Neighbour(side);
                foreach (var other in (ReadOnlySpan<Hexagon>)[beside, beside.Neighbour((side + 1) % Hexagon.Sides)])
                {
                    if (nodeOf.TryGetValue(other, out var node))
                    {
                        links.Join(nodeOf[cell], node);
                    }
                }

                if (!nodeOf.ContainsKey(beside) && streets?.To(beside.Centre(edge)) is { Km: <= StreetReachKm } street)
                {
                    links.Join(nodeOf[cell], street.Node);
                }
            }
        }

        links.JoinIslands(junctions);
        return new(links.Places[streetPlaces.Length..], [.. links.Edges], spacing);
    }
}
