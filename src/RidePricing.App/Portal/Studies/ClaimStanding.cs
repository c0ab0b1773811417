using MudBlazor;
using RidePricing.Experiments.Claims;
using RidePricing.Lab.Finding;

namespace RidePricing.App.Portal.Studies;

/// <summary>A claim's verdict, or that its study has not run, as the overview shows it.</summary>
internal sealed record ClaimStanding(string Key, string Label, Color Tone, string Icon)
{
    private static readonly ClaimStanding Holds = new("holds", "Holds", Color.Success, Icons.Material.Outlined.Check);
    private static readonly ClaimStanding DoesNotHold = new("does-not-hold", "Does not hold", Color.Error, Icons.Material.Outlined.Close);
    private static readonly ClaimStanding Inconclusive = new("inconclusive", "Inconclusive", Color.Warning, Icons.Material.Outlined.QuestionMark);
    private static readonly ClaimStanding NotRun = new("not-run", "Not run", Color.Secondary, Icons.Material.Outlined.Remove);

    public static IReadOnlyList<ClaimStanding> All { get; } = [Holds, DoesNotHold, Inconclusive, NotRun];

    public static ClaimStanding Of(StudyClaims study, int claim) => study.Finished is null ? NotRun : study.Claims[claim].Verdict switch
    {
        Verdict.Holds => Holds,
        Verdict.DoesNotHold => DoesNotHold,
        _ => Inconclusive,
    };
}
