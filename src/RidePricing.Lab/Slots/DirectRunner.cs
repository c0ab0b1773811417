using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;
using RidePricing.Markets;

namespace RidePricing.Lab.Slots;

/// <summary>Runs in this process. It keeps the latest data sets, and with them whatever was fitted to their trips.</summary>
internal sealed class DirectRunner(MarketCatalog catalog) : IRunner
{
    /// <summary>Experiments take turns, so one is too few; and a month of trips takes a third of a gigabyte.</summary>
    private const int MaxLoaded = 2;

    private readonly List<TripSet> _loaded = [];
    private RoadNetwork? _roads;
    private volatile RunExecution? _execution;

    public RunSoFar SoFar => _execution is { } run ? new(run.Progress, run.Stage, new(run.LearningCurves(), [])) : RunSoFar.Nothing;

    public RunProduct Run(RunTask task, Action<byte[]> saveProgress, CancellationToken stop)
    {
        var trips = task.Data is { } data ? TripsOf(data).WithRoads(RoadsOf(data)) : null;
        var execution = _execution = new(RunSpec.FromJson(task.Spec, catalog), trips, task.Device)
        {
            ResumeFrom = task.ResumeFrom,
            TrainedPolicy = task.Policy,
            SaveProgress = saveProgress,
            SaveEvery = task.CheckpointEvery,
        };
        try
        {
            return new(execution.Run(stop), execution.Policy);
        }
        finally
        {
            _execution = null;
        }
    }

    public void Dispose() => _loaded.Clear();

    private TripSet TripsOf(RunData data)
    {
        var trips = _loaded.Find(known => known.Hash == data.Reference.Hash);
        _loaded.RemoveAll(known => known == trips);
        _loaded.RemoveRange(0, Math.Max(0, _loaded.Count + 1 - MaxLoaded));
        _loaded.Add(trips ?? DataSetStore.Read(data.TripFile, data.Reference));
        return _loaded[^1];
    }

    private RoadNetwork? RoadsOf(RunData data) => data.Reference.Roads is not { } reference ? null
        : _roads?.Hash == reference.Hash ? _roads
        : _roads = RoadStore.Read(data.RoadFile, reference);
}
