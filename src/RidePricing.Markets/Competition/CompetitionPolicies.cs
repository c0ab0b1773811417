using RidePricing.Core;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Learning;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.Competition;

internal enum PricingAlgorithm
{
    Dqn,
    QLearning,
    Nash,
    Premium,
    Undercut,
    Random,
    Fixed,
}

/// <summary>The settings that every algorithm of this market has.</summary>
internal record PolicySettings
{
    [Setting("The policy of every provider but the first: an algorithm's name, or a whole policy. Left out, they copy this one")]
    public RivalPolicy? Rivals { get; init; }

    [Setting("The price of rivals that are only named fixed; when left out, the policy's own price", 0.01, 10_000, Unit = "per km", Advanced = true)]
    public double? RivalPrice { get; init; }

    [Setting("The length of training. It is skipped when no provider and no passenger learns", 1, 100_000, Unit = "episodes")]
    public int Episodes { get; init; } = 700;

    [Setting("improved: with our stabilisers. published: the paper's own. It holds for this policy if it learns, for rivals that are only named, and for a learning passenger")]
    public LearnerVariant Variant { get; init; }

    public bool IsPublished => Variant == LearnerVariant.Published;

    /// <summary>These settings, or else that learner's defaults with their variant and length of training.</summary>
    public TLearner As<TLearner>()
        where TLearner : LearnerSettings, new() => this as TLearner ?? new() { Episodes = Episodes, Variant = Variant };
}

internal sealed record FixedSettings : PolicySettings
{
    [Setting("The price asked for every request; it is clipped to the scenario's range", 0.01, 10_000, Unit = "per km")]
    public double Price { get; init; } = 1.5;
}

/// <summary>What both learners share. γ and the first exploration rate are the paper's; the other values are ours.</summary>
internal abstract record LearnerSettings : PolicySettings, IChecked
{
    [Setting("The weight of the next request's value (γ)", 0, 0.999)]
    public double Discount { get; init; } = 0.9;

    [Setting("The share of random prices at the start of training", 0, 1, Advanced = true)]
    public double Exploration { get; init; } = 0.9;

    [Setting("The share of random prices that training settles at", 0, 1, Advanced = true)]
    public double FinalExploration { get; init; } = 0.2;

    [Setting("Published only: how much exploration falls at each request (δ)", 1e-9, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Published)]
    public double ExplorationStep { get; init; } = 1e-4;

    [Setting("Improved only: the share of training in which exploration falls halfway to its final value", 0.001, 10, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double ExplorationHalfLife { get; init; } = 0.04;

    [Setting("Improved only: the share of training in which the providers learn as one, from all their experience", 0, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double Pretraining { get; init; } = 0.2;

    [Setting("Improved only: whether rewards are divided by the trip's length, which only adds noise: it is not in the state and does not move the best price", Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public bool RewardPerKm { get; init; } = true;

    [Setting("Improved only: whether the next state is valued as if the provider had kept its price, so that it cannot flatter its own competitiveness", Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public bool HoldOwnPrice { get; init; } = true;

    [Setting("Improved only: how many polynomials in the logarithm of the price describe the values of all prices, where these are smoothed", 3, 12, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int SmoothTerms { get; init; } = 5;

    /// <param name="progress">The share of training that is done.</param>
    public double ExplorationAt(double progress) => FinalExploration + ((Exploration - FinalExploration) * Math.Pow(0.5, progress / ExplorationHalfLife));

    /// <summary>The published schedule. It does not depend on the length of training, so a shorter training is the start of a longer one.</summary>
    public double ExplorationAfter(long requests) => Math.Max(FinalExploration, Exploration - (ExplorationStep * requests));

    public IEnumerable<Problem> Check() => OnlyInAttribute.Check(this, Variant);
}

/// <summary>MADQN. Replay, batch and first learning rate are the paper's. It names L and a pre-training, but gives no values for them.</summary>
internal sealed record DqnSettings : LearnerSettings
{
    [Setting("Adam's step size. The improved variant starts at it, and the published one keeps it", 1e-7, 1e9)]
    public double LearningRate { get; init; } = 0.005;

    [Setting("Improved only: the share of the learning rate that is left at the end of training; it falls geometrically", 1e-4, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double LearningRateDecay { get; init; } = 0.01;

    [Setting("The widths of the hidden layers", 1, 512, Unit = "units", MaxItems = 4, Advanced = true)]
    public IReadOnlyList<int> Hidden { get; init; } = [32, 32];

    [Setting("Improved only. smooth: the values of prices lie on a curve. dueling: a state's value plus each price's advantage. plain: one output per price", Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public QHead Head { get; init; } = QHead.Smooth;

    [Setting("How much each provider remembers", 1, 200_000, Unit = "transitions", Advanced = true)]
    public int ReplaySize { get; init; } = 2000;

    [Setting("How much each provider replays in one update", 1, 1024, Unit = "transitions", Advanced = true)]
    public int BatchSize { get; init; } = 32;

    [Setting("Improved only: the gap between updates", 1, 10_000, Unit = "requests", Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int UpdateEvery { get; init; } = 6;

    [Setting("Improved only: the share of the way that the target network moves at each update", 1e-5, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double TargetRate { get; init; } = 0.01;

    [Setting("Improved only: whether the online network picks the next price and the target network values it", Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public bool DoubleQ { get; init; }

    [Setting("Improved only: whether rewards are centred and scaled by their running mean and spread", Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public bool NormaliseRewards { get; init; } = true;

    [Setting("Published only: the gap between copies of the network into its target (L)", 1, 1_000_000, Unit = "requests", Advanced = true)]
    [OnlyIn(LearnerVariant.Published)]
    public int TargetEvery { get; init; } = 100;

    [Setting("Published only: the first episodes, in which the providers train one network on their common data", 0, 100_000, Unit = "episodes", Advanced = true)]
    [OnlyIn(LearnerVariant.Published)]
    public int PretrainingEpisodes { get; init; } = 20;

    public double LearningRateAt(double progress) => LearningRate * Math.Pow(LearningRateDecay, progress);

    public DqnOptions ToOptions() => new(Hidden, ReplaySize, BatchSize, Discount, TargetRate, DoubleQ, NormaliseRewards);

    public MadqnOptions ToPublishedOptions() => new(Hidden, ReplaySize, BatchSize, Discount, LearningRate, TargetEvery);
}

/// <summary>Tabular Q-learning. The paper gives no settings for it.</summary>
internal sealed record QLearningSettings : LearnerSettings
{
    /// <summary>A table learns nothing about a price that it does not try, so it explores for longer than a network.</summary>
    public QLearningSettings() => ExplorationHalfLife = 0.3;

    [Setting("Improved only: the lowest step size: the n-th visit to an entry moves it 1/n of the way, but no less than this", 1e-6, 1)]
    [OnlyIn(LearnerVariant.Improved)]
    public double LearningRate { get; init; } = 0.01;

    [Setting("Published only: the share of the way that each visit moves an entry", 1e-6, 1)]
    [OnlyIn(LearnerVariant.Published)]
    public double StepSize { get; init; } = 0.1;

    [Setting("How many bins competitiveness has", 1, 32, Advanced = true)]
    public int CompetitivenessBins { get; init; } = 4;

    [Setting("How many bins quality has", 1, 32, Advanced = true)]
    public int QualityBins { get; init; } = 6;

    [Setting("Improved only: whether a price is chosen from a curve fitted to the state's row, rather than from the entries themselves", Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public bool Smooth { get; init; } = true;
}
