using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Grounding;

namespace RidePricing.Markets.Surge;

/// <summary>What the market takes from a data set, and how its defaults follow one.</summary>
internal static class SurgeData
{
    private static readonly SurgeScenario Usual = new();

    public static GroundsRule Grounds { get; } = GroundsRule.Of<SurgeScenario>(OfDemand, OfModel);

    public static DataFitting Fitting { get; } = new(["window", "requests", "vehicles", "scaleToFares"], Fit) { Proportions = [["requests", "vehicles"]] };

    private static void Fit(FitSheet sheet)
    {
        sheet.Window(Usual.Window);
        var window = sheet.Scenario<SurgeScenario>().Window;
        var tally = TripTally.Of(sheet.Trips, window);
        if (!tally.HasBothSides)
        {
            return;
        }

        sheet.Size(tally, window, (Usual.Requests, Usual.Window), ("vehicles", Usual.Vehicles));

        // The factor would multiply what the file gives as well.
        if (tally.HasFares && sheet.IsOpen("prices", "vehicleCosts", "willingness.base", "willingness.perKm"))
        {
            sheet.Set("money", $"Prices, costs and willingness follow the fares: {TripFits.FarePerKm(tally)}.", ("scaleToFares", true));
        }
    }

    private static void OfDemand(Grounds grounds, SurgeScenario scenario, TripSet? trips)
    {
        if (trips is null)
        {
            grounds.Assumed("Demand",
                $"Synthetic: {Wording.Count(scenario.Requests, "request")} from {scenario.Window} in a made-up city with two moving hot spots.");
            return;
        }

        var (tally, middle) = (TripTally.Of(trips, scenario.Window), (scenario.Prices.Min + scenario.Prices.Max) / 2);
        grounds.Sample(trips, (tally.Training, tally.HeldOut), "in the window", scenario.Requests);
        grounds.Window(tally, scenario.Window, "window");
        grounds.Volume(tally, scenario.Requests);
        grounds.Estimates(tally, Estimated.Places | Estimated.Distance);
        if (scenario.ScaleToFares)
        {
            var farePerKm = City.FarePerKm(WindowTrips.Of(trips, scenario.Window));
            grounds.Fares(tally, $"The training trips pay {Wording.Number(farePerKm)} per km, so the prices, costs and willingness below "
                + $"are multiplied by {Wording.Number(farePerKm / middle)}.");
        }
        else
        {
            grounds.OwnPrices(tally, "the middle price per km", middle, tally.FarePerKm, "Set scenario.scaleToFares: true to follow the fares.");
            grounds.CheckScale("vehicleCosts", scenario.VehicleCosts.Average(), middle, "per km");
        }
    }

    private static void OfModel(Grounds grounds, SurgeScenario scenario)
    {
        var (willingness, wait) = (scenario.Willingness, scenario.MaxWaitSteps);
        grounds.Assumed("Fleet", $"{Wording.Count(scenario.Vehicles, "vehicle")}, which move only to serve an order, and only one in their own region.");
        grounds.Assumed("Prices and costs", $"Prices lie from {scenario.Prices.Min} to {scenario.Prices.Max} per km, "
            + $"and a vehicle costs {Wording.Number(scenario.VehicleCosts.Average())} per km on average.");
        grounds.Assumed("Riders", $"A rider pays at most {willingness.Base} plus {willingness.PerKm} per km, times a draw from 1 to {willingness.Spread}, "
            + $"and waits {wait.Min} to {wait.Max} rounds of {scenario.StepSeconds} s. Trips cannot show who would decline a price.");
        grounds.Assumed("Travel", $"{scenario.SpeedKmh} km/h everywhere, with pickups by Manhattan distance. There are no roads and no congestion.");
    }
}
