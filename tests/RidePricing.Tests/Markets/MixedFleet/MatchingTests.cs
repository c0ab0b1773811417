using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Markets.MixedFleet;

namespace RidePricing.Tests.Markets.MixedFleet;

/// <summary>Cases small enough to follow by eye, on three cells in a row: 0, 1, 2.</summary>
public class MatchingTests
{
    private static readonly MixedFleetScenario Scenario = new() { Rationality = [0.5] };
    private readonly HexCity _city = Row(3);
    private readonly FleetState _state = new(Scenario, 3);

    internal static HexCity Row(int cells)
    {
        LocalTrip[] trips = [.. Enumerable.Range(0, cells).Select(cell => new Hexagon(cell, 0).Centre(Scenario.CellEdgeKm)).Select(place => new LocalTrip(0, 0, place, place, 600, 1, 10))];
        return new(Scenario, new(trips, trips));
    }

    [Fact]
    public void Orders_take_the_cells_drivers_then_its_AVs_then_drivers_next_door_then_AVs_next_door()
    {
        Place(0, drivers: 1, autonomous: 1);
        Place(1, drivers: 1, autonomous: 1);
        Place(2, drivers: 5, autonomous: 5);
        Assert.Equal([Service.DriverInCell, Service.AutonomousInCell, Service.DriverNextDoor, Service.AutonomousNextDoor, Service.None], Match(0, 0, 0, 0, 0));
        Assert.Equal([0, 0, 0, 0, 5, 5], _state.Idle);
    }

    [Fact]
    public void A_cells_own_order_comes_before_an_earlier_one_next_door()
    {
        Place(1, drivers: 0, autonomous: 1);
        Assert.Equal([Service.None, Service.AutonomousInCell], Match(0, 1));
    }

    [Fact]
    public void Between_two_cells_that_want_the_same_neighbours_driver_the_earlier_order_wins()
    {
        Place(1, drivers: 1, autonomous: 1);
        Assert.Equal([Service.DriverNextDoor, Service.AutonomousNextDoor, Service.None], Match(2, 0, 2));
    }

    [Fact]
    public void A_driver_pays_the_rate_of_the_orders_cell()
    {
        // Cell 1 has one request for four vehicles: 0.1 + 0.4 · 0.75. Cell 0 has no vehicle, so its order pays the base rate.
        Place(1, drivers: 2, autonomous: 2);
        Array.Fill(_state.Coefficient, 0.4f);
        Match(0, 1);
        Assert.Equal([2, 8], _state.Orders.Select(order => Math.Round(order.Commission, 4)));
    }

    [Theory]
    [InlineData(false, 0.25, 0.7)]
    [InlineData(false, 1, 0.1)]
    [InlineData(false, 4, 0.1)]
    [InlineData(true, 0.25, 0.1)]
    [InlineData(true, 4, 0.04)]
    [InlineData(true, double.PositiveInfinity, 0.02)]
    public void The_commission_follows_its_formula(bool isWaiver, double requestsPerVehicle, double rate) =>
        Assert.Equal(rate, (Scenario with { CommissionMode = isWaiver ? CommissionMode.Waiver : CommissionMode.Charge }).CommissionRate(0.8, requestsPerVehicle), 1e-12);

    [Theory]
    [InlineData(0.4, new[] { 0.45f, 0.4f, 0.15f }, new[] { 0.5f, 0.5f, 0 })]
    [InlineData(0.5, new[] { 0.4f, 0.45f, 0.15f }, new[] { 0, 1f, 0 })]
    [InlineData(0, new[] { 0.9f, 0, 0.1f }, new[] { 0.5f, 0, 0.5f })]
    public void A_driver_picks_evenly_among_the_moves_that_reach_the_threshold_or_else_the_likeliest(double threshold, float[] chances, float[] expected)
    {
        Moves.ApplyThreshold(chances, threshold);
        Assert.Equal(expected, chances);
    }

    [Fact]
    public void Requests_of_one_second_are_served_by_fare_and_durations_round_to_the_nearest_step()
    {
        LocalTrip Trip(int second, float minutes, float fare) => new(second, 0, default, default, 60 * minutes, 1, fare);
        LocalTrip[] trips = [Trip(5, 2, 7), Trip(5, 14, 9), Trip(4, 16, 3)];
        Assert.Equal([(3f, 2), (9f, 1), (7f, 1)], new HexCity(Scenario, new(trips, trips)).Trips.Training.Select(trip => (trip.Fare, (int)trip.Steps)));
    }

    private void Place(int cell, int drivers, int autonomous) => (_state.Idle[2 * cell], _state.Idle[(2 * cell) + 1]) = (drivers, autonomous);

    private IEnumerable<Service> Match(params short[] origins)
    {
        _state.Orders.AddRange(origins.Select(origin => new Order(new Request(0, origin, 0, 1, 20, 1), IsPatient: false)));
        new Matching(Scenario, _city).Match(_state, new RandomSource(1, "ties"));
        return _state.Orders.Select(order => order.Service);
    }
}
