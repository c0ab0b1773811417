using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Grounding;

namespace RidePricing.Markets.Subsidy;

/// <summary>What the market takes from a data set, and how its defaults follow one. Passengers and drivers always do.</summary>
internal static class SubsidyData
{
    public static GroundsRule Grounds { get; } = GroundsRule.Of<SubsidyScenario>(OfDemand, OfModel);

    public static DataFitting Fitting { get; } = new(["start", "periods", "hexagonEdgeKm", "farePerPeriod"], Fit)
    {
        Proportions = [["farePerPeriod", "subsidyRate", "budget", "serviceWeight"]],
    };

    private static void Fit(FitSheet sheet)
    {
        if (sheet.IsOpen("start"))
        {
            var longest = sheet.Scenario<SubsidyScenario>().Window;
            var window = WindowTrips.Best(sheet.Trips, longest.LengthSeconds);
            sheet.Set("window", TripFits.WhyWindow(longest), ("start", window.From), ("periods", window.LengthSeconds / SubsidyScenario.PeriodSeconds));
        }

        var scenario = sheet.Scenario<SubsidyScenario>();
        var tally = TripTally.Of(sheet.Trips, scenario.Window);
        if (!tally.HasBothSides)
        {
            return;
        }

        if (!HexagonTown.Plan(scenario, sheet.Trips).HasBothSides && HexagonTown.EdgeThatWorks(scenario, sheet.Trips) is { } edge)
        {
            sheet.Set("zones", "Smaller hexagons hold no whole trip for training or none for evaluation.", ("hexagonEdgeKm", edge));
        }

        if (tally.HasFares && HexagonTown.Plan(sheet.Scenario<SubsidyScenario>(), sheet.Trips) is { HasBothSides: true } plan)
        {
            var why = $"A ride then pays the training trips' mean fare of {Wording.Number(tally.MeanFare)} on average.";
            sheet.Set("money", why, ("farePerPeriod", FitSheet.Rounded(tally.MeanFare / MeanRidePeriods(plan))));
        }
    }

    private static double MeanRidePeriods(TownPlan plan) => plan.Training.GroupBy(row => row.From).Sum(origin =>
    {
        var periods = plan.Graph.PeriodsFrom(origin.Key);
        return origin.Sum(row => row.Passengers * Math.Max(1, periods[row.To]));
    }) / plan.Training.Sum(row => row.Passengers);

    private static void OfDemand(Grounds grounds, SubsidyScenario scenario, TripSet? trips)
    {
        var plan = trips is null ? BuiltInTowns.Plan(scenario) : HexagonTown.Plan(scenario, trips);
        var passengers = scenario.DemandScale * plan.Training.Sum(row => row.Passengers);
        var size = $"{passengers:N0} passengers in {Wording.Count(plan.Graph.Zones, "zone")} over {Wording.Count(scenario.Periods, "period")}";
        var sized = trips is not null && scenario.Drivers is null ? ": enough for all the demand if none ever waited or drove empty" : "";
        grounds.Assumed("Drivers", $"{scenario.Drivers ?? plan.Drivers:N0}{sized}. They start evenly spread, and work throughout.");
        if (trips is null)
        {
            grounds.Assumed("Demand", scenario.Town.Plain is { } name ? $"Synthetic: the made-up {Wording.Kebab(name)} town, with {size}." : $"The file's own town, with {size}.");
            return;
        }

        var (tally, inside) = (TripTally.Of(trips, scenario.Window), plan.TripsInside);
        var where = inside.Training + inside.HeldOut == tally.Count ? "in the window" : $"that lie within the zones, of {tally.Count:N0} in the window";
        grounds.Sample(trips, inside, where, passengers);
        grounds.Window(tally, scenario.Window, "start");
        grounds.FromData("Demand", $"A mean day's{(scenario.DemandScale == 1 ? "" : $", times {scenario.DemandScale}")}: {size}. "
            + $"The zones are the busiest hexagons of {scenario.HexagonEdgeKm} km, joined up.");
        grounds.Assumed("Travel", "15 km/h from hexagon to hexagon, in whole periods of 5 minutes. The trips' durations are not used.");
        grounds.Estimates(tally, Estimated.Places);
        var meanFare = scenario.FarePerPeriod * MeanRidePeriods(plan);
        var followsFares = grounds.OwnPrices(tally, "the mean fare", meanFare, tally.MeanFare,
            "Leave scenario.farePerPeriod to fitToData: true to follow the fares.");
        if (followsFares && Math.Abs(scenario.SubsidyRate) / meanFare is > 0 and (< 0.01 or > 10))
        {
            grounds.Warn("money-scale",
                $"A subsidy of {scenario.SubsidyRate} faces a mean fare of {Wording.Number(meanFare)}, so the two seem to be in different money. "
                + "Give subsidyRate, budget and serviceWeight in the fares' currency.");
        }
    }

    private static void OfModel(Grounds grounds, SubsidyScenario scenario)
    {
        grounds.Assumed("Pay", $"A ride pays {scenario.FarePerPeriod:#,0.######} per period, of which the platform keeps {scenario.Commission:0.# %}. Driving costs nothing.");
        grounds.Assumed("Behaviour", $"Drivers seek their own income, and weigh the next period's by {scenario.Discount}. "
            + "Passengers take any fare, and leave unless matched in their period.");
    }
}
