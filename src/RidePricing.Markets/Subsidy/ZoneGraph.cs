using System.Numerics;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Subsidy;

/// <summary>One direction of an edge.</summary>
internal readonly record struct Road(int From, int To, int Periods);

/// <summary>Zones and the roads between neighbours.</summary>
internal sealed class ZoneGraph
{
    private readonly int[] _firstRoad;

    public ZoneGraph(IReadOnlyList<string> names, IEnumerable<Road> edges)
    {
        (Names, Zones) = (names, names.Count);
        Roads = [.. edges.SelectMany(edge => new[] { edge, new Road(edge.To, edge.From, edge.Periods) }).OrderBy(road => road.From).ThenBy(road => road.To)];
        _firstRoad = new int[Zones + 1];
        Array.ForEach(Roads, road => _firstRoad[road.From + 1]++);
        for (var zone = 0; zone < Zones; zone++)
        {
            _firstRoad[zone + 1] += _firstRoad[zone];
        }

        Shares = [.. Enumerable.Range(0, Zones).Select(zone => 1.0 / Degree(zone))];
        LongestRoad = Roads.Select(road => road.Periods).DefaultIfEmpty(1).Max();
        PickupDelays = [.. Roads.SelectMany(road => Enumerable.Range(0, road.Periods - 1).Append(road.Periods)).Append(0).Distinct().Order()];
    }

    public IReadOnlyList<string> Names { get; }

    public int Zones { get; }

    /// <summary>In order of origin.</summary>
    public Road[] Roads { get; }

    /// <summary>By zone: the part of its drivers and passengers that is on each of its roads.</summary>
    public double[] Shares { get; }

    public int LongestRoad { get; }

    /// <summary>The numbers of periods that a pickup can take.</summary>
    public int[] PickupDelays { get; }

    /// <summary>The moves of all zones: for each, staying and then its roads.</summary>
    public int Moves => Roads.Length + Zones;

    /// <summary>Where the zones are drawn, when that is known.</summary>
    public Vector2[]? Positions { get; init; }

    public double? HexagonEdgeKm { get; init; }

    public static ZoneGraph Of(TownSettings town, Vector2[]? positions = null)
    {
        var index = town.Zones.Index().ToDictionary(zone => zone.Item, zone => zone.Index);
        return new(town.Zones, town.Edges.Select(edge => new Road(index[edge.From], index[edge.To], edge.Periods))) { Positions = positions };
    }

    /// <summary>The index, among the moves of all zones, of taking this road out of its zone.</summary>
    public static int MoveAlong(int road, int zone) => road + zone + 1;

    /// <summary>The roads of a zone run from its first to the next zone's first.</summary>
    public int FirstRoad(int zone) => _firstRoad[zone];

    public int FirstMove(int zone) => _firstRoad[zone] + zone;

    public int Degree(int zone) => _firstRoad[zone + 1] - _firstRoad[zone];

    /// <summary>The shortest travel time to each zone; <see cref="int.MaxValue"/> where there is no way.</summary>
    public int[] PeriodsFrom(int origin)
    {
        var periods = Enumerable.Repeat(int.MaxValue, Zones).ToArray();
        var frontier = new PriorityQueue<int, int>([(origin, 0)]);
        while (frontier.TryDequeue(out var zone, out var reached))
        {
            if (periods[zone] == int.MaxValue)
            {
                periods[zone] = reached;
                frontier.EnqueueRange(Roads[FirstRoad(zone)..FirstRoad(zone + 1)].Select(road => (road.To, reached + road.Periods)));
            }
        }

        return periods;
    }

    /// <summary>A map of the zones with nothing on it yet.</summary>
    public MapFrames ToMap(IReadOnlyList<string> frames) => HexagonEdgeKm is { } edge
        ? new(frames) { Shape = PlaceShape.Hexagon, PlaceSize = new((float)edge), Places = Positions!, PlaceNames = Names }
        : new(frames)
        {
            Shape = PlaceShape.Point,
            PlaceSize = new(0.22f * Roads.Min(road => road.Periods)),
            Places = Positions ?? LayOut(),
            PlaceNames = Names,
            Links = [.. Roads.Where(road => road.From < road.To).Select(road => new MapLink(road.From, road.To))],
        };

    /// <summary>Places the zones so that distances on the page follow travel times, by stress majorisation.</summary>
    private Vector2[] LayOut()
    {
        int[][] periods = [.. Enumerable.Range(0, Zones).Select(PeriodsFrom)];
        Vector2[] places = [.. Enumerable.Range(0, Zones).Select(zone => (1 + periods[0][zone]) * new Vector2(MathF.Cos(MathF.Tau * zone / Zones), MathF.Sin(MathF.Tau * zone / Zones)))];
        for (var step = 0; step < 200 * Zones; step++)
        {
            var (zone, pull, weight) = (step % Zones, Vector2.Zero, 0f);
            for (var other = 0; other < Zones; other++)
            {
                var apart = places[zone] - places[other];
                float wanted = periods[zone][other];
                if (apart != Vector2.Zero)
                {
                    pull += (places[other] + (wanted * Vector2.Normalize(apart))) / (wanted * wanted);
                    weight += 1 / (wanted * wanted);
                }
            }

            places[zone] = pull / weight;
        }

        return places;
    }
}
