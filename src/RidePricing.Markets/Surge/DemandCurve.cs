using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace RidePricing.Markets.Surge;

/// <summary>What riders answered to one price in one region.</summary>
internal record struct Answers(double Asked, double Accepted, double AcceptedKm);

/// <summary>G(p), the share of riders who accept a price, and the mean margin of the trips that they take, both estimated from answers.</summary>
internal sealed class DemandCurve
{
    /// <summary>The prices at which riders are asked, and from which the rules choose, are this many steps apart over the range.</summary>
    public const int PriceSteps = 30;
    public const int Points = PriceSteps + 1;
    private const int SmoothingDegree = 5;

    /// <summary>Beyond this many requests the binomial is close to normal, and its terms would underflow.</summary>
    private const int MostExact = 100;

    private readonly double[] _prices, _acceptance, _margin;

    public DemandCurve(double[] prices, IReadOnlyList<Answers> answers, double costPerKm, double pickupKm)
    {
        double[] Smooth(Func<Answers, double> count)
        {
            double[] places = [.. Enumerable.Range(0, Points).Select(point => (2.0 * point / PriceSteps) - 1)];
            double[] shares = [.. answers.Select(point => point.Asked > 0 ? count(point) / point.Asked : 0)];
            var curve = Fit.PolynomialWeighted(places, shares, [.. answers.Select(point => point.Asked + 1e-3)], SmoothingDegree);
            return [.. places.Select(place => Polynomial.Evaluate(place, curve))];
        }

        _prices = prices;
        _acceptance = [.. Smooth(point => point.Accepted).Select(share => Math.Clamp(share, 0.001, 0.999))];
        _margin = [.. Smooth(point => point.AcceptedKm).Select((km, point) => ((prices[point] - costPerKm) * Math.Max(0, km) / _acceptance[point]) - (costPerKm * pickupKm))];
    }

    /// <summary>p_b, which maximises p · G(p).</summary>
    public double BasePrice => _prices[Enumerable.Range(0, Points).MaxBy(point => _prices[point] * _acceptance[point])];

    /// <summary>E[min(vehicles, Binomial(requests, acceptance))].</summary>
    public static double ExpectedMatches(int vehicles, int requests, double acceptance)
    {
        if (vehicles >= requests)
        {
            return requests * acceptance;
        }

        if (requests > MostExact)
        {
            var (mean, spread) = (requests * acceptance, Math.Sqrt(requests * acceptance * (1 - acceptance)));
            var gap = (vehicles - mean) / spread;
            return vehicles - (spread * ((gap * Normal.CDF(0, 1, gap)) + Normal.PDF(0, 1, gap)));
        }

        double unused = 0, chance = Math.Pow(1 - acceptance, requests), odds = acceptance / (1 - acceptance);
        for (var orders = 0; orders < vehicles; orders++)
        {
            unused += chance * (vehicles - orders);
            chance *= odds * (requests - orders) / (orders + 1);
        }

        return vehicles - unused;
    }

    /// <summary>The price with the highest expected profit in this step. With no vehicle it prices for one, as orders wait for the next step.</summary>
    public double BestPrice(int vehicles, int requests)
    {
        var (best, bestProfit) = (0, double.NegativeInfinity);
        for (var point = 0; point < Points; point++)
        {
            var profit = ExpectedMatches(Math.Max(1, vehicles), Math.Max(1, requests), _acceptance[point]) * _margin[point];
            (best, bestProfit) = profit > bestProfit ? (point, profit) : (best, bestProfit);
        }

        return _prices[best];
    }
}
