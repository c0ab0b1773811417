using RidePricing.App.Portal.Editor;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Lab.TryOuts;

namespace RidePricing.App.Portal.Algorithms;

/// <summary>The experiment behind the page of one's own algorithm: that policy first, then those that it is compared with.</summary>
internal static class AlgorithmEdits
{
    private const string FirstName = "My algorithm";

    public static bool HasRules(this Algorithm algorithm) => SettingField.Of(algorithm.SettingsType).Any(field => field.Key == "rules");

    /// <summary>Whether users define it with formulas.</summary>
    public static bool IsWritten(this Algorithm algorithm) => SettingField.Of(algorithm.SettingsType).Any(field => field.Key is "rules" or "reward");

    /// <summary>A policy beside the market's baseline. With none given, it is the market's first example.</summary>
    public static MapNode Start(Market market, MapNode? policy = null)
    {
        var problem = market.Control!;
        var first = problem.Examples is [var example, ..] ? TryOutFile.Policy(example.Policy) : DraftEdits.PolicyOf(market.Algorithms.First(HasRules));
        var baseline = TryOutFile.Policy(problem.Baseline);
        return MapNode.Empty
            .With("version", new ScalarNode("1"))
            .With("market", new ScalarNode(market.Name))
            .With("policies", new ListNode([policy ?? DraftEdits.Named(first, FirstName), baseline]))
            .With("answer", MapNode.Empty.With("against", baseline["algorithm"]));
    }

    public static void StartIn(this ExperimentDraft draft, string name)
    {
        if (draft.Markets.Find(name) is { Control: not null } market)
        {
            draft.Edit(document => Start(market).With("trips", document["trips"]).With(DataFit.Key, document[DataFit.Key]));
        }
    }

    /// <summary>Replaces a policy's settings. It keeps its name.</summary>
    public static void UseExample(this ExperimentDraft draft, int index, Example example)
    {
        var policy = TryOutFile.Policy(example.Policy).Without("name");
        var name = draft.Document.Policies()[index].Text("name");
        draft.Edit(document => document.EditPolicies(policies => policies[index] = name is null ? policy : DraftEdits.Named(policy, name)));
    }
}
