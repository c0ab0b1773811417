using System.Text.Json.Nodes;
using CsCheck;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Reference;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Tests.Experiments;

/// <summary>Maps and policies in place, on an algorithm that is never run.</summary>
public sealed class NestedSettingsTests
{
    private const string Rule = "{ name: A, algorithm: rule, rules: { price: k * cost }, parameters: { k: 1, b: { min: 0, max: 2 } }, rivals: fixed }";

    private static readonly MarketCatalog Catalog = new([WithRule("competition"), WithRule("surge")]);

    [Fact]
    public void A_run_reads_back_as_it_was_stored_in_whatever_order_its_keys_were_written()
    {
        var value = Gen.OneOf(Gen.Double[-1e6, 1e6].Select(number => $"{number}"), Gen.Int[0, 9].Select(end => $"{{ min: -{end}.5, max: {end} }}"));
        var parameters = Gen.Dictionary(AnyOf("k", "K", "a1", "a_b", "null", "true", "e5"), value)[0, 3];
        var rule = AnyOf("5", "1e3", "true", "\"null\"", "\"min(a, b) # c\"", "\"a: {b}\"");
        var rivals = AnyOf("null", "nash", "{ algorithm: fixed, price: 2 }", "{ algorithm: rule, rules: { price: 1 }, parameters: { k: 2 } }");
        Gen.Select(parameters, rule, rivals).Seeded().Sample((entries, price, others) =>
        {
            string Stored(IEnumerable<KeyValuePair<string, string>> order) => SpecOf(
                $"{{ algorithm: rule, rules: {{ price: {price} }}, rivals: {others}, "
                + $"parameters: {{ {string.Join(", ", order.Select(entry => $"{entry.Key}: {entry.Value}"))} }} }}");
            var stored = Stored(entries);
            var read = RunSpec.FromJson(stored, Catalog);

            Assert.Equal(stored, Stored(entries.Reverse()));
            Assert.Equal(stored, read.ToJson());
            Assert.Equal(price.Trim('"'), ((RuleSettings)read.Settings).Rules["price"]);
            Assert.Equal(entries.Keys.Order(StringComparer.Ordinal), ((RuleSettings)read.Settings).Parameters.Keys);
        }, iter: 100, threads: 1);
    }

    [Fact]
    public void Named_rivals_are_stored_as_their_name() =>
        Assert.Contains("\"settings\":{\"rivals\":\"q-learning\",\"episodes\":700,\"variant\":\"improved\"}", SpecOf("{ algorithm: nash, rivals: Q-Learning }"));

    [Theory]
    [InlineData("rules:\n      price: 1\n      cost: bad", "rules.cost", 6, "is bad")]
    [InlineData("rules: {}", "rules", 4, "has 0 names")]
    [InlineData("rules: cost", "rules", 4, "names with their values")]
    [InlineData("rules: { price: min(a, b) }", "rules", 4, "commas in quotes")]
    [InlineData("rules: { price: 1 }\n    parameters:\n      a: 1\n      a.b: 2", "parameters", 7, "is no name")]
    [InlineData("rules: { price: 1 }\n    parameters: { a: 1, b: 1, c: 1, d: 1 }", "parameters", 5, "needs 0 to 3")]
    [InlineData("rules: { price: 1 }\n    parameters:\n      k:\n        max: 1\n        min: 2", "parameters.k.min", 8, "above max")]
    [InlineData("rules: { price: 1 }\n    rivals: nsh", "rivals", 5, "nash")]
    [InlineData("rules: { price: 1 }\n    rivals: rule", "rivals", 5, "needs its rules")]
    [InlineData("rules: { price: 1 }\n    rivals: { price: 2 }", "rivals.algorithm", 5, "is missing")]
    [InlineData("rules: { price: 1 }\n    rivals:\n      algorithm: fixed\n      prize: 2", "rivals.prize", 7, "Did you mean \"price\"?")]
    [InlineData("rules: { price: 1 }\n    rivals:\n      algorithm: nash\n      rivals: nash", "rivals.rivals", 7, "of their own")]
    [InlineData("rules: { price: 1 }\n    rivals:\n      algorithm: rule\n      rules:\n        price: bad", "rivals.rules.price", 8, "is bad")]
    public void A_mistake_is_named_at_its_own_line(string settings, string path, int line, string cause)
    {
        var file = $"market: competition\npolicies:\n  - algorithm: rule\n    {settings}";

        var problem = Assert.Single(Assert.Throws<InputException>(() => ExperimentReader.Read(file, null, Catalog)).Problems);

        Assert.Equal(($"policies[0].{path}", line), (problem.Path, problem.Line));
        Assert.Contains(cause, problem.Message);
    }

    [Theory]
    [InlineData("parameters.k", "[2, 3]", "A A B B C")]
    [InlineData("parameters.b.max", "[2, 3]", "A A B C")]
    [InlineData("rules.price", "[cost, 3]", "A A B B C")]
    [InlineData("rivals.price", "[2, 3]", "A A B C")]
    [InlineData("rivals", "[nash, premium]", "A A B B C C")]
    public void A_sweep_reaches_only_the_policies_that_have_the_path(string path, string values, string policies)
    {
        const string Others = "{ name: B, algorithm: rule, rules: { price: k } }, { name: C, algorithm: nash }";
        var experiment = Read($"{Rule}, {Others}", $"sweep: {{ policy.{path}: {values} }}");

        Assert.Equal(policies, string.Join(' ', experiment.Cells.Select(cell => cell.Policy)));
        Assert.Equal(values, new ListNode([.. experiment.Cells.Take(2).Select(cell => SettingsWriter.Write(cell.Settings).AtPath(path)!)]).Display());
    }

    [Theory]
    [InlineData("policy.parameters.kk: [1]", "sweep.policy.parameters.kk", "Did you mean \"policy.parameters.k\"?")]
    [InlineData("policy.rules.price: [cost, bad]", "sweep.policy.rules.price", "is bad")]
    [InlineData("policy.rivals.price: [-1]", "sweep.policy.rivals.price", "must be a number")]
    [InlineData("policy.rivals.price: [1], policy.rivals: [fixed]", "sweep.policy.rivals.price", "lies within policy.rivals")]
    public void A_mistake_in_a_sweep_is_named_there(string sweep, string path, string cause)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Read(Rule, $"sweep: {{ {sweep} }}")).Problems);

        Assert.Equal((path, 3), (problem.Path, problem.Line));
        Assert.Contains(cause, problem.Message);
    }

    [Fact]
    public void Set_changes_one_entry_and_keeps_the_rest()
    {
        var document = YamlText.Parse($"market: competition\npolicies: [{Rule}, nash]\nsweep: {{ policy.parameters.k: [1, 2] }}");
        string[] changes = ["policy.parameters.k={ min: 1, max: 4 }", "policy.parameters.b=", "policy.rules.price=min(k, 2)", "policy.rivals.price=2.5"];

        var cells = ExperimentReader.Read(changes.Aggregate(document, (changed, change) => Overrides.Apply(changed, change, Catalog)), null, Catalog).Cells;

        Assert.Equal(
            "{rules: {price: min(k, 2)}, parameters: {k: {min: 1, max: 4}}, rivals: {algorithm: fixed, price: 2.5, episodes: 700, variant: improved}}",
            SettingsWriter.Write(cells[0].Settings).Display());
        Assert.Equal(2, cells.Count);
        Assert.Contains("Did you mean", Assert.Throws<InputException>(() => Overrides.Apply(document, "policy.parameters.kk=1", Catalog)).Message);
    }

    [Fact]
    public void Long_rules_that_begin_alike_get_labels_of_their_own()
    {
        var start = string.Join(" + ", Enumerable.Repeat("cost", 20));
        Assert.Distinct(Read(Rule, $"sweep: {{ policy.rules.price: [{start} + 1, {start} + 2] }}").Cells.Select(cell => cell.Label));
    }

    [Theory]
    [InlineData("policy.parameters.k: [1, { min: 0, max: 1 }]", "policy.parameters.k")]
    [InlineData("policy.rivals: [nash, { algorithm: dqn }]", "policy.rivals")]
    [InlineData("policy.rivals.price: [1, 2]", "policy.rivals.price")]
    public void A_comparison_names_only_what_differs(string sweep, string path)
    {
        var experiment = Read(Rule, $"sweep: {{ {sweep} }}");
        var results = new ExperimentResults(experiment, [], null);
        var cells = experiment.Cells.Select((cell, index) => new SourceCell("0", results, index, cell, cell.Trials[0]));

        Assert.Equal([path], CellMerger.DifferingPaths([.. cells]));
    }

    [Fact]
    public void The_schema_has_each_markets_controls_and_rivals_only_where_there_are_any()
    {
        var definitions = JsonNode.Parse(ExperimentSchema.Write(Catalog))!["definitions"]!;
        JsonObject KeysIn(string market) => definitions[$"{market}.policy"]!["anyOf"]![1]!["allOf"]!.AsArray()[^1]!["then"]!["properties"]!.AsObject();

        Assert.Equal(["price"], KeysIn("surge")["rules"]!["properties"]!.AsObject().Select(control => control.Key));
        Assert.Equal((true, false), (KeysIn("competition").ContainsKey("rivals"), KeysIn("surge").ContainsKey("rivals")));
        Assert.Equal(["parameters"], definitions["rule"]!["properties"]!.AsObject().Select(setting => setting.Key));
    }

    [Fact]
    public void The_reference_has_every_signal_and_a_shared_algorithm_once()
    {
        var page = ReferencePage.Write(Catalog);

        Assert.Single(page.Split('\n'), line => line.Contains("The toy's rules"));
        Assert.Contains("`rivals` is a setting only in `competition`.", page);
        Assert.All(Catalog.Markets.SelectMany(market => market.Control!.Signals), signal => Assert.Contains($"| `{signal.Name}` | {signal.Unit} |", page));
    }

    private static Gen<string> AnyOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static Experiment Read(string policies, string more = "") =>
        ExperimentReader.Read($"market: competition\npolicies: [{policies}]\n{more}", null, Catalog);

    private static string SpecOf(string policy)
    {
        var experiment = Read(policy);
        return experiment.SpecOf(experiment.Runs[0], null).ToJson();
    }

    private static Market WithRule(string name)
    {
        var market = MarketCatalog.BuiltIn.Find(name)!;
        var rule = new Algorithm<object, RuleSettings>("rule", "Never runs", (_, _, _) => throw new NotSupportedException())
        {
            Rules = (_, settings) => settings.Rules.Where(entry => entry.Value == "bad").Select(entry => new Problem($"rules.{entry.Key}", "is bad.")),
        };
        return market with { Algorithms = [.. market.Algorithms, rule] };
    }

    internal sealed record RuleSettings
    {
        [Setting("The toy's rules", Required = true, Names = NameSource.Controls)]
        public IReadOnlyDictionary<string, string> Rules { get; init; } = new Dictionary<string, string>();

        [Setting("Its parameters", MaxItems = 3)]
        public IReadOnlyDictionary<string, Either<double, NumberRange>> Parameters { get; init; } = new Dictionary<string, Either<double, NumberRange>>();

        [Setting("Its rivals")]
        public RivalPolicy? Rivals { get; init; }
    }
}
