using RidePricing.Core.Contracts;
using RidePricing.Markets.MixedFleet;

namespace RidePricing.Tests.Markets.MixedFleet;

/// <summary>Requests that come evenly wait half a step for their first matching.</summary>
public class WaitTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(4)]
    public void With_vehicles_to_spare_a_rider_waits_half_a_step(int stepMinutes)
    {
        var totals = Play(new() { StepMinutes = stepMinutes, Requests = 6000 }, new Route(0, 0, 10, 2400));
        Assert.Equal(stepMinutes / 2.0, totals["matchWaitMinutes"], 0.1);
        Assert.Equal(totals["matchWaitMinutes"], totals["waitMinutes"]);
    }

    [Fact]
    public void A_pickup_from_next_door_adds_a_step_to_the_wait_but_not_to_the_wait_for_a_match()
    {
        // All 600 vehicles start in cell 0, and each serves its first rider there and all later ones from next door.
        var totals = Play(new() { Drivers = 600, Autonomous = 0, Requests = 2400 }, new Route(0, 1, 10, 2400));
        Assert.Equal(5, totals["matchWaitMinutes"], 0.2);
        Assert.Equal(10 * (2400 - 600) / 2400.0, totals["waitMinutes"] - totals["matchWaitMinutes"], 1e-9);
    }

    [Fact]
    public void A_rider_who_misses_a_matching_waits_a_step_more()
    {
        // The one trip is asked for five minutes into the first step. One vehicle serves the first of its two riders then, and the other next.
        var totals = Play(new() { Drivers = 1, Autonomous = 0, Requests = 2, PatientShare = 1 }, new Route(0, 0, 10, 1, LastStep: 0));
        Assert.Equal((5 + 15) / 2.0, totals["matchWaitMinutes"]);

        // One rider too many in the first step, none in the second, and a vehicle too many in the other 22.
        Assert.Equal(23 / 24.0, totals["imbalance"], 1e-9);
    }

    private static IReadOnlyDictionary<string, double> Play(MixedFleetScenario scenario, Route route)
    {
        using var agent = new FleetAgent(scenario, new RunContext(1, Towns.Of(route)));
        return Towns.Play(agent, evaluations: 1);
    }
}
