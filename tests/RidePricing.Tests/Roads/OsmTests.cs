using RidePricing.Core.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Tests.Roads;

public sealed class OsmTests : RoadFixture
{
    private static readonly string[] Square = [Node(1, 0, 10), Node(2, 0, 10.01), Node(3, 0.01, 10.01), Node(4, 0.01, 10)];

    [Theory]
    [InlineData("highway=primary", true, true)]
    [InlineData("highway=primary|oneway=yes", true, false)]
    [InlineData("highway=primary|oneway=1", true, false)]
    [InlineData("highway=primary|oneway=-1", false, true)]
    [InlineData("highway=primary|oneway=alternating", true, true)]
    [InlineData("highway=primary|junction=roundabout", true, false)]
    [InlineData("highway=primary|junction=roundabout|oneway=-1", false, true)]
    [InlineData("highway=motorway", true, false)]
    [InlineData("highway=motorway_link", true, false)]
    [InlineData("highway=motorway_link|oneway=no", true, true)]
    [InlineData("highway=primary|access=destination", true, true)]
    [InlineData("highway=primary|access=no|motorcar=yes", true, true)]
    [InlineData("highway=primary|motor_vehicle=delivery;destination", true, true)]
    public void Tags_decide_which_ways_a_street_is_driven(string tags, bool isForward, bool isBackward)
    {
        var edges = Direct(WithShortcut(tags));
        Assert.Equal((isForward, isBackward), (edges.Any(edge => edge.From == 0), edges.Any(edge => edge.From == 1)));
    }

    [Theory]
    [InlineData("highway=footway", "not-for-cars")]
    [InlineData("highway=service", "not-for-cars")]
    [InlineData("highway=residential|area=yes", "not-for-cars")]
    [InlineData("highway=primary|access=private", "no-access")]
    [InlineData("highway=primary|access=yes|motor_vehicle=no", "no-access")]
    [InlineData("highway=primary|vehicle=agricultural; forestry", "no-access")]
    [InlineData("highway=primary|oneway=reversible", "reversible")]
    public void A_way_that_cars_cannot_use_is_dropped_with_its_reason(string tags, string reason)
    {
        var roads = WithShortcut(tags);
        Assert.Empty(Direct(roads));
        Assert.Equal(new(reason, 1), Assert.Single(roads.Report.Dropped));
    }

    [Theory]
    [InlineData("maxspeed=60", 60, 60)]
    [InlineData("maxspeed=25 mph", 40.23, 40.23)]
    [InlineData("maxspeed=30;50", 40, 40)]
    [InlineData("maxspeed=DE:zone30", 30, 30)]
    [InlineData("maxspeed=walk", 7, 7)]
    [InlineData("maxspeed=none", 50, 50)]
    [InlineData("maxspeed=0", 50, 50)]
    [InlineData("maxspeed=60|maxspeed:backward=20", 60, 20)]
    public void An_edge_takes_the_time_of_its_limit_or_else_of_its_class(string tags, double forwardKmh, double backwardKmh)
    {
        var speeds = Direct(WithShortcut($"highway=primary|{tags}")).Select(edge => Math.Round(edge.Km / edge.Seconds * 3600.0, 2));
        Assert.Equal([forwardKmh, backwardKmh], speeds);
    }

    [Fact]
    public void A_ramp_counts_as_motorway() => Assert.Equal(RoadClass.Motorway, Assert.Single(Direct(WithShortcut("highway=motorway_link"))).Class);

    [Fact]
    public void Points_between_junctions_become_bends_in_the_direction_of_travel()
    {
        var (network, report) = Map(Way(1, "highway=residential", 1, 2, 2, 3, 4), Way(2, "highway=footway", 2, 4));
        Assert.Equal((2, 2, 0), (report.Nodes, report.Edges, report.OneWayShare));
        Assert.Equal(6 * SideKm, report.Km, 0.002);
        Assert.Equal([new(0, 10.01f), new GeoPoint(0.01f, 10.01f)], network.BendsOf(0).ToArray());
        Assert.Equal([new(0.01f, 10.01f), new GeoPoint(0, 10.01f)], network.BendsOf(1).ToArray());
        Assert.Equal("© OpenStreetMap contributors", network.Credit);
    }

    [Fact]
    public void A_street_is_cut_where_another_meets_it() =>
        Assert.Equal(4, Map(Way(1, "highway=residential", 1, 2, 3), Way(2, "highway=residential", 2, 4)).Report.Nodes);

    [Fact]
    public void A_closed_roundabout_can_be_driven_round()
    {
        var report = Map(Way(1, "highway=primary|junction=roundabout", 1, 2, 3, 4, 1)).Report;
        Assert.Equal((2, 2), (report.Nodes, report.Edges));
        Assert.Equal(4 * SideKm, report.Km, 0.002);
    }

    [Fact]
    public void A_street_that_runs_off_the_map_keeps_what_lies_on_it()
    {
        var report = Map(Way(1, "highway=residential", 98, 1, 2, 3, 99, 4)).Report;
        Assert.Equal(4 * SideKm, report.Km, 0.002);
        Assert.Equal(new("missing-nodes", 1), Assert.Single(report.Dropped));
    }

    [Fact]
    public void Extracts_that_overlap_join_into_one_network()
    {
        var shared = Way(2, "highway=residential", 2, 3);
        var west = Folder.Write("west.osm", Osm([.. Square[..3], Way(1, "highway=residential", 1, 2), shared]));
        var east = Write("east.pbf", Pbf(Osm([.. Square[1..], shared, Way(3, "highway=residential", 3, 4)])));
        var report = Read(west, east).Report;
        Assert.Equal((4, 6, 1), (report.Nodes, report.Edges, report.Dropped["duplicate"]));
    }

    [Fact]
    public void What_an_editor_deleted_is_left_out() =>
        Assert.Equal(2, Map(Way(1, "highway=primary", 1, 2), Way(2, "highway=primary", 2, 3).Replace("<way", "<way action='delete'")).Report.Nodes);

    [Fact]
    public void Places_may_stand_within_the_ways()
    {
        var way = "<way id='1'><nd ref='1' lat='0' lon='10'/><nd ref='2' lat='0' lon='10.01'/><tag k='highway' v='primary'/></way>";
        Assert.Equal(2 * SideKm, Read(Folder.Write("export", Osm(way))).Report.Km, 0.002);
    }

    [Theory]
    [InlineData("", "map.osm: There are no streets in this map.")]
    [InlineData("<way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='path'/></way>", "map.osm: There are no streets that cars may use.")]
    [InlineData("<way id='1'><nd ref='8'/><nd ref='9'/><tag k='highway' v='primary'/></way>", "map.osm: The map has streets but none of their nodes.")]
    [InlineData("<way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='motorway'/></way>", "map.osm: No street leads back")]
    [InlineData("<way id='1'><nd ref='one'/></way>", "map.osm, line 7: The \"ref\" of <nd> is \"one\", but must be a whole number.")]
    [InlineData("<remark> runtime error: Query timed out </remark>", "map.osm, line 7: The download was cut short by its server")]
    public void A_map_that_gives_no_network_is_refused_with_the_cause(string element, string expected) =>
        Assert.StartsWith(expected, Refusal(() => Map(element)));

    [Fact]
    public void An_entity_is_never_resolved()
    {
        var kind = new Uri(Folder.Write("kind.txt", "primary"));
        foreach (var entity in (string[])["'primary'", $"SYSTEM '{kind}'"])
        {
            var map = Osm([.. Square, Way(1, "highway=&kind;", 1, 2)]).Replace("<osm ", $"<!DOCTYPE osm [<!ENTITY kind {entity}>]><osm ");
            Assert.Contains("undeclared entity", Refusal(() => Read(Folder.Write("map.osm", map))));
        }
    }

    [Fact]
    public void An_endless_element_is_refused() => Assert.Equal(
        "map.gz: An element passes the limit of 16 MB.", Refusal(() => Read(Write("map.gz", Gzip(Osm($"<node id='{new string('1', 17 << 20)}'/>"))))));

    [Fact]
    public void Too_many_junctions_are_refused_before_the_file_ends()
    {
        var ways = Enumerable.Range(0, (RoadLimits.Nodes / 2) + 2).Select(way => Way(way, "highway=road", 2 * way, (2 * way) + 1));
        Assert.Contains("passes the limit of 300,000 nodes", Refusal(() => Read(Folder.Write("map.osm", Osm(ways.Append("<cut"))))));
    }

    /// <summary>A street from node 1 to node 2, beside a two-way detour that keeps both connected.</summary>
    private ImportedRoads WithShortcut(string tags) => Map(Way(1, "highway=residential", 1, 4, 3, 2), Way(2, tags, 1, 2));

    private static RoadEdge[] Direct(ImportedRoads roads) => Array.FindAll(roads.Network.Edges, edge => edge.Km < 2 * SideKm);

    private ImportedRoads Map(params string[] ways) => Read(Folder.Write("map.osm", Osm([.. Square, .. ways])));
}
