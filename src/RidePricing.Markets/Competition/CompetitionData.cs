using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Grounding;

namespace RidePricing.Markets.Competition;

/// <summary>What the market takes from a data set, and how its defaults follow one. An episode is a count of requests and no stretch of time.</summary>
internal static class CompetitionData
{
    private static readonly CompetitionScenario Usual = new();

    public static GroundsRule Grounds { get; } = GroundsRule.Of<CompetitionScenario>(OfDemand, OfModel);

    public static DataFitting Fitting { get; } = new(["cost", "satisfaction", "prices.min", "prices.max", "prices.step"], Fit)
    {
        Proportions = [["cost", "satisfaction", "prices.min", "prices.max", "prices.step"]],
    };

    /// <summary>Multiplying all money by one factor multiplies prices and utilities by it, and moves nothing else.</summary>
    private static void Fit(FitSheet sheet)
    {
        // A file that gives prices has chosen its own money.
        if (TripTally.Of(sheet.Trips, TripTally.WholeDay) is { HasFares: true } tally && sheet.IsOpen("prices"))
        {
            var (factor, prices) = (FitSheet.Rounded(tally.FarePerKm / Usual.Prices.Middle), Usual.Prices);
            sheet.Set("money", TripFits.WhyMoney(factor, TripFits.FarePerKm(tally)), TripFits.Times(
                factor, ("cost", Usual.Cost), ("satisfaction", Usual.Satisfaction), ("prices.min", prices.Min),
                    ("prices.max", prices.Max), ("prices.step", prices.Step)));
        }
    }

    private static void OfDemand(Grounds grounds, CompetitionScenario scenario, TripSet? trips)
    {
        if (trips is null)
        {
            grounds.Assumed("Demand", "Synthetic: trips between random cells of a 10 × 10 grid, with log-normal lengths of 4 km on average.");
            return;
        }

        var tally = TripTally.Of(trips, TripTally.WholeDay);
        grounds.Sample(trips, RequestSource.PoolOf(trips).Sizes(), "at any time of day", scenario.Requests);
        grounds.FromData("Places", "Each trip gives its distance, and its two cells in a 10 × 10 grid over the study area. Its time and duration are not used.");
        grounds.Estimates(tally, Estimated.Places | Estimated.Distance);
        grounds.OwnPrices(tally, "the middle price per km", scenario.Prices.Middle, tally.FarePerKm,
            "With fitToData: true, money that the file leaves out follows the fares.");
        grounds.CheckScale("cost", scenario.Cost, scenario.Prices.Middle, "per km");
    }

    private static void OfModel(Grounds grounds, CompetitionScenario scenario)
    {
        var vehicles = scenario.VehiclesReturn ? "A vehicle is idle again after its trip." : "A vehicle serves once in an episode.";
        grounds.Assumed("Fleets", $"{string.Join(", ", scenario.Fleets)} vehicles meet {Wording.Count(scenario.Requests, "request")}. {vehicles}");
        grounds.Assumed("Prices and costs", $"Prices lie from {scenario.Prices.Min} to {scenario.Prices.Max} per km, and a vehicle costs {scenario.Cost} per km.");
        grounds.Assumed("Passengers", $"Demand follows the paper's utility, with a satisfaction of {scenario.Satisfaction} and a load sensitivity of "
            + $"{scenario.LoadSensitivity}. The defaults of both were fitted to the paper's figures, and to no trips.");
        grounds.Assumed("Pickups", "60 to 400 s, by the distance on the grid, whatever the city's size.");
    }
}
