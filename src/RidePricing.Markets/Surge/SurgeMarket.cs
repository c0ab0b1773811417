using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Trips;
using RidePricing.Markets.Controllers;
using static RidePricing.Markets.Surge.SurgeBooks;

namespace RidePricing.Markets.Surge;

/// <summary>One platform prices each region each minute.</summary>
internal static class SurgeMarket
{
    private const long MaxPoolNumbers = 100_000_000;

    public static Market Definition { get; } = new()
    {
        Name = "surge",
        Title = "Regional surge pricing",
        Paper = "Shi, Cao and Luo, \"A Deep Reinforcement Learning Based Dynamic Pricing Algorithm in Ride-Hailing\"",
        ScenarioType = typeof(SurgeScenario),
        UsesTripFares = scenario => scenario is SurgeScenario { ScaleToFares: true },
        Algorithms =
        [
            new Algorithm<SurgeScenario, DdpgSettings>(
                "ddpg", "MRDP: an actor and a critic that price each region with the coming steps in mind", Mrdp)
            {
                Rules = CheckPool,
                Shape = (scenario, settings) => RegionsOf(scenario) + (settings.IsPublished ? ", priced by the published variant's one agent" : ""),
            },
            new Algorithm<SurgeScenario, FixedSettings>("fixed", "One price for all: given, or the best on training episodes", Fixed),
            Rule(PricingRule.Sde, "The base price, raised by the paper's exponential rule where requests outnumber vehicles"),
            Rule(PricingRule.Greedy, "The base price, or where requests outnumber vehicles the best price for this step"),
            Rule(PricingRule.Myopic, "The best price for this step in every region, costs included"),
            Bound.SurgeRelaxation.Algorithm,
        ],
        Metrics = Metrics,
        LearningCurves = [Profit.Name, ServedOrders.Name, MeanPrice.Name],
        Series = [SupplyMinusDemand, MeanPrice, Profit, ServedOrders, Imbalance, CityGap],
        SeriesAxis = "Minute",
        MapLayers = [Price, SupplyMinusDemand],
        Views = [new SeriesView("Supply minus demand over time", [SupplyMinusDemand.Name]), new TradeOffView("Profit against orders served", ServedOrders.Name, Profit.Name)],
        Control = SurgeControl.Problem,
        Cost = SurgeCost.Of,
        Grounds = SurgeData.Grounds,
        Fitting = SurgeData.Fitting,
        CheckTrips = (scenario, trips) => Check((SurgeScenario)scenario, trips),
    };

    private static Pricer Mrdp(SurgeScenario scenario, DdpgSettings settings, RunContext run) =>
        settings.IsPublished ? new PublishedMrdpPricer(scenario, settings, run) : new DdpgPricer(scenario, settings, run);

    private static IEnumerable<Problem> CheckPool(SurgeScenario scenario, DdpgSettings settings) =>
        settings.IsPublished && PublishedMrdpPricer.PoolNumbers(scenario, settings) is > MaxPoolNumbers and var numbers
            ? [new("published.replay", $"would keep {numbers:N0} numbers for {RegionsOf(scenario)}, past the limit of {MaxPoolNumbers:N0}. Keep fewer steps.")]
            : [];

    private static ControllerAgent Fixed(SurgeScenario scenario, FixedSettings settings, RunContext run)
    {
        var arena = new SurgeArena(scenario, run, takesScaledPrices: true);
        var seat = new Seat(SurgeControl.Problem, arena.Units, arena.Ranges, run);
        var controller = settings.Price is { } given ? new ConstantController(seat, given * arena.MoneyScale) : new BestFixedPrice(seat, settings.Episodes);
        return new(arena, controller) { ReportsSlips = false };
    }

    private static Algorithm Rule(PricingRule rule, string summary) =>
        new Algorithm<SurgeScenario, RuleSettings>(Wording.Kebab(rule), summary, (scenario, settings, run) => new RulePricer(rule, scenario, settings, run))
        {
            Shape = (scenario, _) => $"{RegionsOf(scenario)} and prices from {scenario.Prices.Min} to {scenario.Prices.Max}",
        };

    private static string RegionsOf(SurgeScenario scenario) => $"{scenario.Regions[0]} × {scenario.Regions[1]} regions";

    private static IEnumerable<Problem> Check(SurgeScenario scenario, TripSet? trips)
    {
        Problem[] problems = [.. WindowTrips.Check(trips, scenario.Window, "window")];
        return problems is [] && trips is not null && scenario.ScaleToFares && City.FarePerKm(WindowTrips.Of(trips, scenario.Window)) is not (> 0 and < double.PositiveInfinity)
            ? [new("scaleToFares", "is true, but the data set's trips in the window have no fares or no distances.")]
            : problems;
    }
}
