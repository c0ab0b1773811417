using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Markets.Controllers;

namespace RidePricing.Tests;

/// <summary>Shrinks an experiment to one seed, one evaluation episode and next to no training, and keeps all its cells.</summary>
internal static class Reduced
{
    public static Experiment Of(Experiment experiment, int episodes = 1) => new(
        experiment.Document, experiment.Header with { Seeds = new(1, null), EvaluationEpisodes = 1 }, experiment.Market,
        [.. experiment.Cells.Select(cell => cell with { Settings = WithEpisodes(experiment, cell.Settings, episodes) })], experiment.Claims);

    private static object WithEpisodes(Experiment experiment, object settings, int episodes)
    {
        // Left out, ppo's length of training is the market's own, and would not be written.
        var written = SettingsWriter.Write(settings is PpoSettings ppo ? ppo with { Episodes = episodes } : settings);
        foreach (var path in ((string[])["episodes", "rivals.episodes"]).Where(path => written.AtPath(path) is not null))
        {
            written = written.WithPath(path, new ScalarNode($"{episodes}"));
        }

        return new SettingsReader([], "", experiment.Market.Algorithms).Read(settings.GetType(), written, "")!;
    }
}
