using System.Numerics;

namespace RidePricing.Cities.Routing;

/// <summary>
/// Orders an undirected graph by nested dissection: a small set of vertices that cuts it in two comes last, and each half
/// is ordered likewise. Cuts are found by inertial flow (Schild and Sommer), so they follow rivers and railways.
/// </summary>
internal sealed class Dissection
{
    /// <summary>Each side of a cut keeps at least this share of the vertices.</summary>
    private const double EndShare = 0.3;
    private const int SmallestPart = 4;
    private static readonly Vector2[] Directions = [new(1, 0), new(0, 1), new(1, 1), new(1, -1)];

    private readonly Vector2[] _places;
    private readonly int[][] _neighbours;
    private readonly int[] _localOf;

    private Dissection(Vector2[] places, int[][] neighbours)
    {
        (_places, _neighbours, _localOf) = (places, neighbours, new int[places.Length]);
        Array.Fill(_localOf, -1);
    }

    /// <summary>All vertices, the least important first.</summary>
    public static int[] Order(Vector2[] places, int[][] neighbours)
    {
        var dissection = new Dissection(places, neighbours);
        var order = new int[places.Length];
        var unplaced = order.Length;
        var parts = new Stack<int[]>([[.. Enumerable.Range(0, places.Length)]]);
        while (parts.TryPop(out var part))
        {
            var (cut, rest) = part.Length <= SmallestPart ? (part, []) : dissection.Split(part);
            unplaced -= cut.Length;
            cut.CopyTo(order, unplaced);
            rest.ForEach(parts.Push);
        }

        return order;
    }

    private static List<int[]> Components(int[][] neighbours, int[] cut)
    {
        var isSeen = new bool[neighbours.Length];
        Array.ForEach(cut, vertex => isSeen[vertex] = true);
        List<int[]> components = [];
        for (var first = 0; first < neighbours.Length; first++)
        {
            if (isSeen[first])
            {
                continue;
            }

            isSeen[first] = true;
            List<int> members = [first];
            for (var next = 0; next < members.Count; next++)
            {
                foreach (var neighbour in neighbours[members[next]])
                {
                    if (!isSeen[neighbour])
                    {
                        isSeen[neighbour] = true;
                        members.Add(neighbour);
                    }
                }
            }

            components.Add([.. members]);
        }

        return components;
    }

    private (int[] Cut, List<int[]> Parts) Split(int[] part)
    {
        var neighbours = Within(part);
        int[] cut = [];
        var components = Components(neighbours, cut);
        if (components.Count == 1)
        {
            cut = SmallestCut(part, neighbours);
            components = Components(neighbours, cut);
        }

        int[] Global(int[] locals) => Array.ConvertAll(locals, local => part[local]);
        return (Global(cut), components.ConvertAll(Global));
    }

    private int[] SmallestCut(int[] part, int[][] neighbours)
    {
        var flow = new VertexCut(neighbours);
        var end = Math.Max(1, (int)(EndShare * part.Length));
        int[]? best = null;
        foreach (var direction in Directions)
        {
            int[] along = [.. Enumerable.Range(0, part.Length).OrderBy(local => Vector2.Dot(_places[part[local]], direction))];
            best = flow.Between(along.AsSpan(0, end), along.AsSpan(^end), best?.Length ?? int.MaxValue) ?? best;
        }

        return best!;
    }

    /// <summary>The part as a graph of its own, numbered from 0.</summary>
    private int[][] Within(int[] part)
    {
        for (var local = 0; local < part.Length; local++)
        {
            _localOf[part[local]] = local;
        }

        var neighbours = Array.ConvertAll(part, vertex => Array.FindAll(Array.ConvertAll(_neighbours[vertex], other => _localOf[other]), local => local >= 0));
        Array.ForEach(part, vertex => _localOf[vertex] = -1);
        return neighbours;
    }
}
