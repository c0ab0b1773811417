using CsCheck;
using RidePricing.App.Portal.Editor;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Portal.Editor;

public sealed class ExperimentDraftTests
{
    private static readonly MarketCatalog Catalog = new([MarketOf("every-kind"), MarketOf("other")]);

    private readonly ExperimentDraft _draft = new(Catalog, ["december"]);

    private enum Pace
    {
        Slow,
        VeryFast,
    }

    public static TheoryData<string> BuiltInMarkets => [.. MarketCatalog.BuiltIn.Markets.Select(market => market.Name)];

    [Theory]
    [InlineData("count", "7", "7")]
    [InlineData("share", " 1e-1 ", "0.1")]
    [InlineData("isOpen", "true", "true")]
    [InlineData("note", "12", "\"12\"")]
    [InlineData("note", "a: [b #c", "\"a: [b #c\"")]
    [InlineData("pace", "very-fast", "\"very-fast\"")]
    [InlineData("day", "2015-12-01", "\"2015-12-01\"")]
    [InlineData("prices.max", "9", "9")]
    [InlineData("window.from", "13:00", "\"13:00\"")]
    [InlineData("fleets", "1, 2", "[1,2]")]
    [InlineData("fleets", "[3]", "[3]")]
    [InlineData("wait", "2", "2")]
    [InlineData("wait", "{ min: 1, max: 3 }", "{\"min\":1,\"max\":3}")]
    [InlineData("bands", "{ min: 1, max: 2 }", "[{\"min\":1,\"max\":2}]")]
    public void Every_kind_of_setting_reaches_the_yaml_and_comes_back(string key, string typed, string json)
    {
        _draft.Type(Field(key), typed);
        var reopened = new ExperimentDraft(Catalog, [], _draft.Yaml);

        Assert.Empty(reopened.Problems);
        Assert.Equal(json, reopened.Document.Get($"scenario.{key}")!.ToJson()!.ToJsonString());
        Assert.Equal(json, Field(key).Read(reopened.TextOf(Field(key)))!.ToJson()!.ToJsonString());
    }

    [Theory]
    [InlineData("count", "3.0")]
    [InlineData("count", "")]
    [InlineData("fleets", "80,80")]
    [InlineData("prices.max", "7")]
    [InlineData("window.from", " ")]
    public void A_default_is_not_written(string key, string typed)
    {
        var before = _draft.Yaml;
        _draft.Type(Field(key), "5");
        Assert.NotEqual(before, _draft.Yaml);

        _draft.Type(Field(key), typed);

        Assert.Equal(before, _draft.Yaml);
        Assert.Equal(typed, _draft.TextOf(Field(key)));
    }

    [Theory]
    [InlineData("count", "11", "This is 11, but must be a whole number from 1 to 10.")]
    [InlineData("fleets", "[80, 0]", "Fleets[1] is 0, but must be a whole number from 1 to 100.")]
    [InlineData("fleets", "[80, ", "This is \"[80,\", but must be a list in square brackets.")]
    [InlineData("prices.min", "8", "This is 8, above max (7).")]
    public void A_bad_value_is_named_at_its_field(string key, string typed, string error)
    {
        _draft.Type(Field(key), typed);

        Assert.Equal(error, _draft.ErrorOf(Field(key)));
        Assert.Null(_draft.ErrorOf(Field("share")));
        Assert.Null(_draft.Experiment);
    }

    [Fact]
    public void Nothing_typed_in_a_field_breaks_the_yaml_or_reaches_another_key()
    {
        var fields = FormField.Of(typeof(EveryKind), "scenario").SelectMany(field => field.Leaves).ToArray();
        Gen.Select(Gen.Int[0, fields.Length - 1].Select(index => fields[index]), Gen.String[Gen.Char["[]{}:,#&*!|>'\"%@`\\?-~ 019.eanulé"], 0, 12]).Seeded().Sample(
            (field, text) =>
            {
                var draft = new ExperimentDraft(Catalog, []);
                var before = draft.Document.Display();
                draft.Type(field, text);

                Assert.False(draft.IsBroken, draft.Yaml);
                Assert.Equal(before, draft.Document.Set(field.Path, null).Display());
            },
            iter: 2000, threads: 1);
    }

    [Fact]
    public void Broken_yaml_is_never_overwritten()
    {
        _draft.Type(Field("count"), "5");
        var broken = _draft.Yaml + "seeds: [1, \n";
        _draft.TypeYaml(broken);

        _draft.Type(Field("count"), "6");
        _draft.AddPolicy();
        Assert.Equal((true, broken, "5"), (_draft.IsBroken, _draft.Yaml, _draft.TextOf(Field("count"))));

        _draft.DiscardBrokenText();
        Assert.Empty(_draft.Problems);
        _draft.Undo();
        Assert.Equal(broken, _draft.Yaml);
    }

    [Fact]
    public void Keys_that_the_form_does_not_show_survive_its_edits()
    {
        _draft.TypeYaml("market: every-kind\npolicies: [{ algorithm: learner, odd: 1 }]\nclaims: [{ says: \"1\", value: 2 }]\n");

        _draft.Type(Field("count"), "5");
        _draft.ChooseAlgorithm(0, "rule");

        Assert.Equal(
            """{"market":"every-kind","scenario":{"count":5},"policies":[{"algorithm":"rule","odd":1}],"claims":[{"says":"1","value":2}]}""",
            _draft.Document.ToJson().ToJsonString());
    }

    [Fact]
    public void Runs_are_policies_times_sweep_times_seeds()
    {
        var sweep = new Variations(_draft, "sweep");
        _draft.AddPolicy();
        _draft.AddPolicy();
        sweep.Add("scenario.pace");
        sweep.Add("scenario.count");
        sweep.Type(sweep.Rows[1], "1, 2, 3, 4");
        _draft.Type(ExperimentFields.Repetition[0], "5");

        Assert.Empty(_draft.Problems);
        Assert.Equal(3 * 2 * 4 * 5, _draft.Experiment!.Runs.Count);
        Assert.Equal((true, false), (_draft.IsSwept(Field("count")), _draft.IsSwept(Field("share"))));
        Assert.Contains("policy.episodes", sweep.Unused);
        Assert.DoesNotContain("policy.episodes", new Variations(_draft, "stress").Unused);

        sweep.Type(sweep.Rows[1], "1, 99");
        Assert.Contains("99", _draft.ErrorOf(sweep.Rows[1]));
    }

    [Fact]
    public void Another_market_starts_afresh_and_undo_brings_the_work_back()
    {
        _draft.TypeYaml(_draft.Yaml + "# Mine\nscenario: { count: 5 }\n");
        var before = _draft.Yaml;

        _draft.ChooseMarket("other");
        Assert.Null(_draft.Document["scenario"]);

        _draft.Undo();
        Assert.Equal(before, _draft.Yaml);
    }

    [Fact]
    public void An_unknown_data_set_blocks_the_launch()
    {
        _draft.ChooseTrips("decembre");
        Assert.Contains("Did you mean \"december\"?", _draft.ErrorAt("trips"));
        Assert.Null(_draft.Experiment);

        _draft.ChooseTrips("december");
        Assert.NotNull(_draft.Experiment);
    }

    [Theory]
    [MemberData(nameof(BuiltInMarkets))]
    public void Every_default_that_the_form_shows_reads_back_as_the_default(string name)
    {
        var market = MarketCatalog.BuiltIn.Find(name)!;
        var records = market.Algorithms.Select(algorithm => algorithm.SettingsType).Append(market.ScenarioType);

        Assert.All(records.SelectMany(record => FormField.Of(record, "")).SelectMany(field => field.Leaves), field => Assert.Null(field.Read(FlowText.Write(field.Default))));
    }

    private static FormField Field(string key) =>
        FormField.Of(typeof(EveryKind), "scenario").SelectMany(field => field.Leaves).Single(field => field.Path == $"scenario.{key}");

    private static Market MarketOf(string name) => new()
    {
        Name = name,
        Title = name,
        Paper = "",
        ScenarioType = typeof(EveryKind),
        Algorithms =
        [
            new Algorithm<EveryKind, Learner>("learner", "Learns.", (_, _, _) => throw new NotSupportedException()),
            new Algorithm<EveryKind, NoSettings>("rule", "Follows a rule.", (_, _, _) => throw new NotSupportedException()),
        ],
        Metrics = [],
        LearningCurves = [],
    };

    private sealed record Learner
    {
        [Setting("Episodes", 1, 100)]
        public int Episodes { get; init; } = 10;
    }

    private sealed record EveryKind
    {
        [Setting("Count", 1, 10)]
        public int Count { get; init; } = 3;

        [Setting("Share", 0, 1)]
        public double? Share { get; init; }

        [Setting("Open")]
        public bool IsOpen { get; init; }

        [Setting("Note")]
        public string? Note { get; init; }

        [Setting("Pace")]
        public Pace Pace { get; init; }

        [Setting("Day")]
        public DateOnly? Day { get; init; }

        [Setting("Prices", 0, 10)]
        public NumberRange Prices { get; init; } = new() { Min = 4, Max = 7 };

        [Setting("Window")]
        public TimeWindow? Window { get; init; }

        [Setting("Fleets", 1, 100)]
        public IReadOnlyList<int> Fleets { get; init; } = [80, 80];

        [Setting("Wait", 0, 10)]
        public Either<double, NumberRange> Wait { get; init; } = new(1, null);

        [Setting("Bands", 0, 10)]
        public IReadOnlyList<NumberRange>? Bands { get; init; }
    }
}
