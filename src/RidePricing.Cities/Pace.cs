using RidePricing.Cities.Routing;

namespace RidePricing.Cities;

/// <summary>How long and how far a leg is in one hour of the day.</summary>
/// <param name="Table">The routes, which several hours share.</param>
/// <param name="Factor">This hour's times over the table's.</param>
/// <param name="ConstantSeconds">What every leg takes besides: pulling out, pulling in, and the way to and from the nodes.</param>
/// <param name="KmFactor">Driven distance over the route's.</param>
/// <param name="ConstantKm">What every leg covers besides.</param>
internal sealed record Pace(RouteTable Table, double Factor, double ConstantSeconds, double KmFactor, double ConstantKm)
{
    public double Seconds(int from, int to) => ConstantSeconds + (Factor * Table.Seconds(from, to));

    public double Km(int from, int to) => ConstantKm + (KmFactor * Table.Km(from, to));
}
