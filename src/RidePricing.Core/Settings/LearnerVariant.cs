using System.ComponentModel;

namespace RidePricing.Core.Settings;

/// <summary>Which form of a paper's learner runs.</summary>
internal enum LearnerVariant
{
    /// <summary>With our changes, which its market's page lists.</summary>
    [Description("our improved learner")]
    Improved,

    /// <summary>With the paper's state, reward, networks, update rule and schedule.</summary>
    [Description("the published learner")]
    Published,
}
