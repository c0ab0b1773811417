using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Core.Statistics;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Tests.Experiments;

public sealed class PlainWordsTests
{
    private const string Pay = "answer: { metric: driverPayPerHour }";
    private const string Today = "{ name: Today, algorithm: today }";
    private const string Cap = $"policies: [{Today}, {{ name: A fleet cap, algorithm: today }}], {Pay}";

    [Theory]
    [InlineData(Cap, "$", "Hourly pay is 50 % higher with a fleet cap than today ($5.00 more; 95 % interval 48 to 52 %, 3 seeds).")]
    [InlineData(Cap, null, "Hourly pay is 50 % higher with a fleet cap than today (95 % interval 48 to 52 %, 3 seeds).")]
    [InlineData(
        $"{Cap}, sweep: {{ scenario.fleet: [0.7] }}", "CHF",
        "Given 70 % of today's fleet, hourly pay is 50 % higher with a fleet cap than under today's rules (5.00 CHF more;")]
    [InlineData($"policies: [{Today}, {{ name: Anna tries, algorithm: today }}], {Pay}", null, "Hourly pay is 50 % higher with “Anna tries” than")]
    [InlineData($"policies: [{Today}], {Pay}", "€", "Hourly pay is €10.00 today (95 % interval €10.00 to €10.00, 3 seeds).")]
    [InlineData($"policies: [{Today}], {Pay}", null, "Hourly pay is 10.00 money units today")]
    public void An_answer_reads_as_a_person_would_say_it(string keys, string? currency, string expected) =>
        Assert.StartsWith(expected, ResultsOf($"{{ market: city, {keys} }}", currency).Answer.Statements[0].Sentence.Replace('\u00a0', ' '));

    [Fact]
    public void A_market_that_counts_in_money_of_its_own_takes_no_sign()
    {
        Assert.Empty(ResultsOf("{ market: competition, policies: [nash] }", "$").Currency);
        Assert.Empty(ResultsOf("{ market: surge, policies: [fixed], scenario: { scaleToFares: false } }", "$").Currency);
        Assert.Equal("$", ResultsOf("{ market: surge, policies: [fixed], scenario: { scaleToFares: true } }", "$").Currency);
    }

    [Fact]
    public void Every_ready_study_names_its_cells_apart_and_without_the_files_notation() => Assert.All(StudyLibrary.All, study =>
    {
        var cells = ResultsOf(study.Text, null).Cells;
        Assert.Distinct(cells.Select(cell => cell.Label));
        Assert.All(cells.SelectMany(cell => cell.Settings), setting => Assert.DoesNotMatch(@"[\[{]|[a-z][A-Z]|\b[ic]ps\b", setting.Phrase));
    });

    [Fact]
    public void Every_choice_of_a_scenario_has_a_label()
    {
        static IEnumerable<SettingField> Within(Type record) =>
            SettingField.Of(record).SelectMany(field => field.Kind == SettingKind.Group ? Within(field.Type) : [field]);

        var unlabelled =
            from field in MarketCatalog.BuiltIn.Markets.SelectMany(market => Within(market.ScenarioType))
            where field.Kind == SettingKind.Choice
            from choice in SettingField.ChoicesOf(field.Type)
            where SettingField.LabelOf(field.Type, choice) is null
            select $"{field.Key}: {choice}";
        Assert.Empty(unlabelled);
    }

    [Theory]
    [InlineData(67_693, 7_178, "67,700 ± 7,200")]
    [InlineData(2.754, 1.175, "2.8 ± 1.2")]
    [InlineData(0.9634, 0.0883, "0.963 ± 0.088")]
    [InlineData(123_456.7, 3.21, "123,457 ± 3")]
    [InlineData(-0.04, 31, "0 ± 31")]
    [InlineData(1.5, 0, "1.500")]
    [InlineData(1.5, double.NaN, "1.500")]
    public void Digits_follow_the_interval(double mean, double margin, string expected) =>
        Assert.Equal(expected, new EstimateText(new(mean, mean - margin, mean + margin, 3)).ToString());

    [Theory]
    [InlineData("$", "-5", "-$5")]
    [InlineData("R$", "+5", "+R$5")]
    [InlineData("zł", "5", "5\u00a0zł")]
    [InlineData("$", "–", "–")]
    public void A_sign_stands_where_it_is_written(string sign, string number, string expected) => Assert.Equal(expected, CurrencySign.Put(sign, number));

    /// <summary>The first cell pays 10 on each seed, and any other 14.9, 15 and 15.1.</summary>
    private static ExperimentResults ResultsOf(string file, string? currency)
    {
        var experiment = ExperimentReader.Read(YamlText.Parse(file, null).With("seeds", new ScalarNode("3")), null, MarketCatalog.BuiltIn);
        RunResult Paying(double pay) => new([], [new(new Dictionary<string, double> { ["driverPayPerHour"] = pay }, [])]);
        var outcomes = experiment.Runs.Select(run => new RunOutcome(run.CellIndex, run.Seed, Paying(run.CellIndex == 0 ? 10 : 14.8 + (0.1 * run.Seed))));
        return new(experiment, outcomes, null, currency: currency);
    }
}
