using System.Numerics;
using RidePricing.Cities.Routing;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Town;

/// <summary>
/// A square of uneven blocks with main roads and one-way streets. A river with two bridges runs from south to north, east of the
/// centre, and a motorway leads on east to the airport.
/// </summary>
internal sealed class TownStreets
{
    /// <summary>How many times slower a bridge is than the streets around it.</summary>
    public const float BridgeSlowness = 5;
    private const int MainRoadEvery = 4, MotorwayNodes = 4;
    private const float MotorwayStepKm = 0.9f, MarginKm = 0.5f;

    private readonly int _side;
    private readonly List<RoadEdge> _edges = [];

    public TownStreets(TownPlan plan)
    {
        var random = new RandomSource(plan.Seed, "town streets");
        _side = (int)Math.Sqrt(plan.Nodes - MotorwayNodes);
        BlockKm = Math.Clamp(20f / _side, 0.12f, 0.3f);
        SideKm = BlockKm * (_side - 1);
        Centre = new(MarginKm + (0.42f * SideKm), MarginKm + (0.5f * SideKm));
        float Along(int block) => MarginKm + (BlockKm * (block + (float)random.Uniform(-0.2, 0.2)));
        Vector2[] junctions = [.. Enumerable.Range(0, Junctions).Select(node => new Vector2(Along(node % _side), Along(node / _side)))];
        var exit = (MainRoadNear(0.25) * _side) + _side - 1;
        Places = [.. junctions, .. Enumerable.Range(1, MotorwayNodes).Select(step => junctions[exit] + new Vector2(step * MotorwayStepKm, 0))];
        for (var node = 0; node < Junctions; node++)
        {
            AddStreetsFrom(node, random);
        }

        for (var node = Junctions; node <= Airport; node++)
        {
            AddBothWays(node == Junctions ? exit : node - 1, node, node == Airport ? RoadClass.Primary : RoadClass.Motorway);
        }
    }

    public Vector2[] Places { get; }

    /// <summary>The nodes of the square, which come first.</summary>
    public int Junctions => _side * _side;

    public int Airport => Places.Length - 1;

    public float BlockKm { get; }

    public float SideKm { get; }

    public Vector2 Centre { get; }

    public Vector2 SizeKm => new(SideKm + (MotorwayNodes * MotorwayStepKm) + (2 * MarginKm), SideKm + (2 * MarginKm));

    /// <summary>The edges that cross the river.</summary>
    public List<int> Bridges { get; } = [];

    public TravelGraph Graph => new(Places, [.. _edges.Select(edge => new Link(edge.From, edge.To, edge.Km))]);

    /// <summary>What a road file would say: times at the speed limit.</summary>
    public RoadNetwork Roads(GeoArea area) => new([.. Places.Select(place => new RoadNode(area.FromKm(place)))], [.. _edges]);

    /// <summary>What only the trips show: traffic thickens towards the centre, and queues at the bridges.</summary>
    public float[] TrueSeconds() =>
        [.. _edges.Select((edge, index) => edge.Seconds * Traffic(Places[edge.From]) * (Bridges.Contains(index) ? BridgeSlowness : 1))];

    private float Traffic(Vector2 place) => 1.3f + (0.7f * MathF.Exp(-Vector2.DistanceSquared(place, Centre) / (0.08f * SideKm * SideKm)));

    private int MainRoadNear(double share) => MainRoadEvery * (int)Math.Round(share * (_side - 1) / MainRoadEvery);

    /// <summary>Every street from south to north is whole and two-way, and so is every main road, which keeps all junctions connected.</summary>
    private void AddStreetsFrom(int node, RandomSource random)
    {
        var (row, column) = Math.DivRem(node, _side);
        if (row + 1 < _side)
        {
            AddBothWays(node, node + _side, column % MainRoadEvery == 0 ? RoadClass.Primary : RoadClass.Local);
        }

        if (column == (int)(0.6 * _side))
        {
            if (row == MainRoadNear(0.25) || row == MainRoadNear(0.7))
            {
                Bridges.AddRange(_edges.Count, _edges.Count + 1);
                AddBothWays(node, node + 1, RoadClass.Primary);
            }
        }
        else if (column + 1 < _side && row % MainRoadEvery == 0)
        {
            AddBothWays(node, node + 1, RoadClass.Primary);
        }
        else if (column + 1 < _side && random.NextDouble() < 0.8)
        {
            Add(node + (row % 2), node + 1 - (row % 2), RoadClass.Local);
        }
    }

    private void AddBothWays(int one, int other, RoadClass kind)
    {
        Add(one, other, kind);
        Add(other, one, kind);
    }

    private void Add(int from, int to, RoadClass kind)
    {
        var km = Vector2.Distance(Places[from], Places[to]);
        var kmPerHour = kind switch { RoadClass.Motorway => 90, RoadClass.Primary => 50, _ => 30 };
        _edges.Add(new(from, to, km, 3600 * km / kmPerHour, kind));
    }
}
