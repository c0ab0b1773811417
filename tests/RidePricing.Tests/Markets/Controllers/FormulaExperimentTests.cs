using System.Text.Json.Nodes;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Tests.Markets.Controllers;

public class FormulaExperimentTests
{
    private const string FitOfK = "rules: { price: k * sqrt(cost * quality) }\n    parameters: { k: { min: 0.5, max: 4 } }";

    [Fact]
    public void The_fit_finds_the_root_of_three_under_IPS()
    {
        var document = JsonNode.Parse(ResultsDocument.Of(Run(FitOfK + "\n    objective: providerUtility", seeds: 3)).ToJson())!;

        var values = document["cells"]![0]!["fitted"]!["k"]!["values"]!.AsArray();
        Assert.Equal(3, values.Count);
        Assert.All(values, value => Assert.Equal(1, (double)value! / Math.Sqrt(3), 0.02));
        Assert.DoesNotContain("fit-", document["warnings"]!.ToJsonString());
    }

    [Fact]
    public void A_resumed_fit_equals_an_unbroken_one()
    {
        var experiment = Read(FitOfK + "\n    episodes: 7");
        var (spec, saved) = (experiment.SpecOf(experiment.Runs[0], null, null), new List<byte[]>());
        var whole = Timeless(new RunExecution(spec, null) { SaveEvery = TimeSpan.Zero, SaveProgress = saved.Add });

        Assert.Equal(7, saved.Count);
        Assert.All(saved, checkpoint => Assert.Equal(whole, Timeless(new RunExecution(spec, null) { ResumeFrom = checkpoint })));
    }

    [Fact]
    public void Warnings_come_once_and_name_their_policy()
    {
        var results = Run("rules: { price: k * sqrt(cost * quality) }\n    parameters: { k: { min: 1, max: 1.2 } }\n  - algorithm: nash", seeds: 2);

        var warning = Assert.Single(results.Warnings, warning => warning.Code == "fit-at-limit");
        Assert.StartsWith("formula: The fit of \"k\" ended at its upper limit, 1.2.", warning.Text);
        Assert.Equal(["max", "max"], ResultsDocument.Of(results).Cells[0].Fitted!["k"].AtLimit);
    }

    [Theory]
    [InlineData("rules: { price: 1e9 }", "controls-clipped")]
    [InlineData("rules: { price: 0 / 0 }", "controls-invalid")]
    [InlineData("rules: { price: 1 }\n    parameters: { k: { min: 0, max: 1 } }", "parameter-unused")]
    public void A_doubtful_rule_runs_with_a_warning(string policy, string code) => Assert.Equal(code, Assert.Single(Run(policy).Warnings).Code);

    [Theory]
    [InlineData("", true)]
    [InlineData("\n    rivals: nash", false)]
    public void A_fit_for_all_competitors_is_not_passed_off_as_an_equilibrium(string rivals, bool warns) =>
        Assert.Equal(warns, Run(FitOfK + "\n    episodes: 2" + rivals, scheme: "cps").Warnings.Any(warning => warning.Code == "fit-joint"));

    [Theory]
    [InlineData("rules:\n      price: 2 * qualty", "line 7", "character 5: \"qualty\" is not a known name. Did you mean \"quality\"?")]
    [InlineData("rules: { prise: 1 }", "line 6", "Did you mean \"price\"?")]
    [InlineData("parameters:\n      a: 1\n      cost: 1", "line 8", "name of a signal")]
    [InlineData("parameters: { exp: 1 }", "line 6", "name of a function")]
    [InlineData("parameters: { k: { min: 0 } }", "line 6", "nothing between")]
    [InlineData("objective: providerUtilty", "line 6", "Did you mean \"providerUtility\"?")]
    [InlineData("rivals: formula", "line 6", "no rules")]
    [InlineData("rivals: { algorithm: formula, rules: { price: k }, parameters: { k: { min: 0, max: 1 } } }", "line 6", "rivals are not fitted")]
    public void A_mistake_names_its_line(string policy, string line, string cause)
    {
        var message = Assert.Throws<InputException>(() => Read(policy)).Message;
        Assert.Contains(line, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Too_many_ranges_are_refused() => Assert.Contains("at most 12", Assert.Throws<InputException>(() =>
        Read($"parameters: {{ {string.Join(", ", Enumerable.Range(0, 13).Select(i => $"k{i}: {{ min: 0, max: 1 }}"))} }}")).Message);

    [Fact]
    public void A_result_takes_the_new_format_only_for_what_the_old_cannot_hold()
    {
        var plain = new TrialResult(new Dictionary<string, double>(), []);
        var noted = plain with { Fitted = [new("k", 1, 0, 2)], Warnings = [new("code", "Text é")] };
        var (before, after) = (new RunResult([], [plain]).ToBytes(), new RunResult([], [plain, noted]).ToBytes());

        Assert.Equal((1, 2), (before[4], after[4]));
        Assert.Equal(noted.Fitted, RunResult.FromBytes(after).Trials[1].Fitted);
        Assert.Equal(noted.Warnings, RunResult.FromBytes(after).Trials[1].Warnings);
    }

    [Fact]
    public void A_warning_from_training_outlives_a_resume()
    {
        var experiment = Read("rules: { price: 1 }");
        var algorithm = new Algorithm<object, object>("", "", (_, _, _) => new Worrier());
        var (spec, saved) = (experiment.SpecOf(experiment.Runs[0], null, null) with { Algorithm = algorithm }, new List<byte[]>());
        Timeless(new RunExecution(spec, null) { SaveEvery = TimeSpan.Zero, SaveProgress = saved.Add });

        var resumed = new RunExecution(spec, null) { ResumeFrom = saved[0] }.Run(TestContext.Current.CancellationToken);
        Assert.Equal(["0", "1"], resumed.Trials[0].Warnings.Select(warning => warning.Text));
    }

    private static byte[] Timeless(RunExecution run) => (run.Run() with { TrainSeconds = 0, EvaluateSeconds = 0 }).ToBytes();

    private static ExperimentResults Run(string policy, int seeds = 1, string scheme = "ips") => new Batch(Read(policy, seeds, scheme)).Run(1);

    private static Experiment Read(string policy, int seeds = 1, string scheme = "ips") => ExperimentReader.Read(
        $"market: competition\nseeds: {seeds}\nscenario: {{ scheme: {scheme} }}\npolicies:\n  - algorithm: formula\n    {policy}", null, MarketCatalog.BuiltIn);

    private sealed class Worrier : Agent
    {
        public override int TrainingEpisodes => 2;

        public override void Train(Episode episode, Recorder recorder) => recorder.Warn("worry", $"{episode.Index}");

        public override void Evaluate(Episode episode, Recorder recorder) => recorder.Warn("worry", "1");
    }
}
