using RidePricing.Markets.City.Control;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Offers;

/// <summary>What one platform can do for a request. Either offer may not exist.</summary>
internal record struct Quote(Pickup Single, Insertion Pooled)
{
    /// <summary>The pickup that the price is reckoned for.</summary>
    public readonly Pickup Lead => Single.Exists ? Single : Pooled.Pickup;
}

/// <summary>Where a request meets the platforms: it prices their quotes, and lets the rider choose.</summary>
internal sealed class Counter
{
    public const double LowestRatio = 0.5, HighestRatio = 3;

    private readonly CityScenario _scenario;
    private readonly Today _today;
    private readonly Rates _rates;
    private readonly Fleet _fleet;
    private readonly ZoneBoard _board;
    private readonly RiderChoice _riders;
    private readonly double[] _logWeights, _prices, _scores;
    private readonly Seller[] _sellers;
    private readonly Offer[] _offers;

    public Counter(CityScenario scenario, Today today, Rates rates, Fleet fleet, ZoneBoard board)
    {
        (_scenario, _today, _rates, _fleet, _board) = (scenario, today, rates, fleet, board);
        (_riders, _logWeights) = (new(scenario.Riders, scenario.RidersAlwaysAccept), Array.ConvertAll(scenario.Shares(), Math.Log));
        var platforms = _logWeights.Length;
        (_sellers, _prices, _offers, _scores) = (new Seller[platforms], new double[platforms], new Offer[2 * platforms], new double[2 * platforms]);
    }

    /// <summary>Lets a rider choose. The choice names an offer, of which <see cref="OrderOf"/> makes the order.</summary>
    /// <param name="request">The rider.</param>
    /// <param name="zone">Where they are.</param>
    /// <param name="quotes">One per platform.</param>
    /// <param name="directMs">The direct time of a pooled ride.</param>
    public Choice Present(in Request request, int zone, ReadOnlySpan<Quote> quotes, int directMs)
    {
        var (fare, fee) = (request.Trip.Fare, FeeFor(request.Trip));
        if (_scenario.Scheme != PriceScheme.Tariff)
        {
            SetPrices(request, quotes, fee);
        }

        var (offers, seller) = (0, 0);
        for (var platform = 0; platform < quotes.Length; platform++)
        {
            ref readonly var quote = ref quotes[platform];
            if (!quote.Lead.Exists)
            {
                continue;
            }

            ref readonly var controls = ref _board.ControlsOf(platform, zone);
            var price = controls.Price * (_scenario.Scheme == PriceScheme.Tariff ? fare : _prices[seller++] * fare / _riders.Sensitivity);

            // Riders who take whatever they are offered are offered what the platform would rather sell.
            if (quote.Single.Exists && !(_scenario.RidersAlwaysAccept && quote.Pooled.Pickup.Exists))
            {
                Add(ref offers, new(platform, false, price, quote.Single.AtMs - request.AtMs), fee, fare);
            }

            if (quote.Pooled.Pickup.Exists)
            {
                var delayMs = quote.Pooled.Pickup.AtMs - request.AtMs + Math.Max(0, quote.Pooled.RideMs - _scenario.StopMs - directMs);
                Add(ref offers, new(platform, true, price * (1 - controls.PoolDiscount), delayMs), fee + (_scenario.Riders.SharingDislike * fare), fare);
            }
        }

        return offers == 0 ? new(-1, 0, 0) : _riders.Choose(request, _scores.AsSpan(0, offers));
    }

    public Order OrderOf(in Request request, int zone, Choice choice)
    {
        var offer = _offers[choice.Offer];
        ref readonly var controls = ref _board.ControlsOf(offer.Platform, zone);
        return new(request, offer.Platform, zone, offer.IsPooled)
        {
            Price = offer.Price,
            Fee = FeeFor(request.Trip),
            Commission = controls.Commission,
            Subsidy = controls.Subsidy,
            Surge = controls.Price,
            QuotedDelayMs = offer.DelayMs,
            Gain = choice.Surplus / choice.Chance,
        };
    }

    private void Add(ref int offers, Offer offer, double surcharge, double fare)
    {
        _scores[offers] = _riders.Score(Utility(offer.Price + surcharge, offer.DelayMs, fare), _logWeights[offer.Platform]);
        _offers[offers++] = offer;
    }

    private double Utility(double money, int delayMs, double fare) => _riders.Utility(money + (_rates.WaitValuePerMs * (delayMs - _today.WaitMs)), fare);

    private double FeeFor(in Journey trip) => _scenario.Regulation.Area is not { } area
        || area.Contains(_today.City.Model.PlaceOf(trip.From)) || area.Contains(_today.City.Model.PlaceOf(trip.To)) ? _rates.Fee : 0;

    private void SetPrices(in Request request, ReadOnlySpan<Quote> quotes, double fee)
    {
        var (trip, count) = (request.Trip, 0);
        for (var platform = 0; platform < quotes.Length; platform++)
        {
            var pickup = quotes[platform].Lead;
            if (pickup.Exists)
            {
                var scarcity = Math.Max(0, 1 + (_scenario.LoadSensitivity * (_fleet.BusyShare(platform) - _today.BusyShare)));
                var cost = scarcity * _rates.CostOf(pickup.Km + trip.Km, pickup.DriveMs + (Clock.MsPerSecond * trip.Seconds));
                _sellers[count++] = new(Utility(fee, pickup.AtMs - request.AtMs, trip.Fare), cost * _riders.Sensitivity / trip.Fare, _logWeights[platform]);
            }
        }

        var (lowest, highest) = (LowestRatio * _riders.Sensitivity, HighestRatio * _riders.Sensitivity);
        if (_scenario.Scheme == PriceScheme.Cps)
        {
            Pricing.InCompetition(_sellers.AsSpan(0, count), _riders.Lambda, lowest, highest, _prices);
            return;
        }

        for (var seller = 0; seller < count; seller++)
        {
            _prices[seller] = Pricing.Alone(_sellers[seller], lowest, highest);
        }
    }

    private readonly record struct Offer(int Platform, bool IsPooled, double Price, int DelayMs);
}
