using RidePricing.Core.Trips;
using RidePricing.Tests.Trips;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Tests.Roads;

public sealed class RoadTableTests : RoadFixture
{
    private const string UtmNodes = "node_index,pos_x,pos_y\n1,697288.23,5330811.91\n2,698288.23,5330811.91\n3,698288.23,5331811.91\n";

    [Theory]
    [InlineData("osmid,y,x\n1,0,10\n2,0,10.01", "u,v,key,length,speed_kph,oneway\n1,2,0,1200,36,False\n2,1,0,1200,36,False")]
    [InlineData("node_id,x_coord,y_coord\n1,10,0\n2,10.01,0", "link_id,from_node_id,to_node_id,directed,length,free_speed\n7,1,2,FALSE,1.2,36")]
    [InlineData("node_id,x_coord,y_coord\n1,10,0\n2,10.01,0", "from_node_id,to_node_id,directed,length,free_speed\n1,2,0,0.745645,22.3694")]
    [InlineData("Name,Latitude,Longitude\nHall,0,10\nMill,0,10.01", "From,To,Length (km),Time (min),One-way\nHall,Mill,1.2,2,no")]
    [InlineData("id;lon;lat\n1;10,00;0,00\n2;10,01;0,00", "Streets\n\nsource;target;length_km;travel_time\n1;2;1,200;120,0\n2.0;1.0;1,200;120,0")]
    [InlineData("id\tx\ty\n1\t10\t0\n2\t10.01\t0", "u,v,length_ft,maxspeed,oneway\n1,2,3937.01,22.3694 mph,")]
    [InlineData("id,x,y\n1,10,0\n2,10.01,0\n1,10,0", "u,v,length,speed,oneway\n1,2,1200,36 km/h,0")]
    public void Tables_are_read_by_their_column_names(string nodes, string edges)
    {
        var network = Tables(nodes, edges).Network;
        Assert.Equal([new(0, 10), new GeoPoint(0, 10.01f)], network.Nodes.Select(node => node.Place));
        Assert.Equal([(0, 1), (1, 0)], network.Edges.Select(edge => (edge.From, edge.To)));
        Assert.All(network.Edges, edge => Assert.Equal((1.2, 120), (Math.Round(edge.Km, 3), Math.Round(edge.Seconds, 1))));
    }

    [Fact]
    public void A_row_is_one_direction_and_its_length_comes_from_its_ends()
    {
        var report = Tables(Nodes, Ring).Report;
        Assert.Equal((3, 1, ""), (report.Edges, report.OneWayShare, report.Credit));
        Assert.Equal((2 + Math.Sqrt(2)) * SideKm, report.Km, 0.002);
    }

    [Fact]
    public void Inferred_units_missing_lengths_and_lengths_that_fit_no_unit_are_noted()
    {
        Assert.Contains("coordinates for 1 row without", Assert.Single(Tables(Nodes, "u,v,length\n1,2,1200\n2,1,NA").Report.Notes));
        Assert.Contains("read as kilometres", Assert.Single(Tables(Nodes, "u,v,length,oneway\n1,2,1.2,no").Report.Notes));
        Assert.Contains("times as long as", Assert.Single(Tables(Nodes, "u,v,length_km,oneway\n1,2,12,no").Report.Notes));
    }

    [Fact]
    public void Tags_in_a_table_count_as_they_do_on_a_map()
    {
        var (network, report) = Tables(Nodes, "u,v,highway,oneway,access\n1,2,motorway,,\n3,2,service,-1,\n3,1,\"['primary', 'trunk']\",yes,\n"
            + "2,1,footway,,\n1,3,primary,,private\n");
        Assert.Equal(
            [(0, 1, RoadClass.Motorway), (1, 2, RoadClass.Unknown), (2, 0, RoadClass.Primary)], network.Edges.Select(edge => (edge.From, edge.To, edge.Class)));
        Assert.Equal(["not-for-cars", "no-access"], report.Dropped.Keys);
        Assert.Equal("© OpenStreetMap contributors", report.Credit);
    }

    [Fact]
    public void A_line_gives_the_bends_whichever_way_it_is_drawn()
    {
        var network = Tables(Nodes, "u;v;oneway;geometry\n1;2;no;LINESTRING (10.01 0, 10.01 -0.01, 10.005 -0.01, 10 -0.01, 10 0)").Network;
        Assert.Equal([10, 10.005f, 10.01f], network.BendsOf(0).ToArray().Select(bend => bend.Longitude));
        Assert.Equal([10.01f, 10.005f, 10], network.BendsOf(1).ToArray().Select(bend => bend.Longitude));
        Assert.Equal(3 * SideKm, network.Edges[0].Km, 0.002);
    }

    [Fact]
    public void A_stop_only_node_is_kept_but_joins_nothing()
    {
        var network = Tables("id,x,y,is_stop_only\n1,10,0,False\n2,10,1,False\n3,10,2,True\n4,10,3,False", "u,v,oneway\n1,2,no\n2,3,no\n3,4,no").Network;
        Assert.Equal([false, false, true], network.Nodes.Select(node => node.IsStopOnly));
    }

    [Fact]
    public void A_table_given_twice_adds_nothing()
    {
        var report = Read(Folder.Write("n.csv", Nodes), Folder.Write("e.csv", Ring), Folder.Write("copy.csv", Ring)).Report;
        Assert.Equal((3, 3), (report.Edges, report.Dropped["duplicate"]));
    }

    [Fact]
    public void The_coordinate_system_comes_from_the_flag_a_file_beside_a_folder_or_an_archive()
    {
        Assert.Contains("nodes.csv, line 2: Node \"1\" is at x 697288.23 and y 5330811.91, which are not degrees", Refusal(() => Tables(UtmNodes, Ring)));
        var flagged = Tables(UtmNodes, Ring, "epsg:32632").Network;
        Assert.InRange(flagged.Nodes[0].Place.DistanceKm(new(48.1f, 11.65f)), 0, 0.001);

        Folder.Write("crs.info", "EPSG:32632\n");
        Folder.Write("trips.csv", "pickup_time,pickup_lat,pickup_lon\n2024-01-02 00:03,48.1,11.6");
        Folder.Write("starts.json", "[{}]");
        Assert.Equal(flagged.Hash, Tables(UtmNodes, Ring).Network.Hash);
        Assert.Equal(flagged.Hash, Read(Folder.Path).Network.Hash);
        var zip = Containers.Zip(Directory.GetFiles(Folder.Path).Select(file => ($"base/{Path.GetFileName(file)}", File.ReadAllBytes(file))));
        TripSource[] upload = [new(Write("upload", zip), "roads.zip")];
        Assert.Equal(flagged.Hash, RoadImporter.Import(upload, cancellation: TestContext.Current.CancellationToken).Network.Hash);
        Assert.NotEqual(flagged.Hash, Tables(UtmNodes, Ring, "EPSG:32633").Network.Hash);
    }

    [Theory]
    [InlineData(Nodes, "from,to\n1,2\n2,9", "edges.csv, line 3: The edge names node \"9\", which is not among the nodes.")]
    [InlineData(Nodes, "from,length\n1,2", "edges.csv, line 1: The edges lack a column for the node that they reach")]
    [InlineData(Nodes, "from,to,length\n1,2,far", "edges.csv, line 2: \"length\" is \"far\", but must be a number.")]
    [InlineData(Nodes, "from,to,length\n1,2,-5", "edges.csv, line 2: \"length\" is \"-5\", but must be 0 or more.")]
    [InlineData(Nodes, "from,to,length\n1,2,1e30", "edges.csv, line 2: The edge is 1e27 km long")]
    [InlineData(Nodes, "from,to,oneway\n1,2,maybe", "edges.csv, line 2: \"oneway\" is \"maybe\", but must be true or false.")]
    [InlineData(Nodes, "from,to,length\n1,2,1200\n2,1", "edges.csv, line 3: The row has 2 of the header's 3 fields. The file may be cut short.")]
    [InlineData(Nodes, "from,to,length\n1,2,1200,5", "edges.csv, line 2: The row does not line up with the header.")]
    [InlineData(Nodes, "from,to\n", "edges.csv: There are no edges.")]
    [InlineData(Nodes, "from,to\n1,2\n2,3", "nodes.csv, edges.csv: No street leads back to where it began, so no car could return. A row is one direction")]
    [InlineData(Nodes, Nodes, "nodes.csv, edges.csv: There are nodes but no edges.")]
    [InlineData(Ring, Ring, "nodes.csv, edges.csv: There are edges but no nodes.")]
    [InlineData("id,x\n1,10", Ring, "nodes.csv, line 1: The nodes lack a column for the latitude")]
    [InlineData("id,x,y\n1,10,", Ring, "nodes.csv, line 2: \"y\" is empty, but must be a coordinate.")]
    [InlineData("id,x,y\n1,31.2,121.5", Ring, "nodes.csv, line 2: Node \"1\" is at x 31.2 and y 121.5, but no latitude passes 90.")]
    [InlineData("id,x,y\n1,10,0\n1,11,0", Ring, "nodes.csv, line 3: Node \"1\" was given before, with other values.")]
    [InlineData("time,fare\n8:00,12", Ring, "nodes.csv: This is no table of nodes or edges.")]
    public void A_faulty_table_is_refused_with_the_file_the_line_and_the_cause(string nodes, string edges, string expected) =>
        Assert.StartsWith(expected, Refusal(() => Tables(nodes, edges)));

    [Fact]
    public void A_folder_names_the_table_that_lacks_a_column()
    {
        Folder.Write("nodes.csv", Nodes);
        Folder.Write("edges.csv", "to,length\n1,2");
        Assert.StartsWith("edges.csv, line 1: The edges lack a column for the node that they leave", Refusal(() => Read(Folder.Path)));
    }

    [Theory]
    [InlineData("EPSG:32632", "nodes.csv: The coordinates look like degrees")]
    [InlineData("EPSG:1234", "--crs: The coordinate system \"EPSG:1234\" is not known.")]
    public void A_wrong_coordinate_system_is_refused(string crs, string expected) => Assert.StartsWith(expected, Refusal(() => Tables(Nodes, Ring, crs)));

    [Fact]
    public void Too_many_nodes_are_refused() => Assert.Contains(
        "passes the limit of 300,000 nodes",
        Refusal(() => Tables("id,x,y\n" + string.Concat(Enumerable.Range(0, RoadLimits.Nodes + 1).Select(id => $"{id},10,0\n")), Ring)));

    [Fact]
    public void An_undirected_graph_is_driven_both_ways_in_its_own_coordinates()
    {
        var network = Read(Folder.Write("graph.xml", """
            <!DOCTYPE graphml SYSTEM "graphml.dtd">
            <graphml>
              <key id="a" for="node" attr.name="x"/><key id="b" for="node" attr.name="y"/><key id="c" for="graph" attr.name="crs"/>
              <key id="d" for="edge" attr.name="travel_time"><default>77</default></key>
              <graph edgedefault="undirected">
                <edge source="n1" target="n2"/>
                <node id="n1"><data key="a">697288.23</data><data key="b">5330811.91</data></node>
                <node id="n2"><data key="a">698288.23</data><data key="b">5330811.91</data></node>
                <data key="c">+proj=utm +zone=32 +ellps=WGS84 +units=m</data>
              </graph>
            </graphml>
            """)).Network;
        Assert.Equal([77, 77f], network.Edges.Select(edge => edge.Seconds));
        Assert.InRange(network.Nodes[0].Place.DistanceKm(new(48.1f, 11.65f)), 0, 0.001);
    }

    [Theory]
    [InlineData("", "The file is empty.")]
    [InlineData("{\"type\": \"FeatureCollection\"}", "This is JSON, which cannot be read. Give OpenStreetMap")]
    [InlineData("BZh91AY", "This is packed with bzip2")]
    [InlineData("<!DOCTYPE html><html><body>Not found", "This is a web page")]
    [InlineData("<gpx/>", "This is XML of the kind \"gpx\"")]
    [InlineData("<graphml><graph><node id='a'/></graph></graphml>", "The nodes have no coordinates.")]
    [InlineData("\u0001\u0002 binary", "This is not a road file.")]
    public void Another_format_is_named_whatever_the_file_is_called(string content, string expected) =>
        Assert.StartsWith($"city.osm.pbf: {expected}", Refusal(() => Read(Folder.Write("city.osm.pbf", content))));

    [Fact]
    public void Files_that_are_missing_too_large_or_of_two_formats_are_refused()
    {
        Assert.Equal("none.osm: There is no such file.", Refusal(() => Read(Folder.PathOf("none.osm"))));
        var map = Folder.Write("map.osm", Osm(Node(1, 0, 10)));
        Assert.StartsWith("e.csv: This has another format than map.osm.", Refusal(() => Read(map, Folder.Write("e.csv", Ring))));
        using (var file = File.OpenWrite(map))
        {
            file.SetLength(RoadLimits.FileBytes + 1);
        }

        Assert.StartsWith("map.osm: The roads pass the limit of 1 GB.", Refusal(() => Read(map)));
    }

    [Fact]
    public void An_import_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => RoadImporter.Import([Folder.Write("n.csv", Nodes), Folder.Write("e.csv", Ring)], cancellation: new(canceled: true)));
}
