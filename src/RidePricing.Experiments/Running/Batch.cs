using System.Collections.Concurrent;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Results;
using RidePricing.Markets.Controllers;

namespace RidePricing.Experiments.Running;

/// <summary>A run's outcome with what only a bundle needs: its trained policy, and when it ran.</summary>
internal sealed record EndedRun(RunOutcome Outcome, byte[]? Policy, string Device, DateTime StartedUtc, DateTime EndedUtc);

/// <summary>Runs a whole experiment in this process, with no queue and no database.</summary>
internal sealed class Batch(Experiment experiment, TripSet? trips = null, string device = "cpu")
{
    private readonly ConcurrentDictionary<RunExecution, bool> _active = [];
    private readonly ConcurrentBag<RunOutcome> _outcomes = [];
    private readonly int _total = experiment.Runs.Count;
    private readonly TripSet? _trips = experiment.Market.UsesRoads ? trips : trips?.WithRoads(null);
    private int _ended;

    /// <summary>What the results call the trips' roads.</summary>
    public string RoadsName { get; init; } = "";

    /// <summary>The sign of the trips' money, if it is known.</summary>
    public string? Currency { get; init; }

    /// <summary>Hears of each run as it ends, on that run's thread.</summary>
    public Action<EndedRun>? OnEnded { get; init; }

    /// <summary>Hears of each run of <c>external</c> before it starts. These go in order on one thread, since one process answers for all.</summary>
    public Action<PlannedRun>? OnExternalRun { get; init; }

    public int Ended => _ended;

    /// <summary>The share of the work done. Any thread may ask.</summary>
    public double Progress => Math.Min(1, (_ended + _active.Keys.Sum(run => run.Progress)) / _total);

    /// <summary>The long work that some run is at, such as a fit, or null.</summary>
    public string? Stage => _active.Keys.Select(run => run.Stage).FirstOrDefault(stage => stage.Length > 0);

    /// <summary>A run that fails does not stop the others; the results list it with its cause.</summary>
    public ExperimentResults Run(int threads, CancellationToken cancellation = default)
    {
        var byIsExternal = experiment.Runs.ToLookup(run => run.Cell.Algorithm.IsExternal());
        List<PlannedRun>[] turns = [[.. byIsExternal[true]], .. byIsExternal[false].Select(run => new List<PlannedRun> { run })];
        var oneAtATime = Partitioner.Create(turns.AsEnumerable(), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneAtATime, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, turn => turn.ForEach(run =>
        {
            if (run.Cell.Algorithm.IsExternal())
            {
                OnExternalRun?.Invoke(run);
            }

            var execution = new RunExecution(experiment.SpecOf(run, _trips?.Hash, _trips?.Roads?.Hash), _trips, device);
            _active[execution] = true;
            var startedUtc = DateTime.UtcNow;
            var outcome = Attempt(run, execution, cancellation);
            _outcomes.Add(outcome);
            OnEnded?.Invoke(new(outcome, outcome.Result is null ? null : execution.Policy, device, startedUtc, DateTime.UtcNow));
            _active.TryRemove(execution, out _);
            Interlocked.Increment(ref _ended);
        }));
        return Results();
    }

    /// <summary>Of the runs that have ended, also after <see cref="Run"/> was cancelled.</summary>
    public ExperimentResults Results() =>
        new(experiment, _outcomes, _trips?.Hash, _trips?.Roads is { } roads ? RoadReference.To(roads, RoadsName) : null, Currency);

    private static RunOutcome Attempt(PlannedRun run, RunExecution execution, CancellationToken cancellation)
    {
        try
        {
            return new(run.CellIndex, run.Seed, execution.Run(cancellation));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new(run.CellIndex, run.Seed, null, error.Message);
        }
    }
}
