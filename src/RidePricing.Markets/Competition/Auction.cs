namespace RidePricing.Markets.Competition;

/// <summary>One provider's part in a request. It is filled in step by step: the offer, the price, the outcome.</summary>
internal struct Bid
{
    public int Provider;

    /// <summary>q.</summary>
    public double Quality;

    /// <summary>g = q · ln(1 + F/V), which is the cost efficiency at a price of 1.</summary>
    public double Strength;

    /// <summary>What ϖ would be if every bidder repeated its previous price.</summary>
    public double PriorCompetitiveness;

    public double Price;

    /// <summary>x.</summary>
    public double Demand;

    /// <summary>SU.</summary>
    public double Utility;

    /// <summary>ω.</summary>
    public readonly double CostEfficiency => Strength / Price;
}

/// <summary>The request being priced. One instance serves a whole run.</summary>
internal sealed class Auction(int providers)
{
    private readonly Bid[] _bids = new Bid[providers];
    private int _count;

    /// <summary>The load θ at each level: light, medium and heavy.</summary>
    public static ReadOnlySpan<double> Loads => [0.33, 0.66, 1];

    /// <summary>In order of provider.</summary>
    public Span<Bid> Bids => _bids.AsSpan(0, _count);

    public int LoadLevel { get; private set; }

    public double Load => Loads[LoadLevel];

    /// <summary>c̃.</summary>
    public double ScarcityCost { get; private set; }

    public double DistanceKm { get; private set; }

    /// <summary>The index of the winning bid; −1 while there is none.</summary>
    public int Winner { get; set; }

    /// <summary>The winner's, once there is one.</summary>
    public double Profit { get; set; }

    public void Open(int loadLevel, double scarcityCost, double distanceKm) =>
        (LoadLevel, ScarcityCost, DistanceKm, Winner, _count) = (loadLevel, scarcityCost, distanceKm, -1, 0);

    public void Enter(int provider, double quality, double availability) =>
        _bids[_count++] = new Bid { Provider = provider, Quality = quality, Strength = quality * availability };

    /// <summary>Σω over the priced bids.</summary>
    public double TotalEfficiency()
    {
        var total = 0.0;
        foreach (ref readonly var bid in Bids)
        {
            total += bid.CostEfficiency;
        }

        return total;
    }
}
