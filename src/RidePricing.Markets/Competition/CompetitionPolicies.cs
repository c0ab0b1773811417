using RidePricing.Core.Settings;

namespace RidePricing.Markets.Competition;

internal enum PricingAlgorithm
{
    Nash,
    Premium,
    Undercut,
    Random,
    Fixed,
}

/// <summary>The settings that every algorithm of this market has.</summary>
internal record PolicySettings
{
    [Setting("The algorithm of every provider but the first; when left out, the same as the first's")]
    public PricingAlgorithm? Rivals { get; init; }

    [Setting("The price of fixed rivals; when left out, the policy's own price", 0.01, 10_000, Unit = "per km", Advanced = true)]
    public double? RivalPrice { get; init; }

    [Setting("The length of training. It is skipped when no provider and no passenger learns", 1, 100_000, Unit = "episodes")]
    public int Episodes { get; init; } = 700;
}

internal sealed record FixedSettings : PolicySettings
{
    [Setting("The price asked for every request; it is clipped to the scenario's range", 0.01, 10_000, Unit = "per km")]
    public double Price { get; init; } = 1.5;
}
