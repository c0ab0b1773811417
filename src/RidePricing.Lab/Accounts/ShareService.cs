using System.Web;
using RidePricing.Core;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Results;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Accounts;

/// <summary>What a share link shows: the results of one experiment, or one comparison. Neither holds any trip.</summary>
internal sealed record SharedView(ExperimentResults? Results, Bundle? Records, Comparison? Comparison)
{
    /// <summary>The records of a comparison's experiments, by id, for their screened maps.</summary>
    public IReadOnlyDictionary<string, Bundle> ComparedRecords { get; init; } = new Dictionary<string, Bundle>();
}

/// <summary>Read-only links for people without an account.</summary>
internal sealed class ShareService(LabStore store, TeamService team, ExperimentService experiments, BundleService bundles, Caller caller)
{
    private const string ExperimentPage = "/experiments/", ComparePage = "/compare?";
    private const int LongestTarget = 8000;

    /// <param name="target">The path of an experiment's page or of a comparison, with its query.</param>
    public IssuedPass Share(string? target)
    {
        caller.Demand(Permission.Write);
        var view = (target?.Length <= LongestTarget ? Load(target) : null) ?? throw new InputException([new("target", "must be the path of an experiment, such as /experiments/ID, or of a comparison, such as /compare?experiments=ID.")]);
        return team.Issue(Permission.Write, new() { Kind = PassKind.Share, Label = view.Results?.Name ?? "A comparison", Target = target, UserId = caller.Identity.UserId });
    }

    /// <summary>Null when the link was revoked, or what it showed has been deleted.</summary>
    public SharedView? Open(string secret)
    {
        if (store.Read(database => database.PassFor(secret, PassKind.Share)) is not { } share)
        {
            return null;
        }

        // The link's holder chooses nothing: the portal reads exactly what was shared.
        using var asPortal = caller.ActAs(new(IsPortal: true));
        return Load(share.Target!);
    }

    private SharedView? Load(string target)
    {
        if (target.StartsWith(ExperimentPage, StringComparison.Ordinal))
        {
            var id = target[ExperimentPage.Length..];
            return experiments.Results(id) is { } results ? new(results, bundles.Export(id), null) : null;
        }

        var definition = target.StartsWith(ComparePage, StringComparison.Ordinal) ? ComparisonDefinition.FromQuery(HttpUtility.ParseQueryString(target[ComparePage.Length..]).Get) : null;
        return definition?.ExperimentIds() is { Count: > 0 } ids && ids.All(listed => experiments.Find(listed) is not null)
            ? new(null, null, Comparison.Of(definition, experiments.Results)) { ComparedRecords = ids.Distinct().ToDictionary(id => id, id => bundles.Export(id)!) }
            : null;
    }
}
