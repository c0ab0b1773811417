using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets.City;

namespace RidePricing.Tests.Experiments;

public class SensitivityTests
{
    private const string SmallCity = """
        market: city
        scenario: { window: { from: "14:00", to: "15:00" } }
        seeds: 1
        evaluationEpisodes: 1

        """;

    private const string Competing = SmallCity + "policies: [today, { name: Three, algorithm: today, scenario: { platforms: [1, 1, 1], scheme: cps } }]\n";

    [Fact]
    public void The_tornado_of_the_toy_market_is_its_closed_form()
    {
        // The baseline scores the level, and the other that plus 3 episodes plus the seed, whose mean is 2.
        var results = ToyMarket.Run("""
            policies: [plain, { algorithm: counter, noise: 1 }, { name: Unasked, algorithm: plain }]
            answer: { policy: counter }
            sensitivity: [{ setting: size, low: 2, high: 3 }, { setting: scenario.level, low: -5, high: 40 }]
            """);

        var tornado = Assert.Single(results.Sensitivity!.Tornadoes);
        Assert.Equal([5, 5, 5, 5, 5], tornado.Answers.Select(answer => answer.Mean));
        Assert.All(tornado.Answers, answer => Assert.Equal(5 + (4.303 / Math.Sqrt(3)), answer.High, 1e-3));
        Assert.Equal("The change in score from “plain” to “counter” is +5.000 points, and none of the settings moves it.", tornado.Sentence);
        Assert.Equal(3 * (3 + (4 * 2)), results.Experiment.Runs.Count);
        Assert.Equal(3, results.Cells.Count);
    }

    [Fact]
    public void A_variation_lies_on_top_of_a_policys_own_scenario_and_can_change_the_sign()
    {
        // As written the answer is (1 + 3) − 10. With one level for both, it is the 3 episodes.
        const string File = "policies: [{ algorithm: plain, scenario: { level: 10 } }, counter]\n";
        var results = ToyMarket.Run(File + "sensitivity: [{ setting: size, low: 2, high: 3 }, { setting: level, low: 1, high: 7 }]");

        var document = JsonNode.Parse(ResultsDocument.Of(results).ToJson())!;
        var answer = document["sensitivity"]!["answers"]![0]!;
        Assert.Equal(
            "The change in score from “plain” to “counter” ranges from -6.000 to +3.000 points and changes sign; level matters most.",
            (string?)answer["sentence"]);
        Assert.Equal((true, "level", 9), ((bool)answer["signChanges"]!, (string?)answer["mattersMost"], (double)answer["settings"]![0]!["swing"]!));
        var without = JsonNode.Parse(ResultsDocument.Of(ToyMarket.Run(File)).ToJson())!;
        Assert.Equal(without["cells"]!.ToJsonString(), document["cells"]!.ToJsonString());
        Assert.Null(without["sensitivity"]);
        Assert.Empty(without["basis"]!.AsArray());
    }

    [Fact]
    public void A_lone_cell_is_its_own_answer_in_each_trial()
    {
        var results = ToyMarket.Run("policies: [counter]\nstress: { scenario.band.max: [6, 7] }\nsensitivity: [{ setting: level, low: -1, high: 8 }]");

        Assert.Equal([(4, 2, 11), (4, 2, 11)], results.Sensitivity!.Tornadoes.Select(tornado => (tornado.Assumed.Mean, tornado.Least, tornado.Most)));
        Assert.Contains("never changes sign", results.Sensitivity.Tornadoes[1].Sentence);
    }

    [Fact]
    public void Failed_variations_are_listed_and_the_sentence_says_that_runs_are_missing()
    {
        var results = ToyMarket.Run("policies: [plain, { algorithm: counter, divergingSeed: 2 }]\nsensitivity: [{ setting: level, low: 0, high: 2 }]");

        Assert.Equal(["counter", "counter, level 0", "counter, level 2"], results.Failures.Select(failure => failure.Cell));
        Assert.StartsWith("With some runs missing", results.Sensitivity!.Tornadoes[0].Sentence);
    }

    [Theory]
    [InlineData("sensitivity: true", "line 3: sensitivity is true, but \"toy\" declares no assumptions")]
    [InlineData("sensitivity: []", "must be true, false, or a list")]
    [InlineData("sensitivity: [leve]", "Did you mean \"level\"?")]
    [InlineData("sensitivity: [level]", "has no low and high of its own")]
    [InlineData("sensitivity: [{ setting: level, low: 1, hihg: 2 }]", "sensitivity[0] must be an assumption's key")]
    [InlineData("sensitivity: [{ setting: level, low: 2, high: 2 }]", "both its low and its high")]
    [InlineData("sensitivity: [{ setting: level, low: 1, high: 200 }]", "cannot set level to 200: scenario.level is 200, but must be")]
    [InlineData("sensitivity: [{ setting: size, low: 1, high: 2 }, { setting: size, low: 3, high: 4 }]", "sensitivity[1] lists size a second time")]
    [InlineData("sensitivity: [{ setting: level, low: 0, high: 2 }]\nsweep: { scenario.level: [1, 2] }", "keep it in one place")]
    [InlineData("sensitivity: [{ setting: level, low: 0, high: 2 }]\nseeds: 400", "past the limit of 2,000 runs")]
    public void A_bad_list_is_refused_with_its_place(string keys, string fault) =>
        Assert.Contains(fault, Assert.Throws<InputException>(() => ToyMarket.Read("policies: [plain, counter]\n" + keys)).Message);

    /// <summary>Stored experiments number their runs by this plan.</summary>
    [Fact]
    public void True_varies_the_citys_assumptions_in_the_cells_where_they_can_matter()
    {
        var plan = Quick.Read(Competing + "sweep: { scenario.drivers.noise: [0.04] }\nsensitivity: true").Sensitivity!;

        Assert.Equal(
            "riders.conversion 0.4 0.8, riders.elasticity -0.25 -1.2, riders.waitValue 0.2 0.8, riders.similarity 0.3 0.8, drivers.commission 0.15 0.35, "
            + "drivers.utilisation 0.45 0.65, drivers.elasticity 0.2 1.5, drivers.runningCost 0.05 0.2, drivers.shiftHours 6 12, loadSensitivity 1 3",
            string.Join(", ", plan.Settings.Select(setting => $"{setting.Path} {setting.Low.Value.Display()} {setting.High.Value.Display()}")));
        Assert.Equal(["riders.sharingDislike", "drivers.noise", "robotaxiCost"], plan.LeftOut.Select(left => left.Setting));
        Assert.Equal((8 * 4) + (2 * 2), plan.Cells.Count);
    }

    [Fact]
    public void What_the_city_calls_unused_changes_no_metric()
    {
        var unused = Assumption.In(typeof(CityScenario)).Where(assumption => CityBasis.WhyUnused(new(), assumption.Path) is not null).ToList();
        var axis = string.Join(", ", unused.Select(assumption => "scenario." + assumption.Path));
        var (lows, highs) = (string.Join(", ", unused.Select(one => one.Declared.Low)), string.Join(", ", unused.Select(one => one.Declared.High)));

        var cells = Quick.Run(SmallCity + $"policies: [today]\nsweep: {{ \"{axis}\": [[{lows}], [{highs}]] }}", Quick.TwoClusters());

        Assert.Equal(4, unused.Count);
        Assert.All(cells[0].Metrics.Keys, metric => Assert.Equal(cells[0].Mean(metric), cells[1].Mean(metric), 1e-9 * (1 + Math.Abs(cells[0].Mean(metric)))));
    }

    [Fact]
    public void Each_variation_calibrates_today_anew()
    {
        var trips = Quick.TwoClusters(40_000);
        var experiment = Quick.Read(SmallCity + "policies: [today]\nanswer: { metric: served }\nsensitivity: [riders.conversion]", trips);
        var runs = new ConcurrentDictionary<int, TrialResult>();

        var results = new Batch(experiment, trips) { OnEnded = run => runs[run.Outcome.CellIndex] = run.Outcome.Result!.Trials[0] }.Run(threads: 2);

        // Under one calibration the requests would stay, and the rides would double from the low to the high.
        var tornado = results.Sensitivity!.Tornadoes[0];
        Assert.InRange(tornado.Most / tornado.Least, 1, 1.1);
        Assert.InRange(runs[1].Metrics["requests"] / runs[2].Metrics["requests"], 1.6, 2.3);
        Assert.StartsWith("riders.conversion is 0.4.", runs[1].Basis.Single(item => item.What == "The share of requests that ride").Text);
    }

    [Fact]
    public void The_basis_has_the_actual_values_and_survives_storage()
    {
        var trips = Quick.TwoClusters();
        var experiment = Quick.Read(SmallCity + "policies: [today, { name: Dear, algorithm: today, scenario: { robotaxiCost: 2 } }]", trips);
        var outcomes =
            from run in experiment.Runs
            let result = new RunExecution(experiment.SpecOf(run, trips.Hash), trips).Run(TestContext.Current.CancellationToken)
            select new RunOutcome(run.CellIndex, run.Seed, RunResult.FromBytes(result.ToBytes()));

        var basis = ResultsDocument.Of(new(experiment, outcomes, trips.Hash)).Basis;

        var inWindow = Enumerable.Range(0, trips.Trips.Length).Where(index => trips.Trips[index].Start.Hour == 14).ToLookup(trips.IsForEvaluation);
        Assert.Equal(["Trips", "Window", "Travel times", "Fares", "Today's fleet"], basis.Where(item => item.From == "data").Select(item => item.What));
        Assert.Contains($"{inWindow[false].Count()} trips in the window calibrate, and {inWindow[true].Count()} trips are held out", basis[0].Text);
        Assert.Contains("with no streets", basis[2].Text);
        Assert.Contains("Madanizadeh", Assert.Single(basis, item => item.From == "assumed" && item.Text.Contains("Tehran")).Text);
        Assert.Equal(
            ["today: robotaxiCost is 0", "Dear: robotaxiCost is 2"],
            basis.Where(item => item.What == "The cost of a robotaxi").Select(item => item.Text.Split('.')[0]));
    }
}
