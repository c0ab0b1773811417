using System.ComponentModel;
using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Pooling;

internal enum Information
{
    [Description("requests known in advance")]
    Offline,

    [Description("requests not known in advance")]
    Online,
}

internal sealed record PoolingScenario : IChecked
{
    /// <summary>Up to this many requests, offline results are exact sums over the tree of answers.</summary>
    public const int MostExactRequests = 14;

    private const double SampleMinutes = 0.5;
    private const int MaxSamples = 100_000;

    [Spoken("Target wait", "a target wait of {0}")]
    [Setting("The wait to hold (EWT*): one number, or a list of steps that each have a minute and a value", 0, 1000, Unit = "minutes")]
    public Either<double, IReadOnlyList<TargetStep>> TargetWait { get; init; } = new(5, null);

    [Setting("offline: the future requests are known. online: only their distribution is")]
    public Information Information { get; init; }

    [Spoken("Vehicles", "{0} shuttles", One = "one shuttle")]
    [Setting("The shuttles", 1, 1000)]
    public int Vehicles { get; init; } = 1;

    [Spoken("Seats", "{0} seats", One = "one seat")]
    [Setting("The seats of each", 1, 50)]
    public int Capacity { get; init; } = 6;

    [Spoken("Requests", "{0} requests")]
    [Setting("N, the requests that are offered a ride, one by one", 1, 20_000, ChangesDemand = true)]
    public int Requests { get; init; } = 8;

    [Setting("The time between them", 0.001, 120, Unit = "minutes", ChangesDemand = true)]
    public double IntervalMinutes { get; init; } = 4;

    [Setting("The side of the square area. With a trip data set, it is centred on the median pickup", 0.1, 100, Unit = "miles", ChangesDemand = true)]
    public double AreaMiles { get; init; } = 1;

    [Setting("The requests at minute 0, which are all accepted", 0, 1000, Advanced = true, ChangesDemand = true)]
    public int InitialRequests { get; init; } = 4;

    [Setting("The shuttles' speed, in a straight line", 1, 100, Unit = "mph", Advanced = true)]
    public double SpeedMph { get; init; } = 12.5;

    [Setting("How far a rider may walk at each end", 0, 2, Unit = "miles", Advanced = true)]
    public double WalkMiles { get; init; } = 0.05;

    [Setting("The riders' walking speed", 0.5, 10, Unit = "mph", Advanced = true)]
    public double WalkMph { get; init; } = 3;

    [Setting("How many places a rider may gain or lose in a shuttle's order of pickups, and of drop-offs, against the order of requests", 0, 100, Advanced = true)]
    public int MaxPositionShift { get; init; } = 1;

    [Setting("What a minute of each kind adds to a route's cost", Advanced = true)]
    public CostWeights Weights { get; init; } = new();

    [Setting("The tariffs that may be asked for a ride", 0, 1e9, Advanced = true)]
    public NumberRange Tariffs { get; init; } = new() { Min = 0, Max = 20 };

    [Setting("How a rider chooses between the offer and a ride of their own", Advanced = true, ChangesDemand = true)]
    public RiderSettings Rider { get; init; } = new();

    public bool IsExact => Information == Information.Offline && Requests <= MostExactRequests;

    /// <summary>EWT is sampled every 30 seconds, and at least once between requests.</summary>
    public int SamplesPerInterval => (int)Math.Ceiling((IntervalMinutes / SampleMinutes) - 1e-9);

    public double MinutesPerSample => IntervalMinutes / SamplesPerInterval;

    public double TargetAt(double minute)
    {
        var target = TargetWait.Plain ?? TargetWait.Full![0].Value;
        foreach (var step in TargetWait.Full ?? [])
        {
            target = step.Minute < minute + 1e-9 ? step.Value : target;
        }

        return target;
    }

    public IEnumerable<Problem> Check()
    {
        if (TargetWait.Full is { } steps && steps.Zip(steps.Skip(1)).Any(pair => pair.First.Minute >= pair.Second.Minute))
        {
            yield return new("targetWait", "must list its minutes in rising order.");
        }

        if ((Requests + 1) * SamplesPerInterval > MaxSamples)
        {
            yield return new("requests", $"with this interval make an episode longer than the limit of {MaxSamples * SampleMinutes:N0} minutes.");
        }
    }
}

internal sealed record TargetStep
{
    [Setting("From when", 0, 1e6, Unit = "minutes", Required = true)]
    public double Minute { get; init; }

    [Setting("The wait to hold", 0, 1000, Unit = "minutes", Required = true)]
    public double Value { get; init; }
}

internal sealed record CostWeights
{
    [Setting("A shuttle's driving", 0.001, 1000)]
    public double Driving { get; init; } = 1;

    [Setting("A rider's waiting", 0, 1000)]
    public double Waiting { get; init; } = 1;

    [Setting("A rider's riding", 0, 1000)]
    public double Riding { get; init; } = 1;

    [Setting("A rider's walking", 0.001, 1000)]
    public double Walking { get; init; } = 1;
}

/// <summary>
/// The paper gives none of these. Curvature and loss aversion are the medians that Tversky and Kahneman (1992) found, and the
/// weighting lies midway between theirs for gains and for losses; the rest is ours.
/// </summary>
internal sealed record RiderSettings
{
    [Setting("What a minute is worth", 0, 1e9, Unit = "per minute")]
    public double ValueOfTime { get; init; } = 0.3;

    [Setting("The fixed part of the alternative's fare", 0, 1e9)]
    public double AlternativeBase { get; init; } = 5;

    [Setting("What each mile adds to it", 0, 1e9, Unit = "per mile")]
    public double AlternativePerMile { get; init; } = 3;

    [Setting("The logit's scale: how sharply value decides", 1e-9, 100)]
    public double Sensitivity { get; init; } = 0.6;

    [Setting("The offer's time is shorter by this share with chance 0.3, as quoted with 0.5, and longer by 1.5 times it with 0.2", 0, 1)]
    public double TimeUncertainty { get; init; } = 0.25;

    [Setting("How much better than the alternative an outcome must be to count as a gain", -1e9, 1e9)]
    public double ReferencePoint { get; init; }

    [Setting("The exponent on gains and losses; 1 is neutral", 0.1, 1)]
    public double Curvature { get; init; } = 0.88;

    [Setting("How much more a loss weighs than a gain; 1 is neutral", 0.1, 10)]
    public double LossAversion { get; init; } = 2.25;

    [Setting("The exponent of the probability weighting; 1 is neutral", 0.3, 1)]
    public double ProbabilityWeighting { get; init; } = 0.65;
}
