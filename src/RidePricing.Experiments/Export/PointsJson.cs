using System.Text.Json;
using System.Text.Json.Serialization;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Export;

/// <summary>Every point of every run. NaN and the infinities are strings, which keeps them apart from null, a missing value.</summary>
internal static class PointsJson
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static void Write(ExperimentResults results, Stream stream) => JsonSerializer.Serialize(
        stream,
        new
        {
            Version,
            results.Name,
            Market = results.Market.Name,
            results.Seeds,
            results.DataHash,
            results.Roads,
            Metrics = results.Metrics.ToDictionary(metric => metric.Name, Describe),
            Series = results.Market.Series.ToDictionary(series => series.Name, Describe),
            results.Market.SeriesAxis,
            Cells = results.Cells.Select(cell => new
            {
                cell.Policy,
                cell.Algorithm,
                Settings = new MapNode(cell.Varied).ToJson(),
                Runs = cell.Trials.Select((trial, place) => new
                {
                    Seed = results.Seeds[place],
                    Finished = trial is not null,
                    Metrics = results.Metrics.ToDictionary(metric => metric.Name, trial.ValueOf),
                    Series = ByName(trial?.Series ?? []),
                    LearningCurves = ByName(results.Market.LearningCurves.Select(name => cell.CurvePerSeed(name).ElementAt(place)).OfType<Series>()),
                }),
            }),
            results.Failures,
        },
        Options);

    private static Description Describe(Metric metric) => new(metric.Label, metric.Unit, metric.Meaning, Core.Wording.Kebab(metric.Better));

    private static Dictionary<string, Points> ByName(IEnumerable<Series> all) => all.DistinctBy(series => series.Name).ToDictionary(series => series.Name, series => new Points(series.X, series.Y));

    private sealed record Description(string Label, string Unit, string Meaning, string Better);

    private sealed record Points(double[] X, double[] Y);
}
