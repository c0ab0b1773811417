using RidePricing.Core.Contracts;
using RidePricing.Markets.Bounds;

namespace RidePricing.Markets.Surge.Bound;

/// <summary>
/// Keeps one price for each region and step, the riders' answers and patience, and each vehicle's region, cost and time on trips.
/// Pickups take no time and cost nothing, and the platform chooses which orders to serve, and when.
/// A node is a step, a region and a class of running cost.
/// </summary>
internal sealed class SurgeRelaxation : Relaxation
{
    /// <summary>Further costs are rounded down to one of these classes.</summary>
    private const int MaxClasses = 4;

    /// <summary>So that rounding cannot make a rider decline here what it takes in the simulator.</summary>
    private const double Leeway = 1 + 1e-12;

    private readonly double[] _costs;

    /// <summary>The requests that share a price, from the highest price that is still taken to the lowest.</summary>
    private readonly Bid[][] _quotes;
    private readonly Match[] _matches;

    /// <summary>By place in a quote: the sums over the bids that stop paying at that bid's price.</summary>
    private readonly (double Km, double Net)[] _dropped;

    public SurgeRelaxation(SurgeScenario scenario, City city, SurgeForesight episode)
        : base(scenario.Steps, scenario.RegionCount * CostClasses(scenario).Length)
    {
        _costs = Array.ConvertAll(CostClasses(scenario), cost => city.MoneyScale * cost);
        int NodeOf(int step, System.Numerics.Vector2 place) => (step * NodesPerStep) + (city.RegionOf(place) * _costs.Length);
        foreach (var vehicle in episode.Vehicles)
        {
            Supply[NodeOf(0, vehicle.Place) + Array.FindLastIndex(_costs, cost => cost <= vehicle.CostPerKm)]++;
        }

        IdleMoves.AddRange(Enumerable.Range(0, End).Select(node => (node, Math.Min(End, node + NodesPerStep))));
        Bid[] bids =
        [
            .. from rider in episode.Riders
               let km = (double)rider.Request.DistanceKm
               let price = Leeway * (km > 0 ? Math.Min(city.MaxPrice, rider.HighestFare / km) : city.MaxPrice)
               where price >= city.MinPrice
               select new Bid(
                   price, km, NodeOf(rider.Step, rider.Request.Pickup), NodeOf(rider.Step + scenario.StepsToDrive(km), rider.Request.Dropoff),
                   Math.Min(rider.LastStep + 1, scenario.Steps) - rider.Step),
        ];
        foreach (var bid in bids)
        {
            for (var kind = 0; kind < _costs.Length; kind++)
            {
                Traffic[bid.From + kind]++;
                Traffic[Math.Min(End, bid.To + kind)]++;
            }
        }

        _quotes = [.. bids.GroupBy(bid => bid.From).Select(quote => quote.OrderByDescending(bid => bid.Price).ToArray())];
        var longest = _quotes.Select(quote => quote.Length).DefaultIfEmpty().Max();
        (_matches, _dropped) = (new Match[longest], new (double, double)[longest + 1]);
        RideValue = bids.Select(bid => Math.Max(0, bid.Price - _costs[0]) * bid.Km).DefaultIfEmpty().Average();
    }

    public static Algorithm Algorithm { get; } = BoundAlgorithm.On<SurgeScenario>(
        SurgeBooks.Profit,
        OptionsIn,
        (scenario, run) =>
        {
            var city = new City(scenario, run.Trips);
            return episode => new SurgeRelaxation(scenario, city, SurgeForesight.Of(scenario, city, run, episode));
        });

    /// <summary>The ways to serve a request and the idle moves, at most.</summary>
    public static double OptionsIn(SurgeScenario scenario) =>
        CostClasses(scenario).Length * ((scenario.Requests * (scenario.MaxWaitSteps.Min + scenario.MaxWaitSteps.Max) / 2.0) + (scenario.Steps * scenario.RegionCount));

    public override IdleProjection ProjectionFor(double[] rates) => new WaitingProjection(rates, NodesPerStep);

    public override double ChooseRides(double[] values, double[] balance)
    {
        var total = 0.0;
        foreach (var quote in _quotes)
        {
            for (var index = 0; index < quote.Length; index++)
            {
                _matches[index] = BestMatch(quote[index], values);
            }

            var (gain, price) = BestPrice(quote);
            total += gain;
            for (var index = 0; index < quote.Length && quote[index].Price >= price; index++)
            {
                if ((price * quote[index].Km) + _matches[index].Net > 0)
                {
                    balance[_matches[index].From]--;
                    balance[_matches[index].To]++;
                }
            }
        }

        return total;
    }

    /// <summary>From the cheapest.</summary>
    private static double[] CostClasses(SurgeScenario scenario)
    {
        double[] costs = [.. scenario.VehicleCosts.Distinct().Order()];
        return [.. costs.Chunk((costs.Length + MaxClasses - 1) / MaxClasses).Select(alike => alike[0])];
    }

    private Match BestMatch(in Bid bid, double[] values)
    {
        var (best, bestShift) = (double.NegativeInfinity, 0);
        for (var round = 0; round < bid.Rounds; round++)
        {
            for (var kind = 0; kind < _costs.Length; kind++)
            {
                var shift = (round * NodesPerStep) + kind;
                var net = values[Math.Min(End, bid.To + shift)] - values[bid.From + shift] - (_costs[kind] * bid.Km);
                bestShift = net > best ? shift : bestShift;
                best = double.MaxNative(best, net);
            }
        }

        return new(best, bid.From + bestShift, Math.Min(End, bid.To + bestShift));
    }

    /// <summary>Between two bids a higher price loses nobody, so the best price is one of the bids.</summary>
    private (double Gain, double Price) BestPrice(Bid[] quote)
    {
        Array.Clear(_dropped, 0, quote.Length + 1);
        var (km, net, best) = (0.0, 0.0, (Gain: 0.0, Price: double.PositiveInfinity));
        for (var index = 0; index < quote.Length; index++)
        {
            var (bid, own) = (quote[index], _matches[index].Net);
            if ((bid.Price * bid.Km) + own > 0)
            {
                (km, net) = (km + bid.Km, net + own);
                ref var dropped = ref _dropped[FirstUnpaid(quote, index, own)];
                dropped = (dropped.Km + bid.Km, dropped.Net + own);
            }

            (km, net) = (km - _dropped[index].Km, net - _dropped[index].Net);
            if ((bid.Price * km) + net is var gain && gain > best.Gain)
            {
                best = (gain, bid.Price);
            }
        }

        return best;
    }

    /// <summary>The first later bid at whose price this one's ride gains nothing, or the number of bids.</summary>
    private static int FirstUnpaid(Bid[] quote, int index, double net)
    {
        var (km, low, high) = (quote[index].Km, index + 1, quote.Length);
        for (var probe = high - 1; low < high; probe = (low + high) / 2)
        {
            (low, high) = (quote[probe].Price * km) + net > 0 ? (probe + 1, high) : (low, probe);
        }

        return low;
    }

    /// <summary>A request: the highest price that its rider takes, its nodes for the cheapest class in its first round, and its rounds.</summary>
    private readonly record struct Bid(double Price, double Km, int From, int To, int Rounds);

    /// <summary>A way to serve a bid, and what it gains before the fare.</summary>
    private readonly record struct Match(double Net, int From, int To);
}
