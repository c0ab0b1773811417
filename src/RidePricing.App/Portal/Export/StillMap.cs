using RidePricing.Core.Contracts;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;

namespace RidePricing.App.Portal.Export;

/// <summary>A run's map for readers outside the team, with each layer averaged over time.</summary>
/// <param name="Title">Names the run.</param>
/// <param name="Map">Has one frame, unless it has no layers.</param>
/// <param name="Times">The frames that went into it, in words.</param>
internal sealed record StillMap(string Title, MapFrames Map, string Times)
{
    /// <summary>Taken from the bundle and never from the results, since only the bundle's maps are screened. Null when nothing may leave.</summary>
    public static StillMap? Of(Bundle bundle, SourceCell cell, int seed, string title)
    {
        var (index, trial) = int.DivRem(cell.Experiment.PlaceOf(cell.Results), cell.Cell.Trials.Count);
        var stored = bundle.Runs.FirstOrDefault(run => run.CellIndex == index && run.Seed == seed) is { } run ? bundle.Load(run, RunFile.Result) : null;
        return stored is not null && RunResult.FromBytes(stored).Trials.ElementAtOrDefault(trial)?.Map is { Frames.Count: > 0 } map ? Of(map, title) : null;
    }

    public static StillMap Of(MapFrames map, string title)
    {
        if (map.Layers.Count == 0)
        {
            return new(title, map, map.Frames[map.Frames.Count / 2]);
        }

        var frames = Enumerable.Range(0, map.Frames.Count);
        float Mean(MapLayer layer, int place) =>
            frames.Select(frame => layer.Values[(frame * map.Places.Length) + place]).Where(float.IsFinite).DefaultIfEmpty(float.NaN).Average();
        var means = map with
        {
            Frames = [""],
            Layers = [.. map.Layers.Select(layer => new MapLayer(layer.Name, [.. map.Places.Select((_, place) => Mean(layer, place))]))],
            Arrows = [],
        };
        return new(title, means, $"Each place shows the mean of its values from {map.Frames[0]} to {map.Frames[^1]}");
    }
}
