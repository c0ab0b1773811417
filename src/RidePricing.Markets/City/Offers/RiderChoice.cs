using RidePricing.Markets.City.Demand;

namespace RidePricing.Markets.City.Offers;

/// <summary>What a rider did with the offers.</summary>
/// <param name="Offer">The one taken, or −1.</param>
/// <param name="Chance">How likely they were to take any.</param>
/// <param name="Surplus">What having these offers was worth to them, in money.</param>
internal readonly record struct Choice(int Offer, double Chance, double Surplus);

/// <summary>The nested logit by which riders choose whether to go, and with whom.</summary>
internal sealed class RiderChoice(RiderAssumptions riders, bool alwaysGoes)
{
    private readonly double _usualUtility = Math.Log(riders.Conversion / (1 - riders.Conversion));

    /// <summary>b: the utility of one whole fare.</summary>
    public double Sensitivity { get; } = -riders.Elasticity / (1 - riders.Conversion);

    /// <summary>λ: near 0 the best offer wins every rider.</summary>
    public double Lambda { get; } = 1 - riders.Similarity;

    /// <summary>ln(1 + e^x).</summary>
    public static double Softplus(double x) => x > 30 ? x : Math.Log(1 + Math.Exp(x));

    /// <summary>V, for an offer that costs so much in money and in waiting beyond the usual, where today's fare is f.</summary>
    public double Utility(double burden, double fare) => _usualUtility - (Sensitivity * (burden - fare) / fare);

    /// <summary>An offer's weight in the choice, as a logarithm.</summary>
    public double Score(double utility, double logWeight) => logWeight + (utility / Lambda);

    /// <summary>Chooses among one offer or more, given by their scores, which are overwritten.</summary>
    public Choice Choose(in Request request, Span<double> scores)
    {
        var (top, sum, picked) = (scores[0], 1.0, 0);
        if (scores.Length > 1)
        {
            foreach (var score in scores)
            {
                top = Math.Max(top, score);
            }

            sum = 0;
            foreach (ref var score in scores)
            {
                score = sum += Math.Exp(score - top);
            }

            while (picked < scores.Length - 1 && scores[picked] <= request.PickDraw * sum)
            {
                picked++;
            }

            top += Math.Log(sum);
        }

        var inclusive = Lambda * top;
        var odds = Math.Exp(Math.Min(inclusive, 30));
        var chance = alwaysGoes ? 1 : odds / (1 + odds);
        var surplus = request.Trip.Fare / Sensitivity * (inclusive > 30 ? inclusive : Math.Log(1 + odds));
        return new(request.GoDraw < chance ? picked : -1, chance, surplus);
    }
}
