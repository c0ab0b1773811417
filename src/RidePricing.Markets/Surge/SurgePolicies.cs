using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Surge;

internal sealed record FixedSettings
{
    [Setting("The price everywhere and always, clipped to the scenario's range and scaled like it. When left out, the best on the training episodes", 0.01, 10_000, Unit = "per km")]
    public double? Price { get; init; }

    [Setting("The training episodes on which each price of the search is tried", 1, 1000)]
    public int Episodes { get; init; } = 3;
}

internal sealed record RuleSettings
{
    [Setting("The training episodes, at random prices, from which acceptance and margins are estimated", 1, 1000)]
    public int Episodes { get; init; } = 10;
}

/// <summary>MRDP. The paper gives no sizes or rates, so all of these are ours.</summary>
internal sealed record DdpgSettings : IChecked
{
    [Setting("improved: the regions share a learner, and each has its own reward. " +
        "published: the paper's one agent for the whole city, whose sizes and rates are under published")]
    public LearnerVariant Variant { get; init; }

    [Setting("The length of training", 1, 100_000, Unit = "episodes")]
    public int Episodes { get; init; } = 60;

    [Setting("γ, the weight of the next step's value", 0, 0.999)]
    [OnlyIn(LearnerVariant.Improved)]
    public double Discount { get; init; } = 0.1;

    [Setting("How much a ride is credited for where and when it leaves its vehicle, by a learned value of idle vehicles. With 0, a region is rewarded for its profit alone", 0, 1)]
    [OnlyIn(LearnerVariant.Improved)]
    public double VehicleCredit { get; init; } = 0.75;

    [Setting("μ1, the reward for a unit of profit", 0.001, 1000, Advanced = true)]
    public double ProfitWeight { get; init; } = 1;

    [Setting("μ2, the reward for the regions' mean share of possible matches that are made", 0, 1e6, Advanced = true)]
    public double MatchWeight { get; init; } = 10;

    [Setting("The widths of the hidden layers of actor and critic", 1, 1024, MaxItems = 6, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public IReadOnlyList<int> Hidden { get; init; } = [64, 32];

    [Setting("Adam's first step for the actor", 1e-7, 1e9, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double ActorLearningRate { get; init; } = 0.0005;

    [Setting("Adam's first step for the critic", 1e-7, 1e9, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double CriticLearningRate { get; init; } = 0.002;

    [Setting("The share of the learning rates that is left at the end", 0, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double LearningRateDecay { get; init; } = 0.05;

    [Setting("The standard deviation of exploration, as a share of half the price range", 0, 2, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double Noise { get; init; } = 0.35;

    [Setting("The regions' steps kept for replay", 4096, 500_000, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int Replay { get; init; } = 60_000;

    [Setting("The regions' steps in one update", 1, 4096, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int Batch { get; init; } = 256;

    [Setting("The steps between updates", 1, 1000, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int UpdateEvery { get; init; } = 2;

    [Setting("How far the target networks follow in each update", 0.0001, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double TargetRate { get; init; } = 0.03;

    [Setting("TD3's two critics, of which the lower gives the target", Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public bool TwinCritics { get; init; }

    [Setting("The sizes and rates of the published variant. The paper gives none", Advanced = true)]
    [OnlyIn(LearnerVariant.Published)]
    public PublishedMrdpSettings Published { get; init; } = new();

    public bool IsPublished => Variant == LearnerVariant.Published;

    public IEnumerable<Problem> Check() => OnlyInAttribute.Check(this, Variant);
}

internal sealed record PublishedMrdpSettings
{
    [Setting("γ, the weight of the next step's value", 0, 0.999)]
    public double Discount { get; init; } = 0.9;

    [Setting("The widths of the hidden layers of actor and critic", 1, 1024, MaxItems = 6)]
    public IReadOnlyList<int> Hidden { get; init; } = [64, 64];

    [Setting("Adam's step for the actor", 1e-7, 1e9)]
    public double ActorLearningRate { get; init; } = 0.0001;

    [Setting("Adam's step for the critic", 1e-7, 1e9)]
    public double CriticLearningRate { get; init; } = 0.001;

    [Setting("The standard deviation of exploration, as a share of half the price range", 0, 2)]
    public double Noise { get; init; } = 0.35;

    [Setting("The steps kept in the experience pool", 4096, 1_000_000)]
    public int Replay { get; init; } = 100_000;

    [Setting("The steps that the pool gathers before the first update, up to half of training", 1, 4096)]
    public int WarmUp { get; init; } = 2000;

    [Setting("The steps in the update that follows each step", 1, 4096)]
    public int Batch { get; init; } = 64;

    [Setting("υ, how far the target networks follow in each update", 0.0001, 1)]
    public double TargetRate { get; init; } = 0.005;
}
