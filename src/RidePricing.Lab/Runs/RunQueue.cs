using LiteDB;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Runs;

/// <summary>
/// The waiting runs, given out by <see cref="Turns"/>. The run table is the record, and this is built from it at each start.
/// Only the last turn of each user and experiment is stored besides. The store's lock guards it all.
/// </summary>
internal sealed class RunQueue(LabStore store, RunLedger ledger, LiveRuns live, WorkerRoster roster, Doorbell doorbell)
{
    private static readonly TimeSpan ForecastLasts = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, RunLine> _lines = [];
    private (DateTime MadeUtc, Dictionary<string, QueuePlace> Places)? _forecast;

    /// <summary>The runs are stored already.</summary>
    public void Enqueue(IReadOnlyCollection<RunRecord> runs)
    {
        store.Read(database =>
        {
            foreach (var run in runs)
            {
                LineOf(database, run)?.Runs.TryAdd(run.Index, new(run.Id, run.EstimatedSeconds));
            }

            return _forecast = null;
        });
        doorbell.Ring(runs);
    }

    /// <summary>For runs that no longer wait.</summary>
    public void Remove(IEnumerable<RunRecord> runs) => store.Hold(() =>
    {
        foreach (var run in runs.Reverse())
        {
            Remove(run.ExperimentId, run.Index);
        }

        _forecast = null;
    });

    public bool HasRunsFor(WorkerIdentity worker) => store.Read(_ => _lines.Values.Any(line => worker.Queues.Contains(line.Queue)));

    /// <summary>Begins the run whose turn it is; null when none waits in the worker's queues.</summary>
    public RunRecord? BeginNext(WorkerIdentity worker) => store.Read(database =>
    {
        var running = HasRunsFor(worker) ? Running(database).CountBy(held => held.User).ToDictionary() : [];
        var lastTurns = database.LastTurnsOf(_lines.Values.Select(line => line.User));
        while (Turns.Next(_lines.Values.Where(line => worker.Queues.Contains(line.Queue)), running.GetValueOrDefault, lastTurns.GetValueOrDefault) is { } line)
        {
            var (index, waiting) = line.Runs.First();
            var run = store.Write(_ => ledger.Begin(waiting.Id, worker) is { } begun ? NoteTurn(database, line, begun) : null);
            Remove(line.ExperimentId, index);
            _forecast = null;
            if (run is not null)
            {
                return run;
            }
        }

        return null;
    });

    /// <summary>Lets the forecast learn from a run that has finished at its first attempt.</summary>
    public void NoteFinished(RunRecord run) => store.Hold(() =>
    {
        const double Memory = 0.7;
        if (_lines.GetValueOrDefault(run.ExperimentId) is { } line && run is { Attempt: 1, StartedUtc: { } started, EstimatedSeconds: > 0 and var estimate })
        {
            var slowness = (DateTime.UtcNow - started).TotalSeconds / estimate;
            line.Slowness = (Memory * (line.Slowness ?? slowness)) + ((1 - Memory) * slowness);
        }
    });

    /// <summary>Every waiting run's place in its queue, by its id.</summary>
    public IReadOnlyDictionary<string, QueuePlace> Places() => store.Read(database =>
    {
        if (_forecast is not { } known || DateTime.UtcNow - known.MadeUtc > ForecastLasts)
        {
            var (running, lastTurns) = (Running(database).ToList(), database.LastTurnsOf(_lines.Values.Select(line => line.User)));
            var places = _lines.Values.GroupBy(line => line.Queue).SelectMany(lines => Turns.Forecast(
                lines, [.. running.Where(held => held.Run.Queue == lines.Key).Select(held => new HeldSlot(held.User, SecondsLeft(held.Run)))],
                roster.SlotsFor(lines.Key), lastTurns.GetValueOrDefault));
            _forecast = known = (DateTime.UtcNow, places.ToDictionary());
        }

        return known.Places;
    });

    private static RunRecord NoteTurn(ILiteDatabase database, RunLine line, RunRecord begun)
    {
        line.LastTurn = database.TakeTurn(line.User, line.ExperimentId);
        return begun;
    }

    private IEnumerable<(RunRecord Run, string User)> Running(ILiteDatabase database) => ledger.InState(RunState.Running)
        .Select(run => (run, _lines.GetValueOrDefault(run.ExperimentId)?.User ?? database.Experiments().FindById(run.ExperimentId).Author));

    private double? SecondsLeft(RunRecord run) => new RunStatus(run, live.Find(run)?.Progress ?? 0) is var status
        ? (status.ExpectedSeconds ?? (run.EstimatedSeconds * (_lines.GetValueOrDefault(run.ExperimentId)?.Slowness ?? 1))) * (1 - status.Progress)
        : null;

    /// <summary>Null when the experiment has just been deleted.</summary>
    private RunLine? LineOf(ILiteDatabase database, RunRecord run) => _lines.GetValueOrDefault(run.ExperimentId)
        ?? (database.Experiments().FindById(run.ExperimentId) is { } experiment
            ? _lines[experiment.Id] = new(experiment.Id, experiment.Author, run.Queue, experiment.CreatedUtc) { LastTurn = experiment.LastTurn }
            : null);

    private void Remove(string experimentId, int index)
    {
        if (_lines.TryGetValue(experimentId, out var line) && line.Runs.Remove(index) && line.Runs.Count == 0)
        {
            _lines.Remove(experimentId);
        }
    }
}
