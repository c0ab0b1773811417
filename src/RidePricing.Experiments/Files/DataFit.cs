using System.Text.Json;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;

namespace RidePricing.Experiments.Files;

/// <summary>
/// What <c>fitToData</c> set in each scenario of an experiment. It is stored beside the file, which then unfolds to the same cells
/// without the trips, and whatever a later release would fit.
/// </summary>
internal sealed class DataFit
{
    public const string Key = "fitToData";
    private const int Version = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>By what a policy, the sweep and the stress test change in the file's scenario.</summary>
    private readonly OrderedDictionary<string, IReadOnlyList<FitStep>> _steps = [];

    /// <summary>Null once it is stored.</summary>
    private TripSet? _trips;

    /// <summary>The settings that it gave one and the same value in every scenario, by their dotted paths.</summary>
    public IEnumerable<MapEntry> Common => _steps.Values.SelectMany(steps => steps.SelectMany(step => step.Values.Entries))
        .GroupBy(value => (value.Key, value.Value.Display())).Where(same => same.Count() == _steps.Count).Select(same => same.First());

    /// <summary>The experiment with its defaults following the trips; itself when its file does not ask for that.</summary>
    /// <exception cref="InputException">The fitted scenario is past a limit.</exception>
    public static Experiment Apply(Experiment experiment, TripSet? trips, string? source)
    {
        if (trips is null || !experiment.Header.FitToData || experiment.Market.Fitting is null)
        {
            return experiment;
        }

        var fit = new DataFit { _trips = trips };
        var fitted = ExperimentReader.Read(experiment.Document, source, new([experiment.Market]), fit);
        fit._trips = null;
        return fitted;
    }

    /// <exception cref="InputException">It is damaged, or of a newer format.</exception>
    public static DataFit? FromJson(string? text)
    {
        if (text is null)
        {
            return null;
        }

        try
        {
            var stored = JsonSerializer.Deserialize<Stored>(text, Json);
            if (stored?.Version != Version)
            {
                throw new InputException($"What {Key} set is stored in a format that this release cannot read. Upgrade RidePricing.");
            }

            var fit = new DataFit();
            foreach (var group in stored.Groups)
            {
                FitStep[] steps = [.. (group ?? throw new JsonException()).Steps.Select(Read)];
                group.Scenarios.ForEach(scenario => fit._steps[scenario] = steps);
            }

            return fit;
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw new InputException($"The record of what {Key} set is damaged.");
        }
    }

    /// <summary>Scenarios that were fitted alike, as most are, share one entry.</summary>
    public string ToJson()
    {
        static StoredStep[] Write(IEnumerable<FitStep> steps) =>
            [.. steps.Select(step => new StoredStep(step.What, step.Values.ToJson().ToJsonString(), step.Text))];
        var groups = _steps.GroupBy(scenario => JsonSerializer.Serialize(Write(scenario.Value), Json))
            .Select(same => new StoredGroup([.. same.Select(scenario => scenario.Key)], Write(same.First().Value)));
        return JsonSerializer.Serialize(new Stored(Version, [.. groups]), Json);
    }

    /// <summary>The steps for one scenario; the arguments after its key are those of a <see cref="FitSheet"/>.</summary>
    /// <exception cref="InputException">The fitted scenario is past a limit.</exception>
    public IReadOnlyList<FitStep> StepsAt(string key, Market market, MapNode shared, MapNode given)
    {
        if (_trips is not null)
        {
            var sheet = new FitSheet(market, shared, given, _trips);
            market.Fitting!.Fit(sheet);
            sheet.Scenario<object>();
            _steps[key] = sheet.Steps;
        }

        return _steps.GetValueOrDefault(key, []);
    }

    private static FitStep Read(StoredStep? step) =>
        step is not null && YamlText.Parse(step.Values) is var values && values.Entries.All(value => value.Key.Count('.') <= YamlText.MaxDepth)
            ? new(step.What, values, step.Text)
            : throw new JsonException();

    private sealed record Stored(int Version, IReadOnlyList<StoredGroup?> Groups);

    private sealed record StoredGroup(List<string> Scenarios, IReadOnlyList<StoredStep?> Steps);

    private sealed record StoredStep(string What, string Values, string Text);
}
