using System.Collections.Concurrent;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Export;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;

namespace RidePricing.App.Commands;

/// <summary><c>run --rides</c>: the rides of each cell's first evaluation episode, with the first seed.</summary>
internal sealed class RideExport
{
    private readonly ConcurrentDictionary<int, byte[]?> _policies = [];
    private readonly int _firstSeed;
    private readonly string _path;

    /// <exception cref="InputException">The market has no rides to list, or the file's folder does not exist.</exception>
    public RideExport(Experiment experiment, string path)
    {
        (_firstSeed, _path) = (experiment.Seeds[0], path);
        if (!experiment.Market.ListsRides)
        {
            throw new InputException($"--rides needs a market that plays single rides on a map, such as \"city\", but this is \"{experiment.Market.Name}\".");
        }

        if (Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException("--rides needs a file's name in a folder that exists.", path);
        }
    }

    public void Add(EndedRun run)
    {
        if (run.Outcome.Seed == _firstSeed && run.Outcome.Result is not null)
        {
            _policies[run.Outcome.CellIndex] = run.Policy;
        }
    }

    public void Write(Experiment experiment, TripSet? trips)
    {
        using var file = File.Create(_path);
        RidesCsv.Write(
            file,
            from run in experiment.Runs.Take(experiment.Cells.Count)
            where _policies.ContainsKey(run.CellIndex)
            from trial in run.Cell.Trials.Index()
            let rides = RideReplay.Of(experiment.SpecOf(run, trips?.Hash), trial.Index, trips, _policies[run.CellIndex])
            select (CellResults.LabelOf(run.Cell.Policy, [.. run.Cell.Swept, .. trial.Item.Stressed]), (IEnumerable<RideRow>)rides));
    }
}
