using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Tests.Roads;

public sealed class RealRoadTests : RoadFixture
{
    [Theory]
    [InlineData("andorra.osm.pbf", "osm-pbf", 42.51f, 1.52f)]
    [InlineData("monaco.osm.pbf", "osm-pbf", 43.74f, 7.42f)]
    [InlineData("helsinki-centre.osm.pbf", "osm-pbf", 60.17f, 24.94f)]
    [InlineData("krems.osm.gz", "osm-xml", 48.41f, 15.61f)]
    [InlineData("delft.graphml", "graphml", 52.01f, 4.36f)]
    [InlineData("fleetpy-example", "tables", 48.1f, 11.64f)]
    public void A_real_file_gives_the_streets_of_its_town(string name, string format, float latitude, float longitude)
    {
        var (network, report) = Read(Prerequisite.SharedRoads(name));
        Assert.Equal((format, "© OpenStreetMap contributors"), (report.Format, report.Credit));
        Assert.True(report.Area.Contains(new(latitude, longitude)));
        Assert.InRange(report.Nodes, Math.Max(300, 3 * report.Dropped["disconnected-nodes"]), 10_000);
        Assert.InRange(report.Km / network.Edges.Sum(edge => edge.Seconds) * 3600, 15, 70);
        Assert.Equal(network.Hash, RoadFile.FromBytes(RoadFile.ToBytes(network)).Hash);
    }

    [Fact]
    public void Manhattan_reads_alike_from_its_tables_and_from_its_map()
    {
        var tables = Read(Prerequisite.SharedRoads("manhattan-edges.csv"), Prerequisite.SharedRoads("manhattan-nodes.csv")).Report;
        Assert.Equal((5789, 11_323), (tables.Nodes, tables.Edges));
        Assert.Equal((6208, 11_906), (tables.Nodes + tables.Dropped["disconnected-nodes"], tables.Edges + tables.Dropped["disconnected-edges"]));

        var map = Read(Prerequisite.SharedRoads("manhattan-2021.osm.pbf")).Report;
        Assert.All([map.Nodes / 5789.0, map.Edges / 11_323.0, map.Km / tables.Km, map.OneWayShare / 0.64], ratio => Assert.Equal(1, ratio, 0.01));
    }

    [Fact]
    public void Manhattans_streets_hold_most_of_New_Yorks_trips_and_Delfts_none()
    {
        var file = Prerequisite.SharedTrips("nyc-yellow-2015-12-01.csv.gz");
        var trips = new StudySelection().Apply(TripImporter.Import([new(file, file)], new(), cancellation: TestContext.Current.CancellationToken).Trips);
        var manhattan = Read(Prerequisite.SharedRoads("manhattan-2021.osm.pbf")).Network;
        RoadCoverage.Check(trips, manhattan);
        Assert.Equal(0.85, RoadCoverage.Share(trips, manhattan), 0.02);

        var delft = Read(Prerequisite.SharedRoads("delft.graphml")).Network;
        Assert.StartsWith("The roads lie elsewhere", Assert.Throws<InputException>(() => RoadCoverage.Check(trips, delft)).Message);
    }

    [Fact]
    public void Every_node_and_edge_of_Delft_is_accounted_for_and_its_lines_are_as_long_as_it_says()
    {
        var (network, report) = Read(Prerequisite.SharedRoads("delft.graphml"));
        Assert.Equal(2156, report.Nodes + report.Dropped["disconnected-nodes"]);
        Assert.Equal(5036, report.Edges + report.Dropped["disconnected-edges"] + report.Dropped["no-access"]);
        var drawnKm = network.Edges.Select((edge, number) =>
        {
            GeoPoint[] line = [network.Nodes[edge.From].Place, .. network.BendsOf(number), network.Nodes[edge.To].Place];
            return line.Zip(line.Skip(1), (point, next) => point.DistanceKm(next)).Sum();
        });
        Assert.Equal(1, drawnKm.Sum() / report.Km, 0.005);
    }

    [Fact]
    public void FleetPys_example_keeps_the_stops_that_only_their_own_lanes_lead_from() =>
        Assert.Equal(28, Read(Prerequisite.SharedRoads("fleetpy-example")).Network.Nodes.Count(node => node.IsStopOnly));

    [Fact]
    public void A_real_extract_that_is_cut_is_refused()
    {
        var whole = File.ReadAllBytes(Prerequisite.SharedRoads("andorra.osm.pbf"));
        Assert.All([whole.Length / 10, whole.Length / 2, whole.Length - 1], length =>
            Assert.StartsWith("cut.pbf: The file is damaged or cut short in the block at byte", Refusal(() => Read(Write("cut.pbf", whole[..length])))));
    }
}
