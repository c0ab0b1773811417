using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.Subsidy;

internal sealed record EquilibriumSettings
{
    [Setting("The subsidies on offer, as a list such as [{ zones: [3], first: 5, last: 8, amount: 8 }]; none when left out", MinItems = 0)]
    public IReadOnlyList<PlanEntry>? Plan { get; init; }
}

internal sealed record PlanEntry : DuringPeriods
{
    [Setting("The zones whose rides are subsidised; all when left out", MaxItems = SubsidyScenario.MaxZones)]
    public IReadOnlyList<string>? Zones { get; init; }

    [Setting("The subsidy; the scenario's subsidyRate when left out", -1000, 1000, Unit = "per ride")]
    public double? Amount { get; init; }
}

internal sealed record PlannerSettings
{
    [Setting("The rounds of the search", 1, 100_000)]
    public int Episodes { get; init; } = 60;

    [Setting("The changes to the plan that each round tries", 1, 1000, Advanced = true)]
    public int TrialsPerEpisode { get; init; } = 10;
}

/// <summary>RAC and MAC. The epochs, the simulations in one, the hidden layer and the two learning rates are the paper's; the rest is ours.</summary>
internal sealed record ActorCriticSettings : IChecked
{
    [Setting("improved: λ-returns from each simulation, and a platform with foresight. " +
        "published: the paper's replay, target networks and one-step returns")]
    public LearnerVariant Variant { get; init; }

    [Setting("The epochs of training", 1, 100_000)]
    public int Episodes { get; init; } = 1000;

    [Setting("The simulations in an epoch. The improved variant updates after each, and the published one after them all", 1, 100)]
    public int SimulationsPerEpoch { get; init; } = 2;

    [Setting("The rounds of drivers' response that the platform anticipates when it scores its subsidies. With 0, it sees only their present behaviour", 0, 1000)]
    [OnlyIn(LearnerVariant.Improved)]
    public int Foresight { get; init; } = 25;

    [Setting("The width of the hidden layer", 1, 256, Advanced = true)]
    public int Hidden { get; init; } = 24;

    [Setting("Adam's step for the actors", 1e-7, 1e6, Advanced = true)]
    public double PolicyLearningRate { get; init; } = 0.001;

    [Setting("Adam's step for the critics", 1e-7, 1e6, Advanced = true)]
    public double ValueLearningRate { get; init; } = 0.01;

    [Setting("The bonus for varied driver moves, as a share of a period's fare; it fades to nothing over training", 0, 10, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double Entropy { get; init; } = 0.01;

    [Setting("λ: how far a driver's return trusts later income (1) over the critic (0)", 0, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double TraceDecay { get; init; } = 0.6;

    [Setting("Under mean-field dynamics, the representative drivers who are followed through each simulation, per zone", 1, 1000, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int RepresentativesPerZone { get; init; } = 20;

    [Setting("What the paper leaves open in the published variant", Advanced = true)]
    [OnlyIn(LearnerVariant.Published)]
    public ReplaySettings Published { get; init; } = new();

    public bool IsPublished => Variant == LearnerVariant.Published;

    public IEnumerable<Problem> Check() => OnlyInAttribute.Check(this, Variant);

    /// <summary>For an agent of the published variant that stores so many transitions in each period.</summary>
    public ReplayActorCriticOptions OptionsFor(Town town, int transitionsPerPeriod)
    {
        var memory = (long)Math.Min(Published.MemoryEpochs, Episodes) * SimulationsPerEpoch * town.Periods * transitionsPerPeriod;
        return new(
            Hidden, town.Scenario.Discount, PolicyLearningRate, ValueLearningRate,
            (int)Math.Min(memory, int.MaxValue), Published.Batch, Published.UpdatesPerEpoch);
    }
}

internal sealed record ReplaySettings
{
    [Setting("N_S, the minibatches that each agent learns from in an epoch", 1, 10_000)]
    public int UpdatesPerEpoch { get; init; } = 4;

    [Setting("The transitions in a minibatch. MAC's drivers share them out, down to 32 each", 1, 4096)]
    public int Batch { get; init; } = 256;

    [Setting("The latest epochs, whose transitions the replay memory keeps", 1, 100)]
    public int MemoryEpochs { get; init; } = 5;
}
