using RidePricing.Cities;
using RidePricing.Core.Statistics;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Results;

namespace RidePricing.Tests.Markets.City;

/// <summary>Many data sets of ten days are cut from one long history of a small town. The truth is the mean of what its long stretches give.</summary>
public sealed class CoverageTests
{
    private const int Trials = 120, DaysPerTrial = 10, DaysPerStretch = 60;

    private const string Study = """
        market: city
        scenario: { window: { from: '17:00', to: '17:30' }, warmUpMinutes: 15, travel: given }
        policies: [today, { algorithm: formula, rules: { price: 1.3 } }]
        seeds: 5
        """;

    private static readonly string[] Metrics = ["served", "waitMinutes", "driverPayPerHour", "drivers", "fares", "welfare"];

    [Fact]
    public void Intervals_cover_a_towns_truth_and_those_over_seeds_alone_do_not()
    {
        var history = GeneratedTown.Generate(new() { Seed = 2, Nodes = TownPlan.FewestNodes, Days = Trials * DaysPerTrial, TripsPerDay = 3000 });
        var days = history.Trips.ToArray().GroupBy(trip => trip.Day).ToList();
        List<IReadOnlyList<CellResults>> RunEvery(int length) =>
        [
            .. days.Chunk(length).Select(some => Quick.Run(Study, new TripSet(some.SelectMany(day => day).ToArray(), history.Area).WithRoads(history.Roads))),
        ];
        var (stretches, trials) = (RunEvery(DaysPerStretch), RunEvery(DaysPerTrial));

        (double Both, double SeedsAlone) Coverage(string name, Func<IReadOnlyList<CellResults>, Sample> read)
        {
            var truth = stretches.Average(cells => Estimate.Of(read(cells)).Mean);
            double Share(Func<Sample, Estimate> interval) =>
                trials.Select(read).Select(interval).Average(found => found.Low <= truth && truth <= found.High ? 1.0 : 0);
            var (both, seedsAlone) = (Share(Estimate.Of), Share(sample => Estimate.Of(sample.PerSeed)));
            TestContext.Current.TestOutputHelper?.WriteLine($"{name}: {both:P0}, and {seedsAlone:P0} over seeds alone");
            return (both, seedsAlone);
        }

        var levels = Metrics.Select(metric => Coverage(metric, cells => cells[0].SampleOf(metric))).ToList();
        var changes = Metrics.Select(metric => Coverage($"change in {metric}", cells => cells[1].SampleOf(metric).Minus(cells[0].SampleOf(metric)))).ToList();
        Assert.All(levels.Concat(changes), share => Assert.InRange(share.Both, 0.9, 1));
        Assert.All([levels, changes], shares => Assert.InRange(shares.Average(share => share.SeedsAlone), 0, 0.85));
    }
}
