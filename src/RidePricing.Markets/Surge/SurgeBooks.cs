using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Surge;

/// <summary>Adds up one episode, and reports it.</summary>
internal sealed class SurgeBooks(SurgeScenario scenario, City city, Recorder recorder)
{
    public static readonly Metric Profit = new("profit", "Profit", Metric.Money, "Fares less the vehicles' costs for pickups and trips", Better.Higher);
    public static readonly Metric ServedOrders = new("servedOrders", "Served orders", "orders", "The orders that got a vehicle", Better.Higher);
    public static readonly Metric MeanPrice = new("meanPrice", "Mean price", "per km", "The price quoted, over all requests");
    public static readonly Metric Price = new("price", "Price", "per km", "The region's price in the step");
    public static readonly Metric SupplyMinusDemand = new("supplyMinusDemand", "Supply minus demand", "vehicles", "Idle vehicles less new requests");
    public static readonly Metric Imbalance = new("imbalance", "Imbalance", "vehicles", "The gap between a region's idle vehicles and new requests, either way, summed over the regions", Better.Lower);
    public static readonly Metric CityGap = new(
        "cityGap", "City-wide gap", "vehicles", "How far the whole city's supply minus demand is from zero, either way", Better.Lower);

    public static readonly Metric PickupKm = new("pickupKm", "Pickup distance", "km", "The mean way to a served rider", Better.Lower);

    private static readonly Metric ProfitPerOrder = new("profitPerOrder", "Profit per order", Metric.Money, "Profit over the served orders", Better.Higher);
    private static readonly Metric AcceptanceRate = new("acceptanceRate", "Acceptance rate", Metric.Share, "The share of requests whose rider takes the price", Better.Higher);
    private static readonly Metric AcceptedPrice = new(
        "priceTimesAcceptance", "Price times acceptance", "per km", "p · G(p): the mean over all requests of the price, with 0 where it is declined");

    private static readonly Metric ServiceRate = new("serviceRate", "Service rate", Metric.Share, "The share of requests that get a vehicle", Better.Higher);
    private static readonly Metric RiderSurplus = new("riderSurplus", "Rider surplus", Metric.Money, "What served riders would have paid at most, less what they paid", Better.Higher);
    private static readonly Metric ShortPrice = new("priceWhenShort", "Price when short", "per km", "The mean price quoted where new requests outnumber idle vehicles");
    private static readonly Metric AmplePrice = new("priceWhenAmple", "Price when ample", "per km", "The mean price quoted where idle vehicles suffice");
    private static readonly Metric Fares = new("fares", "Fares", Metric.Money, "What riders pay", Better.Higher);
    private static readonly Metric Costs = new("costs", "Costs", Metric.Money, "The vehicles' running costs", Better.Lower);
    private static readonly Metric DeclinedRequests = new("declined", "Declined requests", "requests", "Riders for whom the price was too high", Better.Lower);
    private static readonly Metric ExpiredOrders = new("expired", "Expired orders", "orders", "Orders that waited in vain", Better.Lower);
    private static readonly Metric StillWaiting = new("stillWaiting", "Still waiting", "orders", "Orders left waiting at the end");

    private readonly float[]? _priceMap = recorder.WantsMap ? new float[scenario.Steps * scenario.RegionCount] : null;
    private readonly float[]? _gapMap = recorder.WantsMap ? new float[scenario.Steps * scenario.RegionCount] : null;
    private readonly SeriesPoints _minutes = new(scenario.Steps, 0, scenario.StepSeconds / 60.0);
    private Mean _price, _shortPrice, _amplePrice, _imbalance;
    private double _fares, _costs, _surplus, _pickupKm, _acceptedPrices;
    private int _served;

    public static IReadOnlyList<Metric> Metrics { get; } =
    [
        Profit, UpperBound.Share, ServedOrders, ProfitPerOrder, AcceptanceRate, ServiceRate, MeanPrice, RiderSurplus, PickupKm, Imbalance, ShortPrice, AmplePrice,
        Fares, Costs, DeclinedRequests, ExpiredOrders, StillWaiting, AcceptedPrice,
    ];

    public int Declined { get; set; }

    public int Expired { get; set; }

    public double TotalProfit { get; private set; }

    public void EnterPrices(Board board)
    {
        var (stepPrice, net, apart) = (default(Mean), 0, 0);
        for (var region = 0; region < board.Prices.Length; region++)
        {
            var (price, requests) = (board.Prices[region], board.Requests[region]);
            var gap = board.Idle[region] - requests;
            (gap < 0 ? ref _shortPrice : ref _amplePrice).Add(price, requests);
            _price.Add(price, requests);
            stepPrice.Add(price, requests);
            (net, apart) = (net + gap, apart + Math.Abs(gap));
            if (_priceMap is not null)
            {
                (_priceMap[(board.Step * board.Prices.Length) + region], _gapMap![(board.Step * board.Prices.Length) + region]) = ((float)price, gap);
            }
        }

        _imbalance.Add(apart);
        recorder.Plot(MeanPrice, _minutes, board.Step, stepPrice.Value);
        recorder.Plot(SupplyMinusDemand, _minutes, board.Step, net);
        recorder.Plot(Imbalance, _minutes, board.Step, apart);
        recorder.Plot(CityGap, _minutes, board.Step, Math.Abs(net));
    }

    public void EnterRide(double fare, double cost, double surplus, double pickupKm)
    {
        _served++;
        _fares += fare;
        _costs += cost;
        _surplus += surplus;
        _pickupKm += pickupKm;
    }

    public void EnterMatching(Board board)
    {
        var profit = board.Profit.Sum();
        TotalProfit += profit;
        for (var region = 0; region < board.Prices.Length; region++)
        {
            _acceptedPrices += board.Prices[region] * (board.Requests[region] - board.Declined[region]);
        }

        recorder.Plot(Profit, _minutes, board.Step, profit);
        recorder.Plot(ServedOrders, _minutes, board.Step, board.Matches.Sum());
    }

    public void Close(int stillWaiting)
    {
        double requests = scenario.Requests;
        recorder.Add(
        [
            (Profit, TotalProfit), (ServedOrders, _served), (ProfitPerOrder, TotalProfit / _served), (AcceptanceRate, 1 - (Declined / requests)),
            (ServiceRate, _served / requests), (MeanPrice, _price.Value), (RiderSurplus, _surplus), (PickupKm, _pickupKm / _served),
            (Imbalance, _imbalance.Value), (ShortPrice, _shortPrice.Value), (AmplePrice, _amplePrice.Value), (Fares, _fares), (Costs, _costs),
            (DeclinedRequests, Declined), (ExpiredOrders, Expired), (StillWaiting, stillWaiting), (AcceptedPrice, _acceptedPrices / requests),
        ]);
        if (_priceMap is not null)
        {
            recorder.Map = city.ToMap() with { Layers = [new(Price.Name, _priceMap), new(SupplyMinusDemand.Name, _gapMap!)] };
        }
    }
}
