using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads;

/// <summary>
/// A lane that leads only to or from a stop-only node lies outside the connected part, since no route passes through the stop.
/// Such lanes are found here, so that each can become one edge and the stop keeps its travel times.
/// </summary>
internal static class StopApproaches
{
    /// <summary>Approaches are short, and this keeps a large cut-off area from being searched once per stop.</summary>
    private const int MostEdgesSearched = 500;

    /// <summary>The edges of each quickest way that joins a stop to the part, or to another stop, over nodes outside the part.</summary>
    public static List<int[]> Find(IReadOnlyList<RoadNode> nodes, IReadOnlyList<RoadEdge> edges, bool[] isInPart)
    {
        int[] stops = [.. Enumerable.Range(0, nodes.Count).Where(node => nodes[node].IsStopOnly)];
        if (stops.Length == 0)
        {
            return [];
        }

        var leaving = Enumerable.Range(0, edges.Count).ToLookup(edge => edges[edge].From);
        var entering = Enumerable.Range(0, edges.Count).ToLookup(edge => edges[edge].To);
        var outward = stops.SelectMany(stop => Ways(stop, leaving, edge => edge.To)).Select(way => way.Reverse().ToArray());
        var inward = stops.SelectMany(stop => Ways(stop, entering, edge => edge.From)).Where(way => !nodes[edges[way[0]].From].IsStopOnly);
        return [.. outward.Concat(inward).Where(way => way.Length > 1).Take(RoadLimits.Edges)];

        // Dijkstra's search. A way lists its edges from the far end to the stop.
        IEnumerable<int[]> Ways(int stop, ILookup<int, int> links, Func<RoadEdge, int> beyond)
        {
            HashSet<int> settled = [];
            PriorityQueue<(int Node, int[] Way), double> pending = new([((stop, []), 0)]);
            var budget = MostEdgesSearched;
            while (pending.TryDequeue(out var step, out var seconds))
            {
                if (!settled.Add(step.Node))
                {
                    continue;
                }

                if (step.Node != stop && (isInPart[step.Node] || nodes[step.Node].IsStopOnly))
                {
                    yield return step.Way;
                    continue;
                }

                foreach (var edge in links[step.Node].TakeWhile(_ => budget-- > 0))
                {
                    pending.Enqueue((beyond(edges[edge]), [edge, .. step.Way]), seconds + edges[edge].Seconds);
                }
            }
        }
    }
}
