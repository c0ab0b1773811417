using System.Text.RegularExpressions;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets.MixedFleet;
using RidePricing.Tests.Trips;
using RidePricing.Trips;

namespace RidePricing.Tests.Experiments;

/// <summary>Studies on data that cannot carry them say so, in every published market.</summary>
public class UnsuitableDataTests
{
    private static readonly Dictionary<string, string> Cheapest = new()
    {
        ["competition"] = "nash",
        ["subsidy"] = "stay",
        ["surge"] = "{ algorithm: fixed, price: 5 }",
        ["mixed-fleet"] = "stay",
        ["pooling"] = "accept-all",
    };

    public static TheoryData<string> Markets => [.. Cheapest.Keys];

    [Fact]
    public void Thirty_trips_of_one_hour_are_thin_and_leave_the_window_uncovered()
    {
        var results = Run("mixed-fleet", Case("thin-30-trips.csv"));

        Assert.Matches("90,000 requests .* 30 in the window", Warning(results, "thin-data"));
        Assert.Contains("No trip starts from 17:00 to 20:00, so the 30 trips cover at most 1 h of the 4 h", Warning(results, "window-uncovered"));
        Assert.DoesNotContain(results.Warnings, warning => warning.Code is "money-scale" or "fares-estimated" or "fares-unused");
    }

    [Theory]
    [InlineData("surge", true)]
    [InlineData("subsidy", true)]
    [InlineData("competition", false)]
    [InlineData("pooling", false)]
    public void The_other_markets_say_so_too(string market, bool hasWindow)
    {
        var results = Run(market, Case("thin-30-trips.csv"), ScenarioFor(market));

        Assert.Contains("30", Warning(results, "thin-data"));
        Assert.Equal(hasWindow, results.Warnings.Any(warning => warning.Code == "window-uncovered"));
    }

    [Fact]
    public void Fares_in_pesos_do_not_face_a_cost_in_dollars_unremarked()
    {
        var pesos = Case("thin-30-trips-pesos.csv");
        Assert.Matches(@"Fares of 10,\d{3} per km face a cost of 0.6 ", Warning(Run("mixed-fleet", pesos, "scenario: { requests: 100 }"), "money-scale"));

        var fitted = Run("mixed-fleet", pesos, "fitToData: true");
        var scenario = (MixedFleetScenario)fitted.Experiment.Cells[0].Scenario;
        Assert.InRange(scenario.CostPerKm, 0.18 * 10_147, 0.22 * 10_147);
        Assert.Equal((30, 4, 4, "16:00 to 17:00"), (scenario.Requests, scenario.Drivers, scenario.Autonomous, scenario.Window.ToString()));
        Assert.Equal(["one-day", "thin-data"], fitted.Warnings.Select(warning => warning.Code).Order());
        Assert.Contains(fitted.Basis, item => item is { What: "Fitted money", IsAssumed: false } && item.Text.Contains($"costPerKm is set to {scenario.CostPerKm:N0}"));
    }

    [Theory]
    [InlineData("competition", "price")]
    [InlineData("surge", "meanPrice")]
    [InlineData("subsidy", "fares")]
    [InlineData("pooling", "meanTariff")]
    public void A_market_with_its_own_prices_says_that_fares_are_unused_and_follows_them_when_fitted(string market, string amount)
    {
        var (dollars, pesos) = (Case("thin-30-trips.csv"), Case("thin-30-trips-pesos.csv"));
        var policy = market == "pooling" ? "{ algorithm: lookahead, steps: 1 }" : null;
        var unfitted = Run(market, pesos, ScenarioFor(market), policy);
        Assert.Equal(Run(market, dollars, ScenarioFor(market), policy).Cells[0].Mean(amount), unfitted.Cells[0].Mean(amount));
        Assert.Contains("fares are not used", Warning(unfitted, "fares-unused"));

        // The files differ by a rate of 4,000 and by rounding.
        var fitted = Run(market, pesos, "fitToData: true", policy);
        Assert.InRange(fitted.Cells[0].Mean(amount) / Run(market, dollars, "fitToData: true", policy).Cells[0].Mean(amount), 3900, 4100);
        Assert.DoesNotContain(fitted.Warnings, warning => warning.Code is "fares-unused" or "money-scale" or "window-uncovered");
    }

    [Theory]
    [InlineData("mixed-fleet", "scenario: { requests: 100 }")]
    [InlineData("mixed-fleet", "fitToData: true")]
    [InlineData("surge", "scenario: { requests: 100, scaleToFares: true }")]
    public void Money_from_invented_fares_is_named_as_that(string market, string keys)
    {
        var results = Run(market, Case("no-fares.csv"), keys);

        Assert.StartsWith("30 of 30 fares", Warning(results, "fares-estimated"));
        Assert.Contains(results.Basis, item => item is { What: "Fares", IsAssumed: true });
        Assert.DoesNotContain(results.Basis, item => item.What == "Fitted money");
    }

    [Theory]
    [InlineData("mixed-fleet")]
    [InlineData("surge")]
    [InlineData("subsidy")]
    public void A_morning_is_refused_for_the_afternoon_with_settings_that_work_and_runs_when_fitted(string market)
    {
        var morning = Case("morning.csv", new() { Window = new() { From = new(8, 0), To = new(12, 0) } });
        var refusal = Quick.Refusal(File(market), morning);
        Assert.Contains("trips lie in 08:00 to 11:54", refusal);

        var advice = Regex.Match(refusal, "Set (.*), or leave it out and set fitToData: true").Groups[1].Value.Replace(" and ", ", ");
        Assert.Contains("\"08:", advice);
        Quick.Read(File(market, $"scenario: {{ {advice} }}"), morning);
        Assert.Contains(Run(market, morning, "fitToData: true").Basis, item => item.What == "Fitted window" && item.Text.Contains("is set to 08:"));
    }

    [Fact]
    public void A_square_with_too_few_trips_is_refused_with_its_count_and_a_size_that_works()
    {
        var morning = Case("morning.csv");
        var refusal = Regex.Match(Quick.Refusal(File("pooling"), morning), @"holds (\d) of the data set's 30 trips.*holds (\d+): set (areaMiles: [\d.]+),");

        Assert.True(refusal.Success);
        Assert.Contains($"{refusal.Groups[2]} trips", Warning(Run("pooling", morning, $"scenario: {{ {refusal.Groups[3]} }}"), "thin-data"));
        Assert.Contains(Run("pooling", morning, "fitToData: true").Basis, item => item.What == "Fitted area");
    }

    [Theory]
    [InlineData("mixed-fleet", "cells: 2", "cellEdgeKm")]
    [InlineData("subsidy", "hexagons: 2", "hexagonEdgeKm")]
    public void Cells_that_hold_too_few_trips_are_refused_with_a_size_that_works(string market, string few, string edge)
    {
        var trips = Case("thin-30-trips.csv");
        var advice = Regex.Match(Quick.Refusal(File(market, $"scenario: {{ {few}, {edge}: 0.1 }}"), trips), $@"{edge}: [\d.]+(?= works)");

        Assert.True(advice.Success);
        Quick.Read(File(market, $"scenario: {{ {few}, {advice} }}"), trips);
    }

    [Theory]
    [MemberData(nameof(Markets))]
    public void Synthetic_demand_is_an_assumption_and_raises_no_warning(string market)
    {
        var results = Run(market, null, market is "surge" or "mixed-fleet" ? "scenario: { requests: 100 }\nfitToData: true" : "fitToData: true");

        Assert.Contains(results.Basis, item => item.Text.StartsWith("Synthetic", StringComparison.Ordinal));
        Assert.All(results.Basis, item => Assert.True(item.IsAssumed));
        Assert.Empty(results.Warnings);
    }

    [Theory]
    [MemberData(nameof(Markets))]
    public void Ample_trips_that_are_fitted_raise_no_warning_but_that_of_their_one_day(string market) =>
        Assert.Equal(["one-day"], Run(market, Quick.TwoClusters(), "fitToData: true").Warnings.Select(warning => warning.Code));

    private static string ScenarioFor(string market) => market switch
    {
        "surge" => "scenario: { requests: 100, window: { from: '16:00', to: '20:00' } }",
        "pooling" => "scenario: { areaMiles: 4 }",
        _ => "",
    };

    private static TripSet Case(string name, StudySelection? selection = null)
    {
        var trips = TripFixtures.ImportFiles([new(Prerequisite.SharedCase($"trips/{name}"), name)]).Trips;
        return (selection ?? new()).OrDefault(trips).Apply(trips);
    }

    private static string File(string market, string keys = "", string? policy = null) =>
        $"market: {market}\npolicies: [{policy ?? Cheapest[market]}]\nseeds: 1\nevaluationEpisodes: 1\n{keys}";

    private static ExperimentResults Run(string market, TripSet? trips, string keys = "", string? policy = null)
    {
        var results = new Batch(Quick.Read(File(market, keys, policy), trips), trips).Run(threads: 1);
        Assert.Empty(results.Failures);
        return results;
    }

    private static string Warning(ExperimentResults results, string code) => Assert.Single(results.Warnings, warning => warning.Code == code).Text;
}
