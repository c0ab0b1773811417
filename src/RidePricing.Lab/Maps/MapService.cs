using System.Numerics;
using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Maps;

/// <summary>The area that a data set's maps are measured in, and the stored roads to draw under them.</summary>
internal sealed record MapSite(GeoArea Area, RoadReference? Roads)
{
    /// <summary>Where a map's (0, 0) lies in the area.</summary>
    public Vector2 OriginKm { get; init; }

    /// <summary>
    /// The roads that were driven on, or else those that the data set has now. Null for an experiment that was run on the command line
    /// and imported without its data set, which leaves its area unknown.
    /// </summary>
    public static MapSite? Of(TripReference trips, DataSetStore dataSets)
    {
        var roads = trips.Roads ?? (dataSets.Find(trips.DataSetId) is { } record ? dataSets.Pin(record).Roads : null);
        try
        {
            return trips.Selection.Length > 0 && DataSetRecord.ReadSelection(trips.Selection).Area is { } area
                ? new(area, roads is not null && dataSets.Roads.FileOf(roads) is not null ? roads : null)
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}

/// <summary>Tells pages where maps lie, and hands out their streets.</summary>
internal sealed class MapService(DataSetStore dataSets, Caller caller)
{
    /// <summary>Null when the place is not known. For a market whose maps have an origin of their own, this reads the trips.</summary>
    public MapSite? SiteOf(TripReference trips, Market market, object scenario)
    {
        caller.Demand(Permission.Read);
        var site = MapSite.Of(trips, dataSets);
        try
        {
            return site is null || market.MapOriginKm is null
                ? site
                : site with { OriginKm = market.MapOriginKm(scenario, dataSets.Load(trips with { Roads = null })) };
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A stored network, or the generated town's; null when none has this hash.</summary>
    /// <exception cref="InputException">Its file is absent or damaged.</exception>
    public RoadNetwork? Streets(string hash)
    {
        caller.Demand(Permission.Read);
        return dataSets.Roads.WithHash(hash) is [var record, ..] ? dataSets.Roads.Load(record.ToReference())
            : GeneratedTown.Trips.Roads is { } town && town.Hash == hash ? town
            : null;
    }
}
