using System.Numerics;
using RidePricing.Cities.Routing;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Network;

/// <summary>A city's graph before any fit: the road file's nodes and edges under their own numbers, and then the lattice's.</summary>
internal sealed class Layout
{
    /// <summary>Assumed on the lattice until trips say otherwise.</summary>
    public const float LatticeSecondsPerKm = 3600f / 25;

    /// <summary>Keeps a link to a far-off place within what a table can hold.</summary>
    private const float LongestPriorSeconds = 3600;

    private readonly GeoArea _area;
    private readonly RoadNode[] _streetNodes;
    private readonly RoadEdge[] _streets;
    private readonly NearestPlace _boarding;

    public Layout(TripSet trips, bool withLattice)
    {
        (_area, _streetNodes, _streets) = (trips.Area, trips.Roads?.Nodes ?? [], trips.Roads?.Edges ?? []);
        Vector2[] places = [.. _streetNodes.Select(node => _area.ToKm(node.Place))];
        var boarding = OffMotorways();
        var lattice = withLattice ? Lattice.Over(trips, places, boarding) : Lattice.None;
        Graph = new(
            [.. places, .. lattice.Places],
            [.. _streets.Select(street => new Link(street.From, street.To, street.Km)), .. lattice.Edges],
            [.. _streetNodes.Select(node => node.IsStopOnly), .. new bool[lattice.Places.Length]]);
        PriorSeconds =
        [
            .. _streets.Select(street => street.Seconds),
            .. lattice.Edges.Select(edge => Math.Min(LongestPriorSeconds, LatticeSecondsPerKm * edge.Km)),
        ];
        LatticeSpacingKm = lattice.SpacingKm;
        _boarding = new(Graph.Places, [.. boarding, .. Enumerable.Range(places.Length, lattice.Places.Length)]);
    }

    public TravelGraph Graph { get; }

    /// <summary>Per edge, its time before any trip is seen.</summary>
    public float[] PriorSeconds { get; }

    public int StreetNodes => _streetNodes.Length;

    public double LatticeSpacingKm { get; }

    public bool IsOnLattice(int edge) => edge >= _streets.Length;

    /// <summary>A street's class; null on the lattice.</summary>
    public RoadClass? ClassOf(int edge) => IsOnLattice(edge) ? null : _streets[edge].Class;

    /// <summary>The nearest node at which one may board, and how far off it is.</summary>
    public (int Node, float Km) Nearest(GeoPoint point) => _boarding.To(_area.ToKm(point));

    public GeoPoint PlaceOf(int node) => node < StreetNodes ? _streetNodes[node].Place : _area.FromKm(Graph.Places[node]);

    /// <summary>The street nodes that some other road than a motorway touches, or all when there is no such road.</summary>
    private int[] OffMotorways()
    {
        int[] nodes = [.. _streets.Where(street => street.Class != RoadClass.Motorway).SelectMany(street => new[] { street.From, street.To }).Distinct()];
        return nodes.Length > 0 ? nodes : [.. Enumerable.Range(0, StreetNodes)];
    }
}
