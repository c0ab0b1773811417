using MathNet.Numerics.RootFinding;

namespace RidePricing.Markets.Pooling;

/// <summary>One rider's choice, by logit, between an offer whose time is uncertain and a certain ride of their own. Outcomes are valued by cumulative prospect theory.</summary>
internal sealed class Rider(PoolingScenario scenario, Offer offer, double targetWait)
{
    /// <summary>From best to worst: the multiple of the uncertainty by which the offer's time is longer, and its chance. The mean is the quoted time.</summary>
    private static readonly (double Longer, double Chance)[] Outcomes = [(-1, 0.3), (0, 0.5), (1.5, 0.2)];

    private readonly RiderSettings _taste = scenario.Rider;

    /// <summary>A wait of two thirds of the target, and the direct ride.</summary>
    public double AlternativeMinutes { get; } = (2 * targetWait / 3) + (60 * offer.DirectMiles / scenario.SpeedMph);

    public double AlternativeFare => _taste.AlternativeBase + (_taste.AlternativePerMile * offer.DirectMiles);

    /// <summary>The acceptance that the platform may aim for: higher when the offer takes at most half as long again as the alternative.</summary>
    public (double Low, double High) Bounds => offer.WaitMinutes + offer.RideMinutes <= 1.5 * AlternativeMinutes ? (0.5, 0.9) : (0.2, 0.6);

    public double Acceptance(double tariff)
    {
        var reference = -AlternativeFare - (_taste.ValueOfTime * AlternativeMinutes) + _taste.ReferencePoint;
        double value = 0, better = 0;
        foreach (var (longer, chance) in Outcomes)
        {
            // Gains are weighted from the best outcome down, and losses from the worst up.
            var minutes = offer.WalkMinutes + ((offer.WaitMinutes + offer.RideMinutes) * (1 + (longer * _taste.TimeUncertainty)));
            var gain = -tariff - (_taste.ValueOfTime * minutes) - reference;
            value += Value(gain) * (gain >= 0 ? Weight(better + chance) - Weight(better) : Weight(1 - better) - Weight(1 - better - chance));
            better += chance;
        }

        return 1 / (1 + Math.Exp(-_taste.Sensitivity * (value - Value(-_taste.ReferencePoint))));
    }

    /// <summary>The nearest acceptance that some tariff of the range gives.</summary>
    public double Reachable(double acceptance) => Math.Max(Acceptance(scenario.Tariffs.Max), Math.Min(acceptance, Acceptance(scenario.Tariffs.Min)));

    /// <summary>The tariff at which the rider accepts with this probability, or else the end of the range that comes closest.</summary>
    public double TariffFor(double acceptance)
    {
        var (least, most) = (scenario.Tariffs.Min, scenario.Tariffs.Max);
        return acceptance >= Acceptance(least) ? least
            : acceptance <= Acceptance(most) ? most
            : Brent.FindRoot(tariff => Acceptance(tariff) - acceptance, least, most, accuracy: 1e-9, maxIterations: 500);
    }

    private double Value(double gain) => gain >= 0 ? Math.Pow(gain, _taste.Curvature) : -_taste.LossAversion * Math.Pow(-gain, _taste.Curvature);

    private double Weight(double chance)
    {
        var exponent = _taste.ProbabilityWeighting;
        var (near, far) = (Math.Pow(Math.Max(0, chance), exponent), Math.Pow(Math.Max(0, 1 - chance), exponent));
        return chance < 1e-12 ? 0 : chance > 1 - 1e-12 ? 1 : near / Math.Pow(near + far, 1 / exponent);
    }
}
