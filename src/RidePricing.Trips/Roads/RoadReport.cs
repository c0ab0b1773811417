using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads;

internal sealed record ImportedRoads(RoadNetwork Network, RoadReport Report);

/// <summary>What was read from road files. Scripts read this as JSON, so its names must stay.</summary>
internal sealed record RoadReport
{
    public int Nodes { get; init; }

    /// <summary>A two-way street is two edges.</summary>
    public int Edges { get; init; }

    /// <summary>Summed over the edges.</summary>
    public double Km { get; init; }

    /// <summary>The share of the edges that have none in the opposite direction.</summary>
    public double OneWayShare { get; init; }

    /// <summary>A count per reason, the commonest first.</summary>
    public IReadOnlyDictionary<string, long> Dropped { get; init; } = new Dictionary<string, long>();

    /// <summary><c>osm-pbf</c>, <c>osm-xml</c>, <c>graphml</c> or <c>tables</c>.</summary>
    public string Format { get; init; } = "";

    public string Credit { get; init; } = "";

    /// <summary>The rectangle around the nodes.</summary>
    public GeoArea Area { get; init; } = new();

    /// <summary>Sentences on what was inferred, and on what looks wrong.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
