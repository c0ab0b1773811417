using RidePricing.Core.Settings;

namespace RidePricing.Markets.Pooling;

internal sealed record LookaheadSettings
{
    [Spoken("Requests planned over", "a plan over {0} requests", Zero = "no planning", One = "a plan over one request")]
    [Setting("How many requests it plans over, the present one included. With 0 it compares the wait right after accepting and after refusing", 0, PoolingScenario.MostExactRequests)]
    public int Steps { get; init; } = 2;

    [Setting("Online, how many sampled futures it averages over", 1, 1000)]
    public int Futures { get; init; } = 4;
}

internal sealed record FixedSettings
{
    [Setting("The tariff for everyone, clipped to the scenario's range. When left out, the one that holds the wait best on the training draws", 0, 10_000)]
    public double? Tariff { get; init; }

    [Setting("The training draws on which each tariff of the search is tried", 1, 10_000)]
    public int Episodes { get; init; } = 10;
}

internal sealed record ValueNetworkSettings
{
    [Setting("The length of training", 1, 100_000, Unit = "episodes")]
    public int Episodes { get; init; } = 150;

    [Setting("The time over which later deviations fade to a third. The paper's short case is not discounted, but a long day needs it", 0.1, 1e6, Unit = "minutes", Advanced = true)]
    public double HorizonMinutes { get; init; } = 20;

    [Setting("λ: how far a return trusts the episode's later steps (1) over the network (0)", 0, 1, Advanced = true)]
    public double TraceDecay { get; init; } = 0.9;

    [Setting("The share of random decisions in training", 0, 1, Advanced = true)]
    public double Exploration { get; init; } = 0.2;

    [Setting("The widths of the hidden layers", 1, 1024, MaxItems = 6, Advanced = true)]
    public IReadOnlyList<int> Hidden { get; init; } = [32, 32];

    [Setting("Adam's first step; it falls to a tenth", 1e-7, 1e9, Advanced = true)]
    public double LearningRate { get; init; } = 0.003;

    [Setting("The updates after each episode, of 128 states each", 1, 10_000, Advanced = true)]
    public int UpdatesPerEpisode { get; init; } = 20;
}
