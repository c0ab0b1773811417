using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RidePricing.Cities.Routing;

/// <summary>For every vertex of a hierarchy, the ticks up to each of its ancestors and down from each. A query adds two such labels.</summary>
internal sealed class HubLabels(Hierarchy hierarchy)
{
    public const int Unreachable = ushort.MaxValue;
    private const int Lanes = 16;

    // The spare lanes let a vector be read past the last label's end.
    private readonly ushort[] _up = new ushort[hierarchy.LabelStart(hierarchy.VertexCount) + Lanes];
    private readonly ushort[] _down = new ushort[hierarchy.LabelStart(hierarchy.VertexCount) + Lanes];

    public void Fill(ReadOnlySpan<int> edgeTicks)
    {
        var arcs = WeighArcs(edgeTicks);
        Array.Fill(_up, ushort.MaxValue);
        Array.Fill(_down, ushort.MaxValue);
        for (var vertex = 0; vertex < hierarchy.VertexCount; vertex++)
        {
            var label = hierarchy.LabelStart(vertex);
            for (var arc = hierarchy.FirstArc(vertex); arc < hierarchy.FirstArc(vertex + 1); arc++)
            {
                var head = hierarchy.ArcHeads[arc];
                var (source, length) = (hierarchy.LabelStart(head), hierarchy.Depths[head] + 1);
                Relax(_up, label, source, length, arcs[arc].Up);
                Relax(_down, label, source, length, arcs[arc].Down);
            }

            _up[label + hierarchy.Depths[vertex]] = 0;
            _down[label + hierarchy.Depths[vertex]] = 0;
        }
    }

    /// <summary>The ticks between two different vertices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Between(int from, int to)
    {
        var hubs = hierarchy.CommonAncestors(from, to);
        ref var up = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_up), hierarchy.LabelStart(from));
        ref var down = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_down), hierarchy.LabelStart(to));
        var whole = (nuint)(hubs - (hubs % Lanes));
        var least = Vector256.AddSaturate(Vector256.LoadUnsafe(ref up, whole), Vector256.LoadUnsafe(ref down, whole)) | LanesFrom(hubs % Lanes);
        for (nuint hub = 0; hub < whole; hub += Lanes)
        {
            least = Vector256.Min(least, Vector256.AddSaturate(Vector256.LoadUnsafe(ref up, hub), Vector256.LoadUnsafe(ref down, hub)));
        }

        return Smallest(Vector128.Min(least.GetLower(), least.GetUpper()));
    }

    private static int Smallest(Vector128<ushort> values)
    {
        if (Sse41.IsSupported)
        {
            return Sse41.MinHorizontal(values).ToScalar();
        }

        var smallest = values[0];
        for (var lane = 1; lane < Vector128<ushort>.Count; lane++)
        {
            smallest = Math.Min(smallest, values[lane]);
        }

        return smallest;
    }

    /// <summary>Unreachable in this lane and those after it, and zero before.</summary>
    private static Vector256<ushort> LanesFrom(int lane) => Vector256.GreaterThanOrEqual(Vector256<ushort>.Indices, Vector256.Create((ushort)lane));

    /// <summary>Lowers a label to an ancestor's plus the way there.</summary>
    private static void Relax(ushort[] labels, int target, int source, int length, int ticks)
    {
        if (ticks >= Unreachable)
        {
            return;
        }

        ref var all = ref MemoryMarshal.GetArrayDataReference(labels);
        var way = Vector256.Create((ushort)ticks);
        for (var hub = 0; hub < length; hub += Lanes)
        {
            var through = Vector256.AddSaturate(Vector256.LoadUnsafe(ref all, (nuint)(source + hub)), way) | LanesFrom(Math.Min(Lanes, length - hub));
            Vector256.Min(Vector256.LoadUnsafe(ref all, (nuint)(target + hub)), through).StoreUnsafe(ref all, (nuint)(target + hub));
        }
    }

    /// <summary>Each arc's ticks in both directions: those of its own edge, or of the quickest way round through a vertex below.</summary>
    private (int Up, int Down)[] WeighArcs(ReadOnlySpan<int> edgeTicks)
    {
        var arcs = new (int Up, int Down)[hierarchy.ArcHeads.Length];
        Array.Fill(arcs, (Unreachable, Unreachable));
        for (var edge = 0; edge < edgeTicks.Length; edge++)
        {
            var link = hierarchy.Graph.Edges[edge];
            var (from, to) = (hierarchy.Departure[link.From], hierarchy.Arrival[link.To]);
            if (from != to)
            {
                ref var arc = ref arcs[hierarchy.ArcBetween(from, to)];
                ref var ticks = ref from > to ? ref arc.Up : ref arc.Down;
                ticks = Math.Min(ticks, edgeTicks[edge]);
            }
        }

        var (heads, arcTo) = (hierarchy.ArcHeads, new int[hierarchy.VertexCount]);
        for (var vertex = hierarchy.VertexCount - 1; vertex >= 0; vertex--)
        {
            for (var arc = hierarchy.FirstArc(vertex); arc < hierarchy.FirstArc(vertex + 1); arc++)
            {
                arcTo[heads[arc]] = arc;
            }

            foreach (var fromBelow in hierarchy.ArcsFromBelow[vertex])
            {
                var (rise, fall) = arcs[fromBelow];
                var end = hierarchy.FirstArc(hierarchy.ArcTails[fromBelow] + 1);
                for (var onward = fromBelow + 1; onward < end; onward++)
                {
                    ref var direct = ref arcs[arcTo[heads[onward]]];
                    direct.Up = Math.Min(direct.Up, fall + arcs[onward].Up);
                    direct.Down = Math.Min(direct.Down, arcs[onward].Down + rise);
                }
            }
        }

        return arcs;
    }
}
