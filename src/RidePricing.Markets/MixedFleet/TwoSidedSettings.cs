using System.ComponentModel;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.MixedFleet;

internal enum Credit
{
    [Description("each cell's own reward")]
    Local,

    [Description("the city's shared reward")]
    Shared,
}

/// <summary>Two-sided A2C. The sizes, rate, γ and entropy are the paper's; it makes 4,000 updates an episode, of 256 and then 512 rows.</summary>
internal sealed record TwoSidedSettings
{
    [Setting("The length of training", 1, 100_000, Unit = "episodes")]
    public int Episodes { get; init; } = 30;

    [Setting("The updates of each network after an episode", 1, 100_000)]
    public int UpdatesPerEpisode { get; init; } = 12;

    [Setting("What a cell's agent is rewarded with: what one more AV would earn there (local), or the city's reward over the number of cells, as in the paper (shared)")]
    public Credit Credit { get; init; }

    [Setting("The rows in an update", 8, 8192, Advanced = true)]
    public int Batch { get; init; } = 512;

    [Setting("The rows in an update during the first episode; when left out, as later", 8, 8192, Advanced = true)]
    public int? FirstBatch { get; init; }

    [Setting("The widths of the hidden layers of the operator's networks", 1, 2048, MaxItems = 6, Advanced = true)]
    public IReadOnlyList<int> OperatorHidden { get; init; } = [512, 256, 128, 32];

    [Setting("The widths of the hidden layers of the drivers' networks", 1, 2048, MaxItems = 6, Advanced = true)]
    public IReadOnlyList<int> DriverHidden { get; init; } = [256, 128, 64];

    [Setting("Adam's first step", 1e-7, 1e9, Advanced = true)]
    public double LearningRate { get; init; } = 0.001;

    [Setting("The share of the learning rate that is left at the end", 0, 1, Advanced = true)]
    public double LearningRateDecay { get; init; } = 0.1;

    [Setting("γ, the weight of the next step's value", 0, 1, Advanced = true)]
    public double Discount { get; init; } = 0.95;

    [Setting("λ: how far a return trusts the episode's later steps (1) over the target critic (0)", 0, 1, Advanced = true)]
    public double TraceDecay { get; init; } = 0.7;

    [Setting("The bonus for varied moves", 0, 10, Advanced = true)]
    public double Entropy { get; init; } = 0.05;

    [Setting("The standard deviation of the noise on c in training", 0, 1, Advanced = true)]
    public double CommissionNoise { get; init; } = 0.05;

    [Setting("The episodes kept for replay", 1, 50, Advanced = true)]
    public int ReplayEpisodes { get; init; } = 2;

    [Setting("How far the target critics follow after each episode", 0.001, 1, Advanced = true)]
    public double TargetRate { get; init; } = 0.8;
}
