using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Supply;

namespace RidePricing.Markets.City;

/// <summary>What a city's results take from the data, and what they assume.</summary>
internal static class CityBasis
{
    /// <summary>Nothing in the generated town was observed, so there all counts as assumed.</summary>
    public static IReadOnlyList<BasisItem> Of(Today today, CityScenario scenario, TripSet? trips)
    {
        var (city, values, isSynthetic) = (today.City, SettingsWriter.Write(scenario), trips is null);
        var records = trips is null ? null : CityRecords.Of(trips, scenario);
        BasisItem[] observed = [Trips(city, scenario, isSynthetic), Window(city, scenario), Travel(city.Model, scenario), Fares(city), Fleet(today, scenario)];
        return
        [
            .. observed.Select(item => item with { IsAssumed = item.IsAssumed || isSynthetic }),
            .. records?.Basis(scenario, today.WaitMs / Clock.MsPerSecond) ?? [],
            .. Assumption.In(typeof(CityScenario)).Select(assumption => records?.InPlaceOf(assumption, scenario) ?? Assumed(assumption, values)),
            new("Congestion", IsAssumed: true, "None: travel times do not respond to the fleet."),
        ];
    }

    /// <summary>Why an assumption cannot move any number of a scenario, calibration included; null when it may.</summary>
    public static string? WhyUnused(CityScenario scenario, string path) => (path, scenario) switch
    {
        ("riders.sharingDislike", { Seats: 1 }) => "no ride is pooled",
        ("riders.similarity", { Seats: 1, Platforms.Count: 1 }) => "no rider has two offers",
        ("loadSensitivity", { Scheme: PriceScheme.Tariff }) => "prices follow today's fares",
        ("robotaxiCost", { AutonomousShare: 0 }) => "there are no robotaxis",
        _ => null,
    };

    private static BasisItem Trips(ObservedCity city, CityScenario scenario, bool isSynthetic)
    {
        static string Count(PlannedDay[] days) => Wording.Count(days.Sum(day => day.InWindow), "trip");
        static string OnDays(PlannedDay[] days) => $"{Count(days)} on {Wording.Count(days.Length, "day")}";
        var plan = city.Plan;
        var halves = $"{Count(plan.Training)} in the window calibrate, and {Count(plan.Evaluation)} are held out for scoring.";
        var use = plan switch
        {
            { IsInSample: true } => $"{OnDays(plan.Training)} in the window are replayed, and the model is calibrated on the same ones.",
            { AreDaysOverlaid: true } => $"All days are played as one: {halves}",
            { Training: [{ Weight: > 1 }, ..] } => $"One day, split at random: {halves} Each half is doubled.",
            _ => $"{OnDays(plan.Training)} in the window calibrate, and {OnDays(plan.Evaluation)} are held out for scoring.",
        };
        var town = isSynthetic ? "The town and its trips are synthetic. " : "";
        var scale = scenario.DemandScale == 1 ? "" : $" The market is taken to be {scenario.DemandScale} times that size.";
        return new("Trips", IsAssumed: false, town + use + scale);
    }

    private static BasisItem Window(ObservedCity city, CityScenario scenario) =>
        new("Window", IsAssumed: false, $"{city.Clock.Window}{(scenario.Window is null ? ", the busiest four hours" : "")}.");

    private static BasisItem Travel(CityModel model, CityScenario scenario)
    {
        var latticeNodes = model.Graph.NodeCount - model.StreetNodes;
        var network = model.StreetNodes == 0 ? $"a lattice of {Wording.Count(latticeNodes, "node")}, with no streets"
            : $"streets with {Wording.Count(model.StreetNodes, "node")}" + (latticeNodes > 0 ? $", and a lattice of {latticeNodes:N0} beyond them" : "");
        var (isGiven, accuracy) = (scenario.Travel == TravelTimes.Given, model.Score.Duration);
        var origin = isGiven ? "The road file's own" : accuracy is null ? "Assumed speeds" : "Fitted to the training trips";
        var error = accuracy is null ? "No held-out trip records a duration to check them on."
            : $"The median held-out trip's duration is off by {accuracy.MedianError:0.0 %}, "
                + $"against {accuracy.StraightLine.MedianError:0.0 %} for a straight line.";
        return new("Travel times", IsAssumed: !isGiven && accuracy is null, $"{origin}, on {network}. {error}");
    }

    private static BasisItem Fares(ObservedCity city)
    {
        var areEstimated = city.Model.Score.Fare is null;
        var origin = areEstimated ? "Estimated, as the trips record none" : "Each trip's own";
        return new("Fares", areEstimated, $"{origin}, and at least the fitted base fare of {Wording.Number(city.Model.Tariff.Base)}. "
            + $"The mean is {Wording.Number(city.MeanFare)}, for {city.MeanKm:0.0} km.");
    }

    private static BasisItem Fleet(Today today, CityScenario scenario)
    {
        var city = today.City;
        var vehicles = city.Training.Average(day => Enumerable.Range(Clock.OpeningStep, city.Clock.Steps - Clock.OpeningStep)
            .Average(step => Shifts.TodaysFleet(city, scenario, step * Clock.StepSeconds, day.IsWeekend)));
        var utilisation = scenario.Drivers.Utilisation;
        return new("Today's fleet", IsAssumed: false, $"About {vehicles:N0} vehicles: the {vehicles * utilisation:N0} that the trips show occupied, "
            + $"over an assumed utilisation of {utilisation:0.# %}. Calibrated, riders wait {today.WaitMs / Clock.MsPerMinute:0.0} minutes "
            + $"and drivers earn {Wording.Number(today.HourlyPay)} an hour after running costs.");
    }

    private static BasisItem Assumed(Assumption assumption, MapNode values)
    {
        var (name, value) = (assumption.Declared.Name, $"{values.AtPath(assumption.Path)!.Display()} {assumption.Unit}".TrimEnd());
        var meaning = assumption.Meaning.Split(". ")[0];
        return new(Wording.Capitalise(name), IsAssumed: true, $"{assumption.Path} is {value}. {meaning}. {assumption.Declared.Source ?? "No source."}");
    }
}
