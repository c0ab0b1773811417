using RidePricing.Core.Settings;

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

/// <summary>RAC and MAC. The sizes and rates are the paper's.</summary>
internal sealed record ActorCriticSettings
{
    [Setting("The epochs of training", 1, 100_000)]
    public int Episodes { get; init; } = 1000;

    [Setting("The simulations in an epoch; each is followed by an update", 1, 100)]
    public int SimulationsPerEpoch { get; init; } = 2;

    [Setting("The rounds of drivers' response that the platform anticipates when it scores its subsidies. With 0, as in the paper, it sees only their present behaviour", 0, 1000)]
    public int Foresight { get; init; } = 25;

    [Setting("The width of the hidden layer", 1, 256, Advanced = true)]
    public int Hidden { get; init; } = 24;

    [Setting("Adam's step for the actors", 1e-7, 1e6, Advanced = true)]
    public double PolicyLearningRate { get; init; } = 0.001;

    [Setting("Adam's step for the critics", 1e-7, 1e6, Advanced = true)]
    public double ValueLearningRate { get; init; } = 0.01;

    [Setting("The bonus for varied driver moves, as a share of a period's fare; it fades to nothing over training", 0, 10, Advanced = true)]
    public double Entropy { get; init; } = 0.01;

    [Setting("λ: how far a driver's return trusts later income (1) over the critic (0)", 0, 1, Advanced = true)]
    public double TraceDecay { get; init; } = 0.6;

    [Setting("Under mean-field dynamics, the representative drivers who are followed through each simulation, per zone", 1, 1000, Advanced = true)]
    public int RepresentativesPerZone { get; init; } = 20;
}
