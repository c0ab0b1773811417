using RidePricing.Markets.City.Demand;

namespace RidePricing.Markets.City;

/// <summary>The assumptions, which are shares, in the city's own money.</summary>
internal sealed class Rates(ObservedCity city, CityScenario scenario, double hourlyPay)
{
    /// <summary>A market in which driving hardly pays still needs a price for time.</summary>
    private const double LeastPayShare = 0.01;

    public double CostPerKm { get; } = scenario.Drivers.RunningCost * city.MeanFare / city.MeanKm;

    /// <summary>Today's pay, after running costs.</summary>
    public double PayPerMs { get; } = Math.Max(hourlyPay / Clock.MsPerHour, LeastPayShare * city.FarePerMs);

    public double PayPerHour => PayPerMs * Clock.MsPerHour;

    /// <summary>v: what riders would pay not to wait.</summary>
    public double WaitValuePerMs { get; } = scenario.Riders.WaitValue * city.FarePerMs;

    public double DriverNoise { get; } = scenario.Drivers.Noise * city.MeanFare;

    public double Fee { get; } = scenario.Regulation.Fee * city.MeanFare;

    /// <summary>What a drive costs its driver, time included.</summary>
    public double CostOf(double km, double ms) => (CostPerKm * km) + (PayPerMs * ms);
}
