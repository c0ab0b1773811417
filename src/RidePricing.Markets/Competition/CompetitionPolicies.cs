using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Learning;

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
}

internal sealed record FixedSettings : PolicySettings
{
    [Setting("The price asked for every request; it is clipped to the scenario's range", 0.01, 10_000, Unit = "per km")]
    public double Price { get; init; } = 1.5;
}

/// <summary>What both learners share. γ and the first exploration rate are the paper's; the rest are ours.</summary>
internal abstract record LearnerSettings : PolicySettings
{
    [Setting("The weight of the next request's value (γ)", 0, 0.999)]
    public double Discount { get; init; } = 0.9;

    [Setting("The share of random prices at the start of training", 0, 1, Advanced = true)]
    public double Exploration { get; init; } = 0.9;

    [Setting("The share of random prices that training settles at", 0, 1, Advanced = true)]
    public double FinalExploration { get; init; } = 0.2;

    [Setting("The share of training in which exploration falls halfway to its final value", 0.001, 10, Advanced = true)]
    public double ExplorationHalfLife { get; init; } = 0.04;

    [Setting("The share of training in which the providers learn as one, from all their experience", 0, 1, Advanced = true)]
    public double Pretraining { get; init; } = 0.2;

    [Setting("Whether rewards are divided by the trip's length, which only adds noise: it is not in the state and does not move the best price", Advanced = true)]
    public bool RewardPerKm { get; init; } = true;

    [Setting("Whether the next state is valued as if the provider had kept its price, so that it cannot flatter its own competitiveness", Advanced = true)]
    public bool HoldOwnPrice { get; init; } = true;

    [Setting("How many polynomials in the logarithm of the price describe the values of all prices, where these are smoothed", 3, 12, Advanced = true)]
    public int SmoothTerms { get; init; } = 5;

    /// <param name="progress">The share of training that is done.</param>
    public double ExplorationAt(double progress) => FinalExploration + ((Exploration - FinalExploration) * Math.Pow(0.5, progress / ExplorationHalfLife));
}

/// <summary>MADQN. Replay, batch and first learning rate are the paper's; the rest are ours.</summary>
internal sealed record DqnSettings : LearnerSettings
{
    [Setting("Adam's step size at the start of training", 1e-7, 1e9)]
    public double LearningRate { get; init; } = 0.005;

    [Setting("The share of the learning rate that is left at the end of training; it falls geometrically", 1e-4, 1, Advanced = true)]
    public double LearningRateDecay { get; init; } = 0.01;

    [Setting("The widths of the hidden layers", 1, 512, Unit = "units", MaxItems = 4, Advanced = true)]
    public IReadOnlyList<int> Hidden { get; init; } = [32, 32];

    [Setting("smooth: the values of prices lie on a curve. dueling: a state's value plus each price's advantage. plain: one output per price", Advanced = true)]
    public QHead Head { get; init; } = QHead.Smooth;

    [Setting("How much each provider remembers", 1, 200_000, Unit = "transitions", Advanced = true)]
    public int ReplaySize { get; init; } = 2000;

    [Setting("How much each provider replays in one update", 1, 1024, Unit = "transitions", Advanced = true)]
    public int BatchSize { get; init; } = 32;

    [Setting("The gap between updates", 1, 10_000, Unit = "requests", Advanced = true)]
    public int UpdateEvery { get; init; } = 6;

    [Setting("The share of the way that the target network moves at each update", 1e-5, 1, Advanced = true)]
    public double TargetRate { get; init; } = 0.01;

    [Setting("Whether the online network picks the next price and the target network values it", Advanced = true)]
    public bool DoubleQ { get; init; }

    [Setting("Whether rewards are centred and scaled by their running mean and spread", Advanced = true)]
    public bool NormaliseRewards { get; init; } = true;

    public double LearningRateAt(double progress) => LearningRate * Math.Pow(LearningRateDecay, progress);

    public DqnOptions ToOptions() => new(Hidden, ReplaySize, BatchSize, Discount, TargetRate, DoubleQ, NormaliseRewards);
}

/// <summary>Tabular Q-learning. The paper gives no settings for it.</summary>
internal sealed record QLearningSettings : LearnerSettings
{
    /// <summary>A table learns nothing about a price that it does not try, so it explores for longer than a network.</summary>
    public QLearningSettings() => ExplorationHalfLife = 0.3;

    [Setting("The lowest step size: the n-th visit to an entry moves it 1/n of the way, but no less than this", 1e-6, 1)]
    public double LearningRate { get; init; } = 0.01;

    [Setting("How many bins competitiveness has", 1, 32, Advanced = true)]
    public int CompetitivenessBins { get; init; } = 4;

    [Setting("How many bins quality has", 1, 32, Advanced = true)]
    public int QualityBins { get; init; } = 6;

    [Setting("Whether a price is chosen from a curve fitted to the state's row, rather than from the entries themselves", Advanced = true)]
    public bool Smooth { get; init; } = true;
}
