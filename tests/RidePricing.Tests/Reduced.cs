using RidePricing.Core.Settings;
using RidePricing.Experiments;

namespace RidePricing.Tests;

/// <summary>Shrinks an experiment to one seed, one evaluation episode and next to no training, and keeps all its cells.</summary>
internal static class Reduced
{
    public static Experiment Of(Experiment experiment, int episodes = 1) => new(
        experiment.Document, experiment.Header with { Seeds = new(1, null), EvaluationEpisodes = 1 }, experiment.Market,
        [.. experiment.Cells.Select(cell => cell with { Settings = WithEpisodes(cell.Settings, episodes) })], experiment.Claims);

    private static object WithEpisodes(object settings, int episodes) => SettingsWriter.Write(settings) is var written && written["episodes"] is null
        ? settings
        : new SettingsReader([], "").Read(settings.GetType(), written.With("episodes", new ScalarNode($"{episodes}")), "")!;
}
