using RidePricing.Core.Trips;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Bundles;

/// <summary>The files that a run can have in a bundle. Their names, in lower case, are the extensions.</summary>
internal enum RunFile
{
    Result,
    Policy,

    /// <summary>The training state of an unfinished run.</summary>
    Progress,
}

/// <summary>An experiment on its way between portals. It names its trips and roads by hash and never holds them.</summary>
/// <param name="Experiment">Its record, whole.</param>
/// <param name="Runs">Their records, whole and in order.</param>
/// <param name="Load">Fetches one file of a run, or null where it has none, so that only one is in memory at a time.</param>
internal sealed record Bundle(ExperimentRecord Experiment, IReadOnlyList<RunRecord> Runs, Func<RunRecord, RunFile, byte[]?> Load)
{
    /// <summary>Fetches what a report draws under the maps, which is no part of the bundle's file; null where it is not known.</summary>
    public Func<MapScenery?> LoadScenery { get; init; } = () => null;
}

/// <summary>The area that maps are measured in, and its streets.</summary>
internal sealed record MapScenery(GeoArea Area, RoadNetwork? Roads)
{
    public static MapScenery? Of(TripSet? trips) => trips is null ? null : new(trips.Area, trips.Roads);
}
