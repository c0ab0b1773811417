using System.Collections.Concurrent;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Bundles;

/// <summary>Gathers the runs of a <see cref="Batch"/> into the records that a portal would have kept.</summary>
internal sealed class BatchBundle(Experiment experiment, string source, TripReference? trips)
{
    private readonly ConcurrentDictionary<(int CellIndex, int Seed), EndedRun> _ended = [];
    private readonly DateTime _createdUtc = DateTime.UtcNow;

    public void Add(EndedRun run) => _ended[(run.Outcome.CellIndex, run.Outcome.Seed)] = run;

    /// <summary>A run that has not ended counts as cancelled. Ids are left for the importing portal to give.</summary>
    /// <param name="study">The trips that the runs used, which say what of their maps may leave the team.</param>
    public Bundle ToBundle(TripSet? study = null)
    {
        var runs = experiment.Runs.Select(RecordOf).ToList();
        var record = new ExperimentRecord
        {
            Name = experiment.Name,
            Market = experiment.Market.Name,
            Source = source,
            Trips = trips,
            Fit = experiment.Fit?.ToJson(),
            CreatedUtc = _createdUtc,
            IsComputedElsewhere = experiment.HasExternal,
            RunsByState = [.. Enum.GetValues<RunState>().Select(state => runs.Count(run => run.State == state))],
        };
        var whole = new Bundle(record, runs, (run, file) => file switch
        {
            RunFile.Result => _ended.GetValueOrDefault((run.CellIndex, run.Seed))?.Outcome.Result?.ToBytes(),
            RunFile.Policy => _ended.GetValueOrDefault((run.CellIndex, run.Seed))?.Policy,
            _ => null,
        });
        return RiderPrivacy.Screen(whole, () => study) with { LoadScenery = () => MapScenery.Of(study) };
    }

    private RunRecord RecordOf(PlannedRun run, int index)
    {
        var ended = _ended.GetValueOrDefault((run.CellIndex, run.Seed));
        return new()
        {
            Index = index,
            CellIndex = run.CellIndex,
            Cell = run.Cell.Label,
            Seed = run.Seed,
            Spec = experiment.SpecOf(run, trips?.Hash, trips?.Roads?.Hash).ToJson(),
            DataHash = trips?.Hash,
            State = ended is null ? RunState.Cancelled : ended.Outcome.Result is null ? RunState.Failed : RunState.Finished,
            Attempt = 1,
            Error = ended?.Outcome.Error,
            ProductVersion = Product.Version,
            Device = ended?.Device,
            HasPolicy = ended?.Policy is not null,
            StartedUtc = ended?.StartedUtc,
            EndedUtc = ended?.EndedUtc,
        };
    }
}
