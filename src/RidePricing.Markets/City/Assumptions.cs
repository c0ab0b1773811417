using System.ComponentModel;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.City;

internal enum ChoiceRule
{
    [Description("riders who weigh price and wait")]
    Logit,

    [Description("riders who take any offer")]
    Always,
}

/// <summary>What a trip file cannot tell about riders.</summary>
internal sealed record RiderAssumptions
{
    [Setting("The share of requests that ride today", 0.05, 0.95, ChangesDemand = true)]
    [Assumption("the share of requests that ride", 0.4, 0.8)]
    public double Conversion { get; init; } = 0.6;

    [Setting("The change in rides, in per cent, when today's fares rise by one per cent", -5, -0.01)]
    [Assumption("the riders' elasticity", -0.25, -1.2, Source = "Madanizadeh et al. (2022) found -0.25 within an hour and -0.54 within six in Tehran.")]
    public double Elasticity { get; init; } = -0.55;

    [Spoken("Value of waiting time")]
    [Setting("What a minute of waiting is worth, as a share of the fare for a minute's ride", 0, 5)]
    [Assumption("the cost of waiting", 0.2, 0.8)]
    public double WaitValue { get; init; } = 0.4;

    [Setting("How alike the platforms seem, from not at all to almost the same", 0, 0.95)]
    [Assumption("the platforms' similarity", 0.3, 0.8)]
    public double Similarity { get; init; } = 0.6;

    [Spoken("Dislike of sharing")]
    [Setting("What it is worth not to share the vehicle, as a share of the fare", 0, 2)]
    [Assumption("the dislike of sharing", 0.1, 0.4)]
    public double SharingDislike { get; init; } = 0.25;

    [Setting("Whether riders weigh price and wait, or always take an offer", Advanced = true, ChangesDemand = true)]
    public ChoiceRule Choice { get; init; }
}

/// <summary>What a trip file cannot tell about drivers.</summary>
internal sealed record DriverAssumptions
{
    [Setting("The share of a fare that the platform keeps today", 0, 0.5)]
    [Assumption("today's commission", 0.15, 0.35)]
    public double Commission { get; init; } = 0.25;

    [Setting("The share of their time that drivers have a rider today", 0.05, 0.9)]
    [Assumption("today's utilisation", 0.45, 0.65)]
    public double Utilisation { get; init; } = 0.55;

    [Setting("The change in drivers, in per cent, when hourly pay rises by one per cent (ε)", 0, 5)]
    [Assumption("the drivers' elasticity", 0.2, 1.5)]
    public double Elasticity { get; init; } = 0.5;

    [Setting("What a kilometre costs to drive, as a share of the fare per km", 0, 0.4)]
    [Assumption("the running cost", 0.05, 0.2)]
    public double RunningCost { get; init; } = 0.1;

    [Setting("How loosely drivers follow the best zone: the scale of their logit, as a share of the mean fare", 0.001, 1)]
    [Assumption("the noise in drivers' moves", 0.02, 0.1)]
    public double Noise { get; init; } = 0.04;

    [Setting("The mean length of a shift. Those who leave are where prospects are worst, and those who start go where they are good", 1, 1000, Unit = "hours")]
    [Assumption("the length of a shift", 6, 12)]
    public double ShiftHours { get; init; } = 8;

    [Setting("Whether idle drivers head for better zones, or stay where they are", Advanced = true)]
    public bool Moves { get; init; } = true;
}
