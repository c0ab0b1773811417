using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;

namespace RidePricing.App.Portal.Studies;

/// <summary>What the studies page says about a study, and what it launches.</summary>
internal static class StudyText
{
    /// <summary>Such as "About 2 min · 12 runs · 3 claims". A study's time is known only for synthetic demand.</summary>
    public static string Size(Study study, bool isOnTrips = false)
    {
        var experiment = study.Experiment;
        string?[] parts =
        [
            experiment.Header.Minutes switch
            {
                null => null,
                _ when isOnTrips => null,
                1 => "About a minute",
                { } minutes => $"About {Wording.Duration(TimeSpan.FromMinutes(minutes))}",
            },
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
