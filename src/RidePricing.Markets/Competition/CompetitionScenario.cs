using System.ComponentModel;
using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Competition;

internal enum PricingScheme
{
    [Description("independent pricing")]
    Ips,

    [Description("competitive pricing")]
    Cps,
}

internal enum WinnerRule
{
    [Description("the bid that is best for its provider")]
    ProviderUtility,

    [Description("the bid that is best for the passenger")]
    PassengerUtility,
}

internal enum PassengerModel
{
    [Description("passengers who choose exactly")]
    BestResponse,

    [Description("passengers who learn")]
    Dqn,
}

/// <summary>Rival providers that price each request. The defaults are those of Sun et al. (2024), where the paper gives them.</summary>
internal sealed record CompetitionScenario
{
    public const int MaxProviders = 16;

    [Spoken("Pricing")]
    [Setting("ips: a provider ignores its rivals. cps: its utility is weighted by its competitiveness")]
    public PricingScheme Scheme { get; init; } = PricingScheme.Cps;

    [Spoken("Fleets", "fleets of {0}")]
    [Setting("The size of each provider's fleet", 1, 100_000, Unit = "vehicles", MaxItems = MaxProviders)]
    public IReadOnlyList<int> Fleets { get; init; } = [80, 80, 80];

    [Spoken("Requests", "{0} requests")]
    [Setting("The length of an episode", 1, 20_000, Unit = "requests", ChangesDemand = true)]
    public int Requests { get; init; } = 150;

    [Spoken("Cost", "a cost of {0}")]
    [Setting("What it costs to run a vehicle (c)", 0.001, 1e9, Unit = "per km")]
    public double Cost { get; init; } = 0.5;

    [Setting("The prices that learners choose from; rule-based prices are continuous and clipped to this range")]
    public PriceGrid Prices { get; init; } = new();

    [Spoken("Longest pickup")]
    [Setting("A provider bids only if it can pick up sooner than this (Tmax)", 61, 7200, Unit = "s")]
    public double MaxPickupSeconds { get; init; } = 600;

    [Setting("How much passengers value the service (α); the default is calibrated", 0.001, 1e9)]
    public double Satisfaction { get; init; } = 3;

    [Setting("How strongly load raises the cost that providers price against (κ); 0 gives the paper's equations as printed", 0, 2)]
    public double LoadSensitivity { get; init; } = 2;

    [Spoken("Winning bid")]
    [Setting("Whose utility picks the winning bid")]
    public WinnerRule Winner { get; init; } = WinnerRule.ProviderUtility;

    [Setting("best-response: the passenger's demand is exact. dqn: the passenger learns it", ChangesDemand = true)]
    public PassengerModel Passenger { get; init; } = PassengerModel.BestResponse;

    [Setting("The form of a learning passenger. Left out, it is the policy's variant, or improved where the policy has none", Advanced = true, ChangesDemand = true)]
    public LearnerVariant? PassengerVariant { get; init; }

    [Setting("Whether a vehicle is idle again at the drop-off once its trip is over")]
    public bool VehiclesReturn { get; init; }

    [Setting("The time between requests, when vehicles return", 0.01, 3600, Unit = "s", Advanced = true, ChangesDemand = true)]
    public double RequestIntervalSeconds { get; init; } = 10;

    [Setting("The speed of a trip, when vehicles return", 1, 200, Unit = "km/h", Advanced = true)]
    public double SpeedKmh { get; init; } = 25;
}

/// <summary>Evenly spaced prices.</summary>
internal sealed record PriceGrid : IChecked
{
    private const int MaxCount = 500;

    [Setting("The lowest price", 0.001, 1e9, Unit = "per km")]
    public double Min { get; init; } = 0.6;

    [Setting("The highest price", 0.001, 1e9, Unit = "per km")]
    public double Max { get; init; } = 3;

    [Setting("The gap between neighbouring prices", 0.0001, 1e9, Unit = "per km")]
    public double Step { get; init; } = 0.1;

    /// <summary>The allowance keeps the highest price when the division falls just short of a whole number.</summary>
    public int Count => (int)(((Max - Min) / Step) + 1e-9) + 1;

    public double Middle => Math.Sqrt(Min * Max);

    public double[] Values() => [.. Enumerable.Range(0, Count).Select(i => Clip(Min + (i * Step)))];

    public double Clip(double price) => price < Min ? Min : price > Max ? Max : price;

    public IEnumerable<Problem> Check()
    {
        if (Min >= Max)
        {
            yield return new("min", $"is {Min}, but must lie below max ({Max}).");
        }
        else if (Count is < 2 or > MaxCount)
        {
            yield return new("step", $"is {Step}, which makes {Wording.Count(Count, "price")} from {Min} to {Max}, but there must be 2 to {MaxCount}.");
        }
    }
}
