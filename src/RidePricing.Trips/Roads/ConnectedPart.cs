using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads;

/// <summary>Finds the largest part of a network in which every node can be reached from every other.</summary>
internal static class ConnectedPart
{
    /// <summary>Whether each node belongs to it. A stop-only node joins nothing, and belongs when edges lead to it from the part and back.</summary>
    public static bool[] Largest(IReadOnlyList<RoadNode> nodes, IReadOnlyList<RoadEdge> edges)
    {
        List<RoadEdge> through = [.. edges.Where(edge => !nodes[edge.From].IsStopOnly && !nodes[edge.To].IsStopOnly)];
        var forward = through.ToLookup(edge => edge.From, edge => edge.To);
        var backward = through.ToLookup(edge => edge.To, edge => edge.From);

        // Kosaraju: searches against the edges, begun in the reverse of the order in which searches along them finish, each find one part.
        var starts = Enumerable.Range(0, nodes.Count).Where(node => !nodes[node].IsStopOnly);
        var isSeen = new bool[nodes.Count];
        List<int> finished = [.. starts.SelectMany(start => Search(start, forward, isSeen))];
        finished.Reverse();
        Array.Clear(isSeen);
        var largest = finished.Select(start => Search(start, backward, isSeen)).MaxBy(part => part.Count) ?? [];

        var isInside = new bool[nodes.Count];
        largest.ForEach(node => isInside[node] = true);
        var reached = edges.Where(edge => isInside[edge.From] && nodes[edge.To].IsStopOnly).Select(edge => edge.To);
        var left = edges.Where(edge => isInside[edge.To] && nodes[edge.From].IsStopOnly).Select(edge => edge.From);
        reached.Intersect(left).ToList().ForEach(stop => isInside[stop] = true);
        return isInside;
    }

    /// <summary>The new nodes of a depth-first search, as it finishes with them. A city is too deep for recursion.</summary>
    private static List<int> Search(int start, ILookup<int, int> neighbours, bool[] isSeen)
    {
        List<int> finished = [];
        Stack<(int Node, bool IsFinished)> pending = new([(start, false)]);
        while (pending.TryPop(out var step))
        {
            if (step.IsFinished)
            {
                finished.Add(step.Node);
            }
            else if (!isSeen[step.Node])
            {
                isSeen[step.Node] = true;
                pending.Push((step.Node, true));
                foreach (var next in neighbours[step.Node])
                {
                    pending.Push((next, false));
                }
            }
        }

        return finished;
    }
}
