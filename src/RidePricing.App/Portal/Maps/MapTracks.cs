using RidePricing.App.Portal.Charts;
using RidePricing.Core.Contracts;

namespace RidePricing.App.Portal.Maps;

/// <summary>Vehicles that move over a map.</summary>
public sealed class MapTracks
{
    internal const int SecondsPerFrame = 60;

    internal MapTracks(VehicleTracks tracks)
    {
        (Sample, Vehicles) = (tracks.Sample, tracks.Vehicles);
        Map = new([.. Enumerable.Range(0, (tracks.Window.LengthSeconds / SecondsPerFrame) + 1).Select(frame => tracks.Window.ClockAt(frame * SecondsPerFrame))]);
    }

    internal IReadOnlyList<VehicleTrack> Sample { get; }

    /// <summary>How many the sample was drawn from.</summary>
    internal int Vehicles { get; }

    /// <summary>An empty map with a frame for each minute of the window.</summary>
    internal MapFrames Map { get; }

    internal static string ColourOf(VehicleTask task, bool isDark) => task switch
    {
        VehicleTask.Waiting => isDark ? "#9aa5b5" : "#6b7686",
        VehicleTask.Fetching => new TraceStyle(1).Colour(isDark),
        _ => new TraceStyle(0).Colour(isDark),
    };
}
