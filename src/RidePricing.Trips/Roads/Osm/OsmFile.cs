namespace RidePricing.Trips.Roads.Osm;

/// <summary>A way with a highway tag. Its lists last only until the next way is read.</summary>
internal sealed record OsmWay(long Id, IReadOnlyList<long> Nodes, IReadOnlyDictionary<string, string> Tags);

internal readonly record struct OsmNode(long Id, double Latitude, double Longitude);

/// <summary>An OpenStreetMap file, read once for its ways and once for their nodes, so that no other node is ever kept.</summary>
internal abstract class OsmFile(TripSource source)
{
    public TripSource Source => source;

    public abstract IEnumerable<OsmWay> Highways();

    public abstract IEnumerable<OsmNode> Nodes();
}
