using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Bundles;

/// <summary>Experiments with an <c>external</c> policy arrive as bundles. The portal shows them, and never runs any part of them.</summary>
internal static class Uploads
{
    public const string Mark = "Computed elsewhere";

    public const string Note = "A policy answered from another process, such as Python. All its experiment's runs were made on that machine, "
        + "and the portal can neither check nor repeat them.";

    /// <param name="record">Any experiment.</param>
    /// <param name="action">What was asked, such as "be given more seeds".</param>
    /// <exception cref="InputException">It was computed elsewhere.</exception>
    public static void RefuseIfComputedElsewhere(this ExperimentRecord record, string action)
    {
        if (record.IsComputedElsewhere)
        {
            throw new InputException($"This experiment was computed elsewhere, with a policy that the portal does not have, so it cannot {action} here. "
                + "Score the policy again with rp.evaluate, and upload the results.");
        }
    }
}
