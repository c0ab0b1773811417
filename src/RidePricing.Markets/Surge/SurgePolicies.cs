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
internal sealed record DdpgSettings
{
    [Setting("The length of training", 1, 100_000, Unit = "episodes")]
    public int Episodes { get; init; } = 60;

    [Setting("γ, the weight of the next step's value", 0, 0.999)]
    public double Discount { get; init; } = 0.1;

    [Setting("How much a ride is credited for where and when it leaves its vehicle, by a learned value of idle vehicles. With 0, a region is rewarded for its profit alone", 0, 1)]
    public double VehicleCredit { get; init; } = 0.75;

    [Setting("μ1, the reward for a unit of profit", 0.001, 1000, Advanced = true)]
    public double ProfitWeight { get; init; } = 1;

    [Setting("μ2, the reward for the regions' mean share of possible matches that are made", 0, 1e6, Advanced = true)]
    public double MatchWeight { get; init; } = 10;

    [Setting("The widths of the hidden layers of actor and critic", 1, 1024, MaxItems = 6, Advanced = true)]
    public IReadOnlyList<int> Hidden { get; init; } = [64, 32];

    [Setting("Adam's first step for the actor", 1e-7, 1e9, Advanced = true)]
    public double ActorLearningRate { get; init; } = 0.0005;

    [Setting("Adam's first step for the critic", 1e-7, 1e9, Advanced = true)]
    public double CriticLearningRate { get; init; } = 0.002;

    [Setting("The share of the learning rates that is left at the end", 0, 1, Advanced = true)]
    public double LearningRateDecay { get; init; } = 0.05;

    [Setting("The standard deviation of exploration, as a share of half the price range", 0, 2, Advanced = true)]
    public double Noise { get; init; } = 0.35;

    [Setting("The regions' steps kept for replay", 4096, 500_000, Advanced = true)]
    public int Replay { get; init; } = 60_000;

    [Setting("The regions' steps in one update", 1, 4096, Advanced = true)]
    public int Batch { get; init; } = 256;

    [Setting("The steps between updates", 1, 1000, Advanced = true)]
    public int UpdateEvery { get; init; } = 2;

    [Setting("How far the target networks follow in each update", 0.0001, 1, Advanced = true)]
    public double TargetRate { get; init; } = 0.03;

    [Setting("TD3's two critics, of which the lower gives the target", Advanced = true)]
    public bool TwinCritics { get; init; }
}
