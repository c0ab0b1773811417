namespace RidePricing.Markets.City.Offers;

/// <summary>A platform that can offer a ride. Money is in units of the rider's utility.</summary>
/// <param name="Appeal">The offer's utility at a price of zero.</param>
/// <param name="Cost">What the ride costs the platform and its driver.</param>
/// <param name="LogWeight">The logarithm of the platform's share.</param>
internal readonly record struct Seller(double Appeal, double Cost, double LogWeight);

/// <summary>The prices that maximise (price − cost) × the chance of winning the rider, within limits.</summary>
internal static class Pricing
{
    private const int NewtonSweeps = 15, MostSweeps = 3000;
    private const double Tolerance = 1e-6;

    /// <summary>A monopolist's price. Its margin is 1 + y, where y + ln y = appeal − cost − 1.</summary>
    public static double Alone(Seller seller, double lowest, double highest)
    {
        var target = Math.Max(seller.Appeal - seller.Cost - 1, -30);
        var y = RiderChoice.Softplus(target);
        for (var step = 0; step < 3; step++)
        {
            y *= (1 + target - Math.Log(y)) / (1 + y);
        }

        return Math.Clamp(seller.Cost + 1 + y, lowest, highest);
    }

    /// <summary>The Nash equilibrium. In turn, each seller moves to where its margin times the semi-elasticity of its demand is 1.</summary>
    /// <param name="sellers">Those who can offer the ride.</param>
    /// <param name="lambda">1 − similarity.</param>
    /// <param name="lowest">The lowest price.</param>
    /// <param name="highest">The highest price.</param>
    /// <param name="prices">Is given each seller's.</param>
    public static void InCompetition(ReadOnlySpan<Seller> sellers, double lambda, double lowest, double highest, Span<double> prices)
    {
        Span<double> scores = stackalloc double[sellers.Length];
        for (var k = 0; k < sellers.Length; k++)
        {
            prices[k] = Math.Clamp(sellers[k].Cost + (lambda * (1 + (2.0 / sellers.Length))), lowest, highest);
            scores[k] = sellers[k].LogWeight + ((sellers[k].Appeal - prices[k]) / lambda);
        }

        var largestMove = double.PositiveInfinity;
        for (var sweep = 0; sweep < MostSweeps && largestMove > Tolerance; sweep++)
        {
            largestMove = 0;
            for (var k = 0; k < sellers.Length; k++)
            {
                // No margin is below λ, so a cost that high leaves only the highest price.
                var floor = Math.Max(lowest, sellers[k].Cost + lambda);
                var price = floor >= highest ? highest : Math.Clamp(prices[k] - Excess(k, prices[k] - sellers[k].Cost, scores, lambda, sweep), floor, highest);
                largestMove = Math.Max(largestMove, Math.Abs(price - prices[k]));
                (prices[k], scores[k]) = (price, sellers[k].LogWeight + ((sellers[k].Appeal - price) / lambda));
            }
        }
    }

    /// <summary>By how much a margin is too high: Newton's step, or a shorter one that cannot overshoot when that has not settled.</summary>
    private static double Excess(int seller, double margin, ReadOnlySpan<double> scores, double lambda, int sweep)
    {
        var (top, others) = (double.NegativeInfinity, 0.0);
        foreach (var score in scores)
        {
            top = Math.Max(top, score);
        }

        for (var k = 0; k < scores.Length; k++)
        {
            others += k == seller ? 0 : Math.Exp(scores[k] - top);
        }

        var own = Math.Exp(scores[seller] - top);
        var (share, rest) = (own / (own + others), others / (own + others));
        var stays = Math.Max(1 / (1 + Math.Exp(lambda * (top + Math.Log(own + others)))), 1e-12);
        var sensitivity = (rest / lambda) + (share * stays);
        var slope = ((((1 / lambda) - stays) * share * rest / lambda) + (share * share * stays * (1 - stays))) / sensitivity;
        return Math.Log(margin * sensitivity) / ((1 / margin) + (sweep < NewtonSweeps ? slope : 1 / lambda));
    }
}
