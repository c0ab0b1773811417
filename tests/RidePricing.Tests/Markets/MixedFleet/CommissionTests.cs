using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Markets.MixedFleet;

namespace RidePricing.Tests.Markets.MixedFleet;

/// <summary>
/// The centre has a few dear orders in the second step, and then a rush that pays drivers nothing. Two cells away, an airport has long trips
/// in the second step. Too low a c keeps more drivers in the centre than the rush needs, and too high a c sends too many to the airport.
/// </summary>
public class CommissionTests
{
    private const int Centre = 0;
    private static readonly int[] Seeds = [1, 2, 3];

    private static readonly MixedFleetScenario Scenario = new()
    {
        Drivers = 280,
        Autonomous = 0,
        Requests = 590,
        Window = new() { From = new(16, 0), To = new(16, 50) },
        CostPerKm = 0,
        ServiceWeight = 30,
        PatientShare = 0,
        Rationality = [0.5],
        ThresholdRule = ThresholdRule.Never,
    };

    /// <summary>Many small steps, since with large ones so few drivers swing between the centre and the airport.</summary>
    private static readonly TwoSidedSettings Settings = new()
    {
        Episodes = 150,
        UpdatesPerEpisode = 3,
        LearningRate = 0.003,
        LearningRateDecay = 0,
        Entropy = 0.2,
        OperatorHidden = [32],
        DriverHidden = [32],
        Batch = 64,
    };

    [Fact]
    public void The_learned_commission_is_near_the_best_that_a_search_finds_inside_the_range()
    {
        double[] levels = [.. Enumerable.Range(1, 8).Select(level => level / 10.0)];
        var best = levels.MaxBy(level => Seeds.Average(seed => Train(airportFare: 7, level, seed).Reward));
        Assert.InRange(best, 0.3, 0.6);
        Assert.Equal(best, Learned(airportFare: 7), 0.15);
    }

    [Fact]
    public void The_commission_is_highest_where_drivers_have_nowhere_to_go_and_low_where_they_are_keen_to_leave()
    {
        Assert.InRange(Learned(airportFare: 0), 0.75, 0.81);
        Assert.InRange(Learned(airportFare: 10), 0.09, 0.3);
    }

    private static double Learned(float airportFare) => Seeds.Average(seed => Train(airportFare, null, seed).Coefficient);

    private static (double Reward, double Coefficient) Train(float airportFare, double? fixedCoefficient, int seed)
    {
        var trips = Towns.Of(
            new Route(0, 0, Fare: 60, Count: 20, FirstStep: 1, LastStep: 1),
            new Route(0, 0, Fare: 0, Count: 270, FirstStep: 2, LastStep: 4),
            new Route(1, 1, Fare: 1, Count: 1, LastStep: 4),
            new Route(2, 2, airportFare, Count: 280, Minutes: 120, FirstStep: 1, LastStep: 1));
        using var agent = new Watched(fixedCoefficient, new RunContext(seed, trips));
        var totals = Towns.Play(agent, evaluations: 20);
        return (totals["operatorProfit"] + (Scenario.ServiceWeight * totals["driverOrders"]), agent.Coefficients.Average());
    }

    /// <summary>Notes the c of the centre's dear orders. Given a fixed c, only the drivers have anything to learn.</summary>
    private sealed class Watched(double? fixedCoefficient, RunContext run)
        : TwoSidedAgent(CommissionTests.Scenario, Settings, fixedCoefficient is null ? CommissionControl.SecondHead : CommissionControl.None, run)
    {
        public List<double> Coefficients { get; } = [];

        protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
        {
            base.Steer(episode, random, books);
            if (fixedCoefficient is { } coefficient)
            {
                Array.Fill(State.Coefficient, (float)coefficient);
            }

            if (!episode.IsTraining && State.Step == 0)
            {
                Coefficients.Add(State.Coefficient[Centre]);
            }
        }
    }
}
