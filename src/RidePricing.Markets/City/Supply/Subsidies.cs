using RidePricing.Markets.City.Control;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Supply;

/// <summary>Turns the zones' subsidies into payments to drivers, by the scheme and within each platform's part of the budget.</summary>
internal sealed class Subsidies(Today today, CityScenario scenario, ZoneBoard board, ObservedDay day)
{
    private readonly ObservedCity _city = today.City;
    private readonly double[] _budgets =
        [.. scenario.Shares().Select(share => (share * scenario.DemandScale * day.Fares * scenario.Budget) ?? double.PositiveInfinity)];

    private readonly double[] _spent = new double[scenario.Platforms.Count];

    public double ShareLeft(int platform) => _spent[platform] < _budgets[platform] ? 1 - (_spent[platform] / _budgets[platform]) : 0;

    /// <summary>What a driver may expect on the next ride from a zone.</summary>
    public double Expected(int platform, int slot, int zone, bool hasRelocated) =>
        ShareLeft(platform) > 0 && (hasRelocated || scenario.SubsidyScheme != SubsidyScheme.Performance)
            ? board.ControlsOf(platform, zone).Subsidy * _city.MeanFare
            : 0;

    /// <summary>What the driver gets for an order. The warm-up is paid for too, outside the budget.</summary>
    public double Pay(in Order order, in Vehicle vehicle)
    {
        if (order.Subsidy == 0 || vehicle.IsRobotaxi)
        {
            return 0;
        }

        var trip = order.Request.Trip;
        var multiple = scenario.SubsidyScheme switch
        {
            SubsidyScheme.Distance => trip.Km / _city.MeanKm,
            SubsidyScheme.OriginDestination => today.Shortage[_city.Clock.SlotAt(trip.Second), _city.Zones.Of(trip.To)],
            SubsidyScheme.Performance => vehicle.HasRelocated && _city.Zones.Of(vehicle.Node) == order.Zone ? 1 : 0,
            _ => 1,
        };
        var paid = Math.Min(multiple * order.Subsidy * _city.MeanFare, Math.Max(0, _budgets[order.Platform] - _spent[order.Platform]));
        _spent[order.Platform] += order.Request.IsCounted ? paid : 0;
        return paid;
    }
}
