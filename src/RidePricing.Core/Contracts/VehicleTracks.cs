using System.Numerics;
using RidePricing.Core.Settings;

namespace RidePricing.Core.Contracts;

internal enum VehicleTask
{
    Waiting,
    Fetching,
    Carrying,
}

/// <summary>Where a vehicle is, in the map's unit, so many seconds after the window opened, and what it does until its next point.</summary>
internal readonly record struct TrackPoint(float Seconds, Vector2 At, VehicleTask Task);

/// <summary>One vehicle from its first pickup to its last drop-off, in order of time.</summary>
internal sealed record VehicleTrack(int Vehicle, IReadOnlyList<TrackPoint> Points);

/// <summary>A sample of an episode's vehicles. Like a <see cref="RideRow"/>, it is never stored or shared.</summary>
/// <param name="Window">The episode's time of day.</param>
/// <param name="Sample">Whole tracks.</param>
/// <param name="Vehicles">How many vehicles had a ride.</param>
internal sealed record VehicleTracks(TimeWindow Window, IReadOnlyList<VehicleTrack> Sample, int Vehicles);
