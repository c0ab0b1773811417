using System.Text;
using CsCheck;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Tests.Roads;

public sealed class RoadPropertyTests : RoadFixture
{
    private const int Places = 12;

    private static readonly Gen<Street[]> Towns = Gen.Select(
        Gen.Int[0, Places - 1], Gen.Int[1, Places - 1], OneOf("primary", "residential", "motorway"), OneOf("yes", "no", "-1"), Gen.Int[10, 90],
        (from, step, highway, oneway, kmh) => new Street(from, (from + step) % Places, highway, oneway, kmh)).Array[1, 30]
        .Select(streets => streets.DistinctBy(street => (Math.Min(street.From, street.To), Math.Max(street.From, street.To))).ToArray());

    [Fact]
    public void The_same_town_reads_the_same_in_every_format() => Towns.Seeded().Sample(
        town =>
        {
            // The spokes rule out a tie for the largest part, which each format would break by its own order of nodes.
            Street[] streets = [.. town, .. Enumerable.Range(0, Places).Select(spoke => new Street(0, Places + spoke, "primary", "no", 50))];
            var expected = Edges(Read(Folder.Write("map", MapOf(streets))));
            Assert.Equal(expected, Edges(Read(Write("map", Gzip(MapOf(streets))))));
            Assert.Equal(expected, Edges(Read(Write("map", Pbf(MapOf(streets))))));
            Assert.Equal(expected, Edges(Read(Folder.Write("map", GraphOf(streets)))));
            Assert.Equal(expected, Edges(Tables(
                "id,lat,lon\n" + string.Concat(Ends(streets).Select(id => $"{id},{Latitude(id)},{Longitude(id)}\n")),
                "u,v,highway,oneway,maxspeed\n" + string.Concat(streets.Select(s => $"{s.From},{s.To},{s.Highway},{s.Oneway},{s.Kmh}\n")))));
        },
        iter: 40,
        threads: 1);

    [Fact]
    public void The_kept_part_is_a_largest_in_which_all_reach_all_and_keeps_its_travel_times() =>
        Gen.Select(Gen.Int[0, 4].Array[Places], Gen.Select(Gen.Int[0, Places - 1], Gen.Int[0, Places - 1], Gen.Int[1, 99]).Array[10, 40]).Seeded().Sample(
            (kinds, links) =>
            {
                // A node's latitude is its number, and the first two make sure of a network.
                RoadNode[] nodes = [.. kinds.Select((kind, node) => new RoadNode(new(node, 0), kind == 0 && node > 1))];
                RoadEdge[] edges = [new(0, 1, 1, 50), new(1, 0, 1, 50), .. links.Select(link => new RoadEdge(link.Item1, link.Item2, 1, link.Item3))];
                var draft = new RoadDraft("");
                Array.ForEach(nodes, node => draft.AddNode(node));
                Array.ForEach(edges, edge => draft.AddEdge(edge.From, edge.To, edge.Km, edge.Seconds, edge.Class, []));
                var network = draft.Finish("").Network;
                List<int> all = [.. Enumerable.Range(0, Places)], kept = [.. network.Nodes.Select(node => (int)node.Place.Latitude)];
                var through = all.FindAll(node => !nodes[node].IsStopOnly);
                var (before, after) = (Seconds(nodes, edges), Seconds(network.Nodes, network.Edges));
                List<int> PartOf(int node) => all.FindAll(other => float.IsFinite(before[node][other] + before[other][node]));

                Assert.Equal(through.Max(node => PartOf(node).Count(through.Contains)), kept.Count(through.Contains));
                Assert.Equal(PartOf(kept.First(through.Contains)), kept);
                Assert.Equal(kept.SelectMany(from => kept.Select(to => before[from][to])), after.SelectMany(row => row));
            },
            iter: 2000,
            threads: 1);

    [Theory]
    [InlineData("xml")]
    [InlineData("gzip")]
    [InlineData("pbf")]
    [InlineData("graphml")]
    public void A_file_cut_anywhere_is_refused_by_name(string format)
    {
        var whole = FileOf(format);
        Assert.Equal(3, Read(Write("cut", whole)).Report.Nodes);
        for (var length = 0; length < whole.Length; length++)
        {
            Assert.Matches(length < 120 ? "^cut[:,]" : "^cut[:,].*cut short", Refusal(() => Read(Write("cut", whole[..length]))));
        }
    }

    [Theory]
    [InlineData("xml")]
    [InlineData("gzip")]
    [InlineData("pbf")]
    [InlineData("graphml")]
    public void A_changed_byte_gives_a_sound_network_or_a_refusal(string format) => Gen.Select(Gen.Int[0, 9999], Gen.Byte).Seeded().Sample(
        (place, value) =>
        {
            var bytes = FileOf(format);
            bytes[place % bytes.Length] = value;
            RoadNetwork? network = null;
            if (Record.Exception(() => network = Read(Write("changed", bytes)).Network) is { } refusal)
            {
                Assert.Contains("changed", Assert.IsAssignableFrom<InputException>(refusal).Message);
            }
            else
            {
                Assert.Equal(network!.Hash, RoadFile.FromBytes(RoadFile.ToBytes(network)).Hash);
            }
        },
        iter: 300,
        threads: 1);

    /// <summary>All quickest times, by Floyd and Warshall.</summary>
    private static float[][] Seconds(RoadNode[] nodes, RoadEdge[] edges)
    {
        List<int> all = [.. Enumerable.Range(0, nodes.Length)];
        float[][] seconds = [.. all.Select(from => all.Select(to => from == to ? 0 : float.PositiveInfinity).ToArray())];
        Array.ForEach(edges, edge => seconds[edge.From][edge.To] = Math.Min(seconds[edge.From][edge.To], edge.Seconds));
        foreach (var via in all.Where(node => !nodes[node].IsStopOnly))
        {
            all.ForEach(from => all.ForEach(to => seconds[from][to] = Math.Min(seconds[from][to], seconds[from][via] + seconds[via][to])));
        }

        return seconds;
    }

    private static byte[] FileOf(string format)
    {
        Street[] streets = [new(0, 1, "primary", "no", 50), new(1, 2, "residential", "no", 30)];
        return format switch
        {
            "gzip" => Gzip(MapOf(streets)),
            "pbf" => Pbf(MapOf(streets)),
            _ => Encoding.UTF8.GetBytes(format == "xml" ? MapOf(streets) : GraphOf(streets)),
        };
    }

    private static Gen<string> OneOf(params string[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    private static double Latitude(int id) => 48 + (id / 4 / 128.0);

    private static double Longitude(int id) => 11 + (id % 4 / 128.0);

    private static IEnumerable<int> Ends(Street[] streets) => streets.SelectMany(street => (int[])[street.From, street.To]).Distinct().Order();

    private static string MapOf(Street[] streets) => Osm([
        .. Ends(streets).Select(id => Node(id, Latitude(id), Longitude(id))),
        .. streets.Select((s, id) => Way(id, $"highway={s.Highway}|oneway={s.Oneway}|maxspeed={s.Kmh}", s.From, s.To))]);

    private static string GraphOf(Street[] streets)
    {
        var nodes = Ends(streets).Select(id => $"<node id='{id}'><data key='y'>{Latitude(id)}</data><data key='x'>{Longitude(id)}</data></node>\n");
        var edges = streets.Where(s => s.Oneway != "-1").Concat(streets.Where(s => s.Oneway != "yes").Select(s => s with { From = s.To, To = s.From }))
            .Select(s => $"<edge source='{s.From}' target='{s.To}'><data key='h'>{s.Highway}</data><data key='m'>{s.Kmh}</data></edge>\n");
        return "<graphml><key id='x' for='node' attr.name='x'/><key id='y' for='node' attr.name='y'/>"
            + "<key id='h' for='edge' attr.name='highway'/><key id='m' for='edge' attr.name='maxspeed'/>"
            + $"<graph edgedefault='directed'>{string.Concat(nodes)}{string.Concat(edges)}</graph></graphml>";
    }

    private static List<string> Edges(ImportedRoads roads)
    {
        var nodes = roads.Network.Nodes;
        return [.. roads.Network.Edges.Select(edge => $"{nodes[edge.From]} {nodes[edge.To]} {edge.Km} {edge.Seconds} {edge.Class}").Order()];
    }

    private sealed record Street(int From, int To, string Highway, string Oneway, int Kmh);
}
