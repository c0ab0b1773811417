using RidePricing.Core;
using RidePricing.Experiments.Results;
using RidePricing.Lab;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;

namespace RidePricing.App.Portal.Runs;

/// <summary>Follows one experiment for its page, and reads again only what may have changed.</summary>
internal sealed class ExperimentFeed(ExperimentService experiments, string id)
{
    public string Id => id;

    /// <summary>Null when there is no such experiment.</summary>
    public ExperimentStatus? Status { get; private set; }

    /// <summary>The results with the latest learning curves.</summary>
    public ExperimentResults? Live { get; private set; }

    /// <summary>The results as of the last run to finish, for the sections that show only evaluations.</summary>
    public ExperimentResults? Evaluated { get; private set; }

    /// <summary>Why there are no results, when this release cannot read the experiment's file.</summary>
    public string? Fault { get; private set; }

    /// <summary>Says whether anything may have changed.</summary>
    public bool Refresh()
    {
        var before = Status?.Experiment;
        if (before is { IsActive: false } && experiments.Find(id) is { } now && now.RunsByState.SequenceEqual(before.RunsByState))
        {
            Status = Status! with { Experiment = now };
            return (now.Notes, now.IsArchived) != (before.Notes, before.IsArchived) || !now.Tags.SequenceEqual(before.Tags);
        }

        Status = experiments.Status(id);
        if (Status is null)
        {
            return before is not null;
        }

        try
        {
            Live = experiments.Results(Status);
            Evaluated = before?.Count(RunState.Finished) == Status.Experiment.Count(RunState.Finished) && before.RunCount == Status.Experiment.RunCount ? Evaluated : Live;
        }
        catch (InputException error)
        {
            Fault = error.Message;
        }

        return true;
    }
}
