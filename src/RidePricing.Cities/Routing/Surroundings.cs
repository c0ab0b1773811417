using System.Runtime.CompilerServices;

namespace RidePricing.Cities.Routing;

/// <summary>The quickest way from a node to the one in question.</summary>
internal readonly record struct Approach(int Node, ushort Ticks, ushort Metres);

/// <summary>
/// For each node, the other nodes in the order of how soon they reach it: a backward Dijkstra search, kept as far as anyone
/// has needed it. Threads that race to lengthen a list find the same one.
/// </summary>
internal sealed class Surroundings(TravelGraph graph, int[] edgeTicks)
{
    private const int FirstLength = 48, Growth = 3;

    /// <summary>About 100 MB. Beyond it, long searches are repeated rather than kept.</summary>
    private const long MaxKept = 12_000_000;

    [ThreadStatic]
    private static Search? _search;

    private readonly Approach[]?[] _known = new Approach[graph.NodeCount][];
    private long _kept;

    /// <summary>Every node once, beginning with this one.</summary>
    public Enumerator Of(int node) => new(this, node, _known[node] ?? []);

    /// <summary>Some of the nodes that follow the nearest so many; none once those are all. A hot loop runs faster over these than over <see cref="Of"/>.</summary>
    public ReadOnlySpan<Approach> After(int node, int count)
    {
        var list = _known[node] is { } known && known.Length > count ? known : Lengthen(node, count);
        return list.AsSpan(Math.Min(count, list.Length));
    }

    private Approach[] Lengthen(int node, int known)
    {
        if (known == graph.NodeCount)
        {
            return [];
        }

        var longer = (_search ??= new()).Nearest(graph, edgeTicks, node, Math.Max(FirstLength, Growth * known));
        if (known == 0 || Interlocked.Add(ref _kept, longer.Length - known) <= MaxKept)
        {
            _known[node] = longer;
        }

        return longer;
    }

    internal struct Enumerator(Surroundings owner, int node, Approach[] list)
    {
        private Approach[] _list = list;
        private int _index = -1;

        public readonly Approach Current => _list[_index];

        public readonly Enumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext() => ++_index < _list.Length || _index < (_list = owner.Lengthen(node, _index)).Length;
    }

    private sealed class Search
    {
        private readonly PriorityQueue<int, (int Ticks, int Node)> _open = new();
        private (int Round, int Ticks, float Km)[] _best = [];
        private int _round;

        public Approach[] Nearest(TravelGraph graph, int[] edgeTicks, int target, int count)
        {
            if (_best.Length < graph.NodeCount)
            {
                _best = new (int, int, float)[graph.NodeCount];
            }

            var (nearest, found) = (new Approach[Math.Min(count, graph.NodeCount)], 0);
            _best[target] = (++_round, 0, 0);
            _open.Clear();
            _open.Enqueue(target, (0, target));
            while (found < nearest.Length && _open.TryDequeue(out var node, out var queued))
            {
                var (_, ticks, km) = _best[node];
                if (queued.Ticks > ticks)
                {
                    continue;
                }

                nearest[found++] = new(node, (ushort)ticks, ushort.CreateSaturating(MathF.Round(1000 * km)));
                foreach (var edge in node == target || !graph.IsStopOnly(node) ? graph.Entering[node] : [])
                {
                    var (link, through) = (graph.Edges[edge], ticks + edgeTicks[edge]);
                    if (_best[link.From].Round != _round || through < _best[link.From].Ticks)
                    {
                        _best[link.From] = (_round, through, km + link.Km);
                        _open.Enqueue(link.From, (through, link.From));
                    }
                }
            }

            return nearest;
        }
    }
}
