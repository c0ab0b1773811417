using MathNet.Numerics.RootFinding;

namespace RidePricing.Markets.Pooling;

/// <summary>One rider's choice, by logit, between an offer whose time is uncertain and a certain ride of their own. Outcomes are valued by cumulative prospect theory.</summary>
internal sealed class Rider(PoolingScenario scenario, Offer offer, double targetWait)
{
    /// <summary>From best to worst: the multiple of the uncertainty by which the offer's time is longer, and its chance. The mean is the quoted time.</summary>
    private static readonly (double Longer, double Chance)[] Outcomes = [(-1, 0.3), (0, 0.5), (1.5, 0.2)];

    private readonly RiderSettings _taste = scenario.Rider;
    private readonly (double AsGain, double AsLoss)[] _weights = Weights(scenario.Rider.ProbabilityWeighting);
    private double? _most, _least;

    /// <summary>A wait of two thirds of the target, and the direct ride.</summary>
    public double AlternativeMinutes { get; } = (2 * targetWait / 3) + (60 * offer.DirectMiles / scenario.SpeedMph);

    public double AlternativeFare => _taste.AlternativeBase + (_taste.AlternativePerMile * offer.DirectMiles);

    /// <summary>The acceptance that the platform may aim for: higher when the offer takes at most half as long again as the alternative.</summary>
    public (double Low, double High) Bounds => offer.WaitMinutes + offer.RideMinutes <= 1.5 * AlternativeMinutes ? (0.5, 0.9) : (0.2, 0.6);

    private double MostAcceptance => _most ??= Acceptance(scenario.Tariffs.Min);

    private double LeastAcceptance => _least ??= Acceptance(scenario.Tariffs.Max);

    public double Acceptance(double tariff)
    {
        var reference = -AlternativeFare - (_taste.ValueOfTime * AlternativeMinutes) + _taste.ReferencePoint;
        var value = 0.0;
        for (var outcome = 0; outcome < Outcomes.Length; outcome++)
        {
            var minutes = offer.WalkMinutes + ((offer.WaitMinutes + offer.RideMinutes) * (1 + (Outcomes[outcome].Longer * _taste.TimeUncertainty)));
            var gain = -tariff - (_taste.ValueOfTime * minutes) - reference;
            value += Value(gain) * (gain >= 0 ? _weights[outcome].AsGain : _weights[outcome].AsLoss);
        }

        return 1 / (1 + Math.Exp(-_taste.Sensitivity * (value - Value(-_taste.ReferencePoint))));
    }

    /// <summary>The nearest acceptance that some tariff of the range gives.</summary>
    public double Reachable(double acceptance) => Math.Max(LeastAcceptance, Math.Min(acceptance, MostAcceptance));

    /// <summary>The tariff at which the rider accepts with this probability, or else the end of the range that comes closest.</summary>
    public double TariffFor(double acceptance)
    {
        var (least, most) = (scenario.Tariffs.Min, scenario.Tariffs.Max);
        return acceptance >= MostAcceptance ? least
            : acceptance <= LeastAcceptance ? most
            : Brent.FindRoot(tariff => Acceptance(tariff) - acceptance, least, most, accuracy: 1e-9, maxIterations: 500);
    }

    /// <summary>Gains are weighted from the best outcome down, and losses from the worst up.</summary>
    private static (double AsGain, double AsLoss)[] Weights(double exponent)
    {
        var weights = new (double, double)[Outcomes.Length];
        double better = 0, ofBetter = 0, ofRest = 1;
        for (var outcome = 0; outcome < weights.Length; outcome++)
        {
            better += Outcomes[outcome].Chance;
            var (through, beyond) = outcome == weights.Length - 1 ? (1, 0) : Weigh(better, exponent);
            weights[outcome] = (through - ofBetter, ofRest - beyond);
            (ofBetter, ofRest) = (through, beyond);
        }

        return weights;
    }

    /// <summary>The weights of a chance and of its complement (Tversky and Kahneman), which share their denominator.</summary>
    private static (double Chance, double Complement) Weigh(double chance, double exponent)
    {
        var (near, far) = (Math.Pow(chance, exponent), Math.Pow(1 - chance, exponent));
        var scale = Math.Pow(near + far, 1 / exponent);
        return (near / scale, far / scale);
    }

    private double Value(double gain) => gain >= 0 ? Math.Pow(gain, _taste.Curvature) : -_taste.LossAversion * Math.Pow(-gain, _taste.Curvature);
}
