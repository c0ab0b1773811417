using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Markets.MixedFleet;

namespace RidePricing.Tests.Markets.MixedFleet;

public class PublishedFleetTests
{
    private static readonly TwoSidedSettings Small = new()
    {
        Variant = LearnerVariant.Published,
        Episodes = 10,
        OperatorHidden = [32],
        DriverHidden = [32],
        LearningRate = 0.01,
        Published = new() { UpdatesPerEpisode = 20, DriverCriticHidden = [32] },
    };

    [Fact]
    public void Drivers_learn_to_drive_two_cells_back_to_the_riders()
    {
        // A driver who heads straight back serves in steps 0, 3, 7, 11, 15, 19 and 23: two moves, a pickup from next door and the trip.
        var totals = Play(new() { Drivers = 30, Autonomous = 0, Requests = 2400 }, CommissionControl.None, tripsEndIn: 3);
        Assert.InRange(totals["driverOrders"] / 30, 5.9, 7);
    }

    [Theory]
    [InlineData(nameof(CommissionControl.SecondHead))]
    [InlineData(nameof(CommissionControl.SecondNetwork))]
    [InlineData(nameof(CommissionControl.None))]
    public void The_operator_learns_to_send_its_vehicle_back_to_the_riders(string control)
    {
        // Sent back at once, it serves in steps 0, 2, 5, …, 23. Moving at random it serves about 7 times, and staying once.
        var totals = Play(new() { Drivers = 0, Autonomous = 1, Requests = 2400 }, Enum.Parse<CommissionControl>(control), tripsEndIn: 2);
        Assert.InRange(totals["autonomousOrders"], 8.3, 9);
    }

    [Fact]
    public void A_lone_drivers_tuples_join_up_and_their_rewards_add_up_to_the_earnings()
    {
        var scenario = new MixedFleetScenario { Drivers = 1, Autonomous = 0, Requests = 30, Rationality = [0.5] };
        var trips = Towns.Of(new Route(0, 2, 20, 23, FirstStep: 1), new Route(2, 1, 9, 23, Minutes: 20, FirstStep: 1));
        using var agent = new Wanderer(scenario, new RunContext(1, trips));
        var totals = Towns.Play(agent, evaluations: 1);
        var steps = agent.Follow();
        Assert.InRange(totals["driverOrders"], 3, 23);
        Assert.Equal(totals["driverEarnings"], steps.Sum(step => step.Reward), 1e-3);
        Assert.All(steps.Zip(steps.Skip(1)), pair => Assert.Equal((pair.First.NextStep, pair.First.NextCell), (pair.Second.Step, pair.Second.Cell)));
    }

    [Fact]
    public void The_small_batch_lasts_ten_episodes() => Assert.Equal((256, 512), (Small.Published.BatchAfter(9), Small.Published.BatchAfter(10)));

    [Theory]
    [InlineData("published", "traceDecay", "0.5")]
    [InlineData("published", "updatesPerEpisode", "100")]
    [InlineData("improved", "published", "{ batch: 64 }")]
    public void A_setting_that_the_variant_would_ignore_is_refused(string variant, string key, string value) =>
        Assert.Contains($"policies[0].{key}", Quick.Refusal($"{{ market: mixed-fleet, policies: [{{ algorithm: ma, variant: {variant}, {key}: {value} }}] }}"));

    /// <summary>The riders all start in cell 0. One more trip makes the cells between part of the town.</summary>
    private static IReadOnlyDictionary<string, double> Play(MixedFleetScenario scenario, CommissionControl control, int tripsEndIn)
    {
        var trips = Towns.Of(new Route(0, tripsEndIn, Fare: 30, Count: 2400), new Route(1, 2, Fare: 30, Count: 1, FirstStep: 23));
        using var agent = new PublishedAgent(scenario, Small, control, new RunContext(1, trips));
        return Towns.Play(agent, evaluations: 10);
    }

    /// <summary>Moves drivers at random under a dynamic commission.</summary>
    private sealed class Wanderer : FleetAgent
    {
        private readonly Experience _experience;
        private readonly DriverPaths _paths;

        public Wanderer(MixedFleetScenario scenario, RunContext run)
            : base(scenario, run) => (_experience, _paths) = (new(scenario, City.Cells), new(scenario, discount: 1, City, RelocationCost));

        public List<DriverStep> Follow()
        {
            _paths.Follow(_experience, Run.Random("lots"));
            return _experience.DriverSteps;
        }

        protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
        {
            for (var cell = 0; cell < City.Cells && State.Step < Scenario.Steps - 1; cell++)
            {
                float[] shares = [.. City.Destinations(cell).ToArray().Select(to => to == HexCity.NoCell ? 0f : 1)];
                Moves.Split(State.IdleOf(cell, 0), shares, random, State.RelocationsOf(cell, 0));
                State.Coefficient[cell] = 0.5f;
            }

            _experience.Note(State);
            _paths.Note(State);
        }
    }
}
