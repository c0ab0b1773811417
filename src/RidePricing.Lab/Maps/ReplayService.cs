using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab.Maps;

/// <summary>A run's first evaluation episode, played again.</summary>
internal sealed record Replay(string Cell, IReadOnlyList<RideRow> Rides, VehicleTracks? Tracks);

/// <summary>Plays episodes again for members. That happens in the portal's own process, so one plays at a time and the last few are kept.</summary>
internal sealed class ReplayService(LabStore store, ResultsCache results, DataSetStore dataSets, MarketCatalog catalog, Caller caller) : IDisposable
{
    private const int MostKept = 4;

    private readonly SemaphoreSlim _turn = new(1);
    private (string RunId, int Trial, Replay Replay)[] _kept = [];

    public void Dispose() => _turn.Dispose();

    /// <param name="id">The experiment's.</param>
    /// <param name="cell">By its place in the results, from 0.</param>
    /// <param name="seed">Null for the experiment's first.</param>
    /// <param name="cancellation">Ends the wait or the replay.</param>
    /// <returns>Null when there is no such experiment.</returns>
    /// <exception cref="InputException">The market lists no rides, the run has not finished, or its trips are gone.</exception>
    public async Task<Replay?> PlayAsync(string id, int cell, int? seed, CancellationToken cancellation)
    {
        caller.Demand(Permission.Read);
        if (store.Read(database => database.Experiments().FindById(id)) is not { } record)
        {
            return null;
        }

        var (run, trial, label) = Find(record, cell, seed);
        Replay? Kept() => Array.Find(_kept, kept => kept.RunId == run.Id && kept.Trial == trial).Replay;
        if (Kept() is { } known)
        {
            return known;
        }

        await _turn.WaitAsync(cancellation);
        try
        {
            if (Kept() is null)
            {
                var replay = await Task.Factory.StartNew(
                    () => Play(record, run, trial, label, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                _kept = [.. _kept.TakeLast(MostKept - 1), (run.Id, trial, replay)];
            }

            return Kept();
        }
        finally
        {
            _turn.Release();
        }
    }

    private (RunRecord Run, int Trial, string Label) Find(ExperimentRecord record, int cell, int? seed)
    {
        var experiment = results.Definition(record);
        if (!experiment.Market.ListsRides)
        {
            throw new InputException($"The market {Wording.Quote(experiment.Market.Name)} plays no single rides on a map, as \"city\" does.");
        }

        var trials = experiment.Cells[0].Trials.Count;
        if (cell < 0 || cell >= experiment.Cells.Count * trials)
        {
            throw new InputException([new("cell", $"is {cell}, but must be a cell's place, from 0 to {(experiment.Cells.Count * trials) - 1}.")]);
        }

        var (index, trial) = int.DivRem(cell, trials);
        seed ??= experiment.Seeds[0];
        var run = store.Read(database => database.RunsOf(record.Id)).FirstOrDefault(run => run.CellIndex == index && run.Seed == seed)
            ?? throw new InputException([new("seed", $"is {seed}, but the experiment has no run with that seed.")]);
        var of = experiment.Cells[index];
        return run.State == RunState.Finished
            ? (run, trial, Experiments.Results.CellResults.LabelOf(of.Policy, [.. of.Swept, .. of.Trials[trial].Stressed]))
            : throw new InputException($"The run of {Wording.Quote(run.Cell)} with seed {seed} has not finished.");
    }

    private Replay Play(ExperimentRecord record, RunRecord run, int trial, string label, CancellationToken cancellation)
    {
        var (spec, path) = (RunSpec.FromJson(run.Spec, catalog), store.Folder.PolicyOf(run.Id));
        var policy = !run.HasPolicy ? null
            : File.Exists(path) ? File.ReadAllBytes(path)
            : throw new InputException($"The trained policy of {Wording.Quote(run.Cell)} is no longer in the data folder.");
        var trips = record.Trips is null ? null : dataSets.Load(record.Trips);
        var rides = RideReplay.Of(spec, trial, trips, policy, cancellation);
        return new(label, rides, spec.Market.TrackVehicles?.Invoke(spec.Trials[trial], trips, rides));
    }
}
