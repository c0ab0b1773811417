using System.Runtime.CompilerServices;
using RidePricing.Cities;
using RidePricing.Cities.Routing;

namespace RidePricing.Markets.City;

/// <summary>An hour's travel times in whole milliseconds. A leg is a route's own time and a constant, which passes at its end.</summary>
internal sealed class Speeds(Pace pace)
{
    private readonly double _msPerTick = Clock.MsPerSecond * pace.Factor * pace.Table.SecondsPerTick;
    private readonly int _constantMs = (int)(Clock.MsPerSecond * pace.ConstantSeconds);

    public RouteTable Table { get; } = pace.Table;

    public double KmFactor { get; } = pace.KmFactor;

    public double ConstantKm { get; } = pace.ConstantKm;

    /// <summary>Without the constant.</summary>
    public int DrivingMs(int ticks) => (int)(ticks * _msPerTick);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Ms(Approach approach) => _constantMs + DrivingMs(approach.Ticks);

    public int Ms(int from, int to) => _constantMs + DrivingMs(Table.Ticks(from, to));

    public double Km(Approach approach) => ConstantKm + (KmFactor * 0.001 * approach.Metres);

    public double Km(int from, int to) => ConstantKm + (KmFactor * Table.Km(from, to));
}
