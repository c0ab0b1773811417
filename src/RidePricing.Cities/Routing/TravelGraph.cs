using System.Numerics;

namespace RidePricing.Cities.Routing;

/// <summary>A directed edge.</summary>
internal readonly record struct Link(int From, int To, float Km);

/// <summary>Places and the directed edges between them, with no travel times. Every node must be reachable from every other.</summary>
internal sealed class TravelGraph
{
    private readonly bool[] _isStopOnly;

    /// <param name="places">In kilometres east and north.</param>
    /// <param name="edges">Their order is kept, so an edge's number is its index.</param>
    /// <param name="isStopOnly">The nodes at which a route may start or end, but which it may not pass through.</param>
    public TravelGraph(Vector2[] places, Link[] edges, bool[]? isStopOnly = null)
    {
        (Places, Edges, _isStopOnly) = (places, edges, isStopOnly ?? new bool[places.Length]);
        Leaving = new(places.Length, edges.Length, edge => edges[edge].From);
        Entering = new(places.Length, edges.Length, edge => edges[edge].To);
    }

    public Vector2[] Places { get; }

    public Link[] Edges { get; }

    public int NodeCount => Places.Length;

    /// <summary>Per node, the edges that leave it.</summary>
    public Buckets Leaving { get; }

    /// <summary>Per node, the edges that reach it.</summary>
    public Buckets Entering { get; }

    public bool IsStopOnly(int node) => _isStopOnly[node];
}
