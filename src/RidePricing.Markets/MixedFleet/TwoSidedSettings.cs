using System.ComponentModel;
using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.MixedFleet;

internal enum Credit
{
    [Description("each cell's own reward")]
    Local,

    [Description("the city's shared reward")]
    Shared,
}

/// <summary>Two-sided A2C. The sizes, the rate and γ are the paper's, but for the improved drivers' critic, which is smaller.</summary>
internal sealed record TwoSidedSettings : IChecked
{
    [Setting("improved has our changes, and trains in a minute. published is the paper's algorithm, whose schedule is under published and takes hours")]
    public LearnerVariant Variant { get; init; }

    [Setting("The length of training", 1, 100_000, Unit = "episodes")]
    public int Episodes { get; init; } = 30;

    [Setting("The updates of each network after an episode", 1, 100_000)]
    [OnlyIn(LearnerVariant.Improved)]
    public int UpdatesPerEpisode { get; init; } = 12;

    [Setting("What a cell's agent is rewarded with: what its own AVs and commission add (local), or the city's reward over the number of cells, as in the paper (shared)")]
    [OnlyIn(LearnerVariant.Improved)]
    public Credit Credit { get; init; }

    [Setting("The rows in an update", 8, 8192, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int Batch { get; init; } = 512;

    [Setting("The rows in an update during the first episode; when left out, as later", 8, 8192, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int? FirstBatch { get; init; }

    [Setting("The widths of the hidden layers of the operator's networks", 1, 2048, MaxItems = 6, Advanced = true)]
    public IReadOnlyList<int> OperatorHidden { get; init; } = [512, 256, 128, 32];

    [Setting("The widths of the hidden layers of the drivers' policy, and when improved of their critic too", 1, 2048, MaxItems = 6, Advanced = true)]
    public IReadOnlyList<int> DriverHidden { get; init; } = [256, 128, 64];

    [Setting("Adam's first step", 1e-7, 1e9, Advanced = true)]
    public double LearningRate { get; init; } = 0.001;

    [Setting("The share of the learning rate that is left at the end", 0, 1, Advanced = true)]
    public double LearningRateDecay { get; init; } = 0.1;

    [Setting("γ, the weight of the next step's value", 0, 1, Advanced = true)]
    public double Discount { get; init; } = 0.95;

    [Setting("λ: how far a return trusts the episode's later steps (1) over the target critic (0)", 0, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double TraceDecay { get; init; } = 0.7;

    [Setting("The bonus for varied moves", 0, 10, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double Entropy { get; init; } = 0.05;

    [Setting("The standard deviation of the noise on c: in training, and when published in evaluation too", 0, 1, Advanced = true)]
    public double CommissionNoise { get; init; } = 0.05;

    [Setting("The episodes kept for replay", 1, 50, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public int ReplayEpisodes { get; init; } = 2;

    [Setting("How far the target critics follow after each episode", 0.001, 1, Advanced = true)]
    [OnlyIn(LearnerVariant.Improved)]
    public double TargetRate { get; init; } = 0.8;

    [Setting("The schedule of the published variant", Advanced = true)]
    [OnlyIn(LearnerVariant.Published)]
    public PublishedTwoSidedSettings Published { get; init; } = new();

    public bool IsPublished => Variant == LearnerVariant.Published;

    /// <summary>Episodes are counted from 0.</summary>
    public double LearningRateAfter(int episode) => LearningRate * (1 - ((1 - LearningRateDecay) * episode / Episodes));

    public IEnumerable<Problem> Check() => OnlyInAttribute.Check(this, Variant);
}

/// <summary>The defaults are those of the paper's section 5.2, where it gives one.</summary>
internal sealed record PublishedTwoSidedSettings
{
    private const int FirstEpisodes = 10;

    [Setting("M, the updates of each network after an episode", 1, 100_000)]
    public int UpdatesPerEpisode { get; init; } = 4000;

    [Setting("The tuples in an update during the first ten episodes", 8, 8192)]
    public int FirstBatch { get; init; } = 256;

    [Setting("The tuples in a later update", 8, 8192)]
    public int Batch { get; init; } = 512;

    [Setting("The widths of the hidden layers of the drivers' critic", 1, 2048, MaxItems = 6)]
    public IReadOnlyList<int> DriverCriticHidden { get; init; } = [512, 256, 128, 32];

    [Setting("β, the weight of the entropy in the operator's loss", 0, 10)]
    public double OperatorEntropy { get; init; } = 0.001;

    [Setting("The same for the drivers, whose loss is printed without a weight", 0, 10)]
    public double DriverEntropy { get; init; } = 1;

    [Setting("The episodes kept for replay. The paper gives no number", 1, 50)]
    public int ReplayEpisodes { get; init; } = 10;

    [Setting("τ, the time between copies to the target critics. The paper gives no number", 1, 1000, Unit = "episodes")]
    public int TargetEvery { get; init; } = 1;

    /// <summary>Episodes are counted from 0.</summary>
    public int BatchAfter(int episode) => episode < FirstEpisodes ? FirstBatch : Batch;
}
