using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Costs;

namespace RidePricing.App.Portal.Studies;

/// <summary>What the studies page says about a study, and what it launches.</summary>
internal static class StudyText
{
    /// <summary>Such as "About 2 minutes · 12 runs · 3 claims". A time on trips needs them read, which is left to the editor.</summary>
    public static string Size(Study study, CostService costs, bool isOnTrips = false)
    {
        var experiment = study.Experiment;
        string?[] parts =
        [
            isOnTrips ? null : $"About {CostText.Time(costs.ClockSecondsOf(study))}",
            Wording.Count(experiment.Runs.Count, "run"),
            experiment.Claims.Count > 0 ? Wording.Count(experiment.Claims.Count, "claim") : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }

    /// <summary>The study's file on the named data set, or as it stands without one.</summary>
    public static string File(Study study, string? trips) =>
        trips is null ? study.Text : YamlText.Write(OnTrips.Study(study.Experiment, trips));

    public static string EditorLink(Study study, string? trips) =>
        $"/experiments/new?study={study.Id}" + (trips is null ? "" : $"&trips={Uri.EscapeDataString(trips)}");
}
