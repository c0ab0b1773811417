using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;

namespace RidePricing.Lab;

/// <summary>The steps from a checked experiment to queued runs.</summary>
internal sealed class ExperimentLauncher(LabStore store, RunQueue queue, DataSetService trips, DataSetStore dataSets, LabOptions options, Caller caller)
{
    public static RunRecord NewRun(string experimentId, int index, PlannedRun run, RunSpec spec, ExperimentCost? cost = null) => new()
    {
        Id = $"{experimentId}-{index}",
        ExperimentId = experimentId,
        Index = index,
        CellIndex = run.CellIndex,
        Cell = run.Cell.Label,
        Seed = run.Seed,
        Queue = Wording.Kebab(run.Device),
        Spec = spec.ToJson(),
        DataHash = spec.DataHash,
        EstimatedSeconds = cost?.SecondsOfRunIn(run.CellIndex),
    };

    /// <summary>Pins the data set that the file names, with its roads if the market uses them; null for synthetic demand.</summary>
    public TripReference? ResolveTrips(Experiment experiment)
    {
        try
        {
            var pinned = experiment.Header.Trips is { } name ? trips.Resolve(name) : null;
            return pinned is null || experiment.Market.UsesRoads ? pinned : pinned with { Roads = null };
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Problems.Select(problem => problem with { Line = experiment.Document["trips"]?.Line })]);
        }
    }

    /// <exception cref="InputException">The demand cannot serve the scenario.</exception>
    public void CheckTrips(Experiment experiment, TripReference? reference) => experiment.CheckTrips(Load(reference), null);

    /// <summary>What the experiment will take, if the portal's limits allow that.</summary>
    /// <exception cref="InputException">A run passes a limit.</exception>
    public ExperimentCost Afford(Experiment experiment, TripReference? reference, bool isTrained = false) =>
        ExperimentCost.Of(experiment, Load(reference), isTrained).Within(options.RunLimits);

    /// <inheritdoc cref="Afford(Experiment, TripReference?, bool)"/>
    public ExperimentCost Afford(IEnumerable<CellRuns> cells, TripReference? reference)
    {
        TripSet? loaded;
        try
        {
            loaded = Load(reference);
        }
        catch (InputException)
        {
            // An imported experiment may wait for its data. Its runs say what is missing, and can be retried.
            loaded = null;
        }

        return new ExperimentCost(cells, loaded).Within(options.RunLimits);
    }

    /// <summary>The record to store, and the experiment as it runs on those trips.</summary>
    /// <exception cref="InputException">The demand cannot serve the scenario.</exception>
    public (ExperimentRecord Record, Experiment Experiment) NewRecord(Experiment written, string text, TripReference? reference)
    {
        var experiment = written.On(Load(reference), null);
        var record = new ExperimentRecord
        {
            Id = LabStore.NewId(),
            Name = experiment.Name,
            Market = experiment.Market.Name,
            Source = text,
            Trips = reference,
            Fit = experiment.Fit?.ToJson(),
            CreatedUtc = DateTime.UtcNow,
            Author = caller.Name,
        };
        return (record, experiment);
    }

    public void Launch(ExperimentRecord record, IReadOnlyList<RunRecord> runs)
    {
        record.RunsByState[(int)RunState.Queued] = runs.Count;
        store.Write(database =>
        {
            if (record.Trips is { } reference && dataSets.Find(reference.DataSetId) is null)
            {
                throw new InputException($"The data set {Wording.Quote(reference.Name)} has just been deleted.");
            }

            if (record.Trips?.Roads is { } roads && dataSets.Roads.WithHash(roads.Hash) is [])
            {
                throw new InputException($"The road network {Wording.Quote(roads.Name)} has just been deleted.");
            }

            database.Experiments().Insert(record);
            database.Runs().Insert(runs);
        });
        queue.Enqueue(runs);
    }

    public TripSet? Load(TripReference? reference)
    {
        var study = reference is null ? null : dataSets.Load(reference);

        // The study area may have moved since the roads were attached.
        RoadRefusals.CheckCoverage(study);
        return study;
    }
}
