using System.Numerics;

namespace RidePricing.Cities.Network;

/// <summary>Finds the nearest of some nodes, in a k-d tree that is laid out in one array. Any number of threads may ask.</summary>
internal sealed class NearestPlace
{
    private const int LeafSize = 8;
    private readonly (Vector2 Place, int Node)[] _tree;

    /// <param name="places">Those of all nodes.</param>
    /// <param name="nodes">The ones to choose from; at least one.</param>
    public NearestPlace(IReadOnlyList<Vector2> places, IEnumerable<int> nodes)
    {
        _tree = [.. nodes.Select(node => (places[node], node))];
        Arrange(_tree, axis: 0);
    }

    /// <summary>Of nodes that are equally near, the one with the lowest number.</summary>
    public (int Node, float Km) To(Vector2 point)
    {
        var best = (Square: float.PositiveInfinity, _tree[0].Node);
        Search(_tree, axis: 0, point, ref best);
        return (best.Node, MathF.Sqrt(best.Square));
    }

    private static void Arrange(Span<(Vector2 Place, int Node)> part, int axis)
    {
        if (part.Length > LeafSize)
        {
            part.Sort((one, other) => one.Place[axis].CompareTo(other.Place[axis]));
            Arrange(part[..(part.Length / 2)], 1 - axis);
            Arrange(part[((part.Length / 2) + 1)..], 1 - axis);
        }
    }

    private static void Search(ReadOnlySpan<(Vector2 Place, int Node)> part, int axis, Vector2 point, ref (float Square, int Node) best)
    {
        var middle = part.Length / 2;
        foreach (var (place, node) in part.Length <= LeafSize ? part : part.Slice(middle, 1))
        {
            var square = Vector2.DistanceSquared(place, point);
            if (square < best.Square || (square == best.Square && node < best.Node))
            {
                best = (square, node);
            }
        }

        if (part.Length > LeafSize)
        {
            var past = axis == 0 ? point.X - part[middle].Place.X : point.Y - part[middle].Place.Y;
            Search(past < 0 ? part[..middle] : part[(middle + 1)..], 1 - axis, point, ref best);
            if (past * past <= best.Square)
            {
                Search(past < 0 ? part[(middle + 1)..] : part[..middle], 1 - axis, point, ref best);
            }
        }
    }
}
