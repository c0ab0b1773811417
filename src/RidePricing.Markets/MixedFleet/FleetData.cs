using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Grounding;

namespace RidePricing.Markets.MixedFleet;

/// <summary>What the market needs of a data set, what it takes from one, and how its defaults follow one.</summary>
internal static class FleetData
{
    /// <summary>About the synthetic city's fare per km, beside which the default cost and service weight stand.</summary>
    private const double UsualFarePerKm = 3;
    private const double LargestEdgeKm = 20;
    private static readonly MixedFleetScenario Usual = new();

    public static GroundsRule Grounds { get; } = GroundsRule.Of<MixedFleetScenario>(OfDemand, OfModel);

    public static DataFitting Fitting { get; } = new(["window", "cellEdgeKm", "requests", "drivers", "autonomous", "costPerKm", "serviceWeight"], Fit)
    {
        Proportions = [["requests", "drivers", "autonomous"]],
    };

    public static IEnumerable<Problem> Check(MixedFleetScenario scenario, TripSet? trips)
    {
        Problem[] problems = [.. WindowTrips.Check(trips, scenario.Window, "window")];
        if (problems is not [] || HexCity.Of(scenario, trips).Trips is not { HasBothSides: false } inside)
        {
            return problems;
        }

        var advice = EdgeThatWorks(scenario, trips) is { } edge ? $"Take more cells, or larger ones: cellEdgeKm: {edge} works." : "Take more cells.";
        return [new("cells", $"covers too few of the trips: {inside.Training.Length:N0} for training and {inside.Evaluation.Length:N0} for evaluation. {advice}")];
    }

    private static double? EdgeThatWorks(MixedFleetScenario scenario, TripSet? trips) =>
        TripFits.Doubled(scenario.CellEdgeKm, LargestEdgeKm, edge => HexCity.Of(scenario with { CellEdgeKm = edge }, trips).Trips.HasBothSides);

    private static void Fit(FitSheet sheet)
    {
        sheet.Window(Usual.Window);
        var scenario = sheet.Scenario<MixedFleetScenario>();
        var tally = TripTally.Of(sheet.Trips, scenario.Window, preferWeekdays: true);
        if (!tally.HasBothSides)
        {
            return;
        }

        if (!HexCity.Of(scenario, sheet.Trips).Trips.HasBothSides && EdgeThatWorks(scenario, sheet.Trips) is { } edge)
        {
            sheet.Set("cells", "Smaller cells hold no whole trip for training or none for evaluation.", ("cellEdgeKm", edge));
        }

        sheet.Size(tally, scenario.Window, (Usual.Requests, Usual.Window), ("drivers", Usual.Drivers), ("autonomous", Usual.Autonomous));
        if (tally.HasFares)
        {
            var factor = FitSheet.Rounded(tally.FarePerKm / UsualFarePerKm);
            sheet.Set(
                "money", TripFits.WhyMoney(factor, $"{TripFits.FarePerKm(tally)} where the defaults suit {UsualFarePerKm}"),
                TripFits.Times(factor, ("costPerKm", Usual.CostPerKm), ("serviceWeight", Usual.ServiceWeight)));
        }
    }

    private static void OfDemand(Grounds grounds, MixedFleetScenario scenario, TripSet? trips)
    {
        if (trips is null)
        {
            grounds.Assumed("Demand", $"Synthetic: {Wording.Count(scenario.Requests, "request")} from {scenario.Window} in a made-up city "
                + "with a dense core and two airports. Its durations and fares are made up too.");
            return;
        }

        var (city, tally) = (HexCity.Of(scenario, trips), TripTally.Of(trips, scenario.Window, preferWeekdays: true));
        var where = city.DroppedTrips == 0 ? "in the window" : $"that lie within the cells, of {tally.Count:N0} in the window";
        grounds.Sample(trips, city.Trips.Sizes(), where, scenario.Requests);
        grounds.Window(tally, scenario.Window, "window");
        grounds.Volume(tally, scenario.Requests);
        grounds.FromData("Cells", $"The {Wording.Count(city.Cells, "hexagon")} of {scenario.CellEdgeKm} km with the most ends of training trips.");
        grounds.Fares(tally, $"Each trip's own fare and duration. The mean fare is {Wording.Number(city.MeanFare)}.");
        grounds.Estimates(tally, Estimated.Places | Estimated.Duration);
        var farePerKm = tally.HasFares ? tally.FarePerKm : city.MeanFare / city.Trips.Training.Average(trip => trip.Km);
        grounds.CheckScale("costPerKm", scenario.CostPerKm, farePerKm, "per km");
    }

    private static void OfModel(Grounds grounds, MixedFleetScenario scenario)
    {
        grounds.Assumed("Fleet",
            $"{Wording.Count(scenario.Drivers, "driver")} and {Wording.Count(scenario.Autonomous, "autonomous vehicle")}, all at work throughout.");
        grounds.Assumed("Costs", $"{scenario.CostPerKm:#,0.######} per km of Manhattan distance, and a base commission of {scenario.BaseCommission:0.# %}.");
        grounds.Assumed("Riders",
            $"They take any fare. {scenario.PatientShare:0.# %} wait two steps of {scenario.StepMinutes} minutes for a match, and the rest one.");
        grounds.Assumed("Travel", "Moving to the next cell, or fetching a rider from there, takes one step. There are no roads and no congestion.");
    }
}
