using System.Numerics;
using RidePricing.Cities;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Running;

namespace RidePricing.Tests.Markets.City;

public sealed class CityTracksTests
{
    [Theory]
    [InlineData("seats: 1")]
    [InlineData("seats: 4")]
    public void A_track_keeps_to_the_streets_and_passes_each_stop_at_its_time_with_riders_aboard_in_between(string setting)
    {
        var experiment = Quick.Read($"{{ market: city, scenario: {{ window: {{ from: '17:00', to: '17:20' }}, demandScale: 0.5, {setting} }}, policies: [today] }}");
        var (spec, town) = (experiment.SpecOf(experiment.Runs[0], null), GeneratedTown.Trips);
        var rides = RideReplay.Of(spec, 0, null, null);
        var tracks = spec.Market.TrackVehicles!(spec.Trials[0], null, rides);
        Assert.Equal(rides.DistinctBy(ride => ride.Vehicle).Count(), tracks.Vehicles);
        Assert.InRange(tracks.Sample.Count, 10, 200);

        var graph = CityModel.Of(town, TravelTimes.Fitted, null, default).Graph;
        var steps = graph.Edges.Index().SelectMany(edge =>
        {
            var bends = edge.Index < town.Roads!.Edges.Length ? town.Roads.BendsOf(edge.Index).ToArray() : [];
            Vector2[] line = [graph.Places[edge.Item.From], .. bends.Select(town.Area.ToKm), graph.Places[edge.Item.To]];
            return line.Zip(line.Skip(1));
        }).ToHashSet();
        foreach (var (vehicle, points) in tracks.Sample)
        {
            var own = rides.FindAll(ride => ride.Vehicle == vehicle);
            foreach (var (seconds, place) in own.SelectMany(ride => new[] { (ride.PickupSeconds, ride.Pickup), (ride.DropoffSeconds, ride.Dropoff) }))
            {
                Assert.Contains(points, point => Math.Abs(point.Seconds - seconds) < 0.01 && Vector2.Distance(point.At, town.Area.ToKm(place)) < 0.002);
            }

            foreach (var (from, to) in points.Zip(points.Skip(1)))
            {
                var middle = (from.Seconds + to.Seconds) / 2.0;
                Assert.True(from.Seconds <= to.Seconds && (from.At == to.At || (steps.Contains((from.At, to.At)) && from.Task != VehicleTask.Waiting)));
                Assert.True(to.Seconds - from.Seconds < 0.01
                    || own.Exists(ride => ride.PickupSeconds < middle && middle < ride.DropoffSeconds) == (from.Task == VehicleTask.Carrying));
            }
        }

        // A second day follows the first in the list, and is left out.
        Assert.Equal(tracks.Sample[0].Points, spec.Market.TrackVehicles(spec.Trials[0], null, [.. rides, .. rides]).Sample[0].Points);
    }
}
