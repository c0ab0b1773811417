using RidePricing.Core.Trips;

namespace RidePricing.Lab.Cities;

/// <summary>A mean weekday or weekend day, in each hour that has trips. A hexagon's value lies at hour · cells + cell, and a street's alike.</summary>
/// <param name="IsWeekend">Which kind of day it is.</param>
/// <param name="Days">How many days the mean is over.</param>
/// <param name="Hours">The hours of the day, in order.</param>
/// <param name="EdgeKm">The hexagons' size.</param>
/// <param name="Cells">The hexagons in which trips start or end.</param>
/// <param name="Pickups">Trips that start there, an hour and km².</param>
/// <param name="Dropoffs">Likewise, by the hour of their start.</param>
/// <param name="SpeedsKmh">The fitted speed along the routes of the hour's trips; NaN where none goes.</param>
/// <param name="StreetSpeedsKmh">The same for each edge of the road file, in whole km/h; 0 where none goes.</param>
internal sealed record HourlyMap(
    bool IsWeekend, int Days, int[] Hours, double EdgeKm, Hexagon[] Cells, float[] Pickups, float[] Dropoffs, float[] SpeedsKmh, byte[] StreetSpeedsKmh)
{
    /// <summary>The place in <see cref="Hours"/> of the hour with the most trips.</summary>
    public int Busiest { get; init; }
}
