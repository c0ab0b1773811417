using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Finding;

/// <summary>Notes, tags, the archive and deletion.</summary>
internal sealed class CurationService(LabStore store, ExperimentService experiments, Caller caller)
{
    /// <summary>Returns the experiment as it now is; null when there is none.</summary>
    /// <exception cref="InputException">Nothing was changed.</exception>
    public ExperimentRecord? Annotate(string id, Annotation change)
    {
        caller.Demand(Permission.Write);
        return store.Write(database =>
        {
            var experiment = database.Experiments().FindById(id);
            if (experiment is not null)
            {
                change.ApplyTo(experiment);
                database.Experiments().Update(experiment);
            }

            return experiment;
        });
    }

    /// <summary>Adds tags to those that the experiments have.</summary>
    /// <exception cref="InputException">None was changed.</exception>
    public void AddTags(IEnumerable<string> ids, IReadOnlyList<string> tags)
    {
        caller.Demand(Permission.Write);
        store.Write(_ =>
        {
            foreach (var experiment in ids.Select(experiments.Find).OfType<ExperimentRecord>())
            {
                Annotate(experiment.Id, new(Tags: [.. experiment.Tags, .. tags]));
            }
        });
    }

    /// <summary>Cancels what still runs, and removes the experiment with its runs, results and checkpoints. False when there is none.</summary>
    public bool Delete(string id)
    {
        caller.Demand(Permission.Write);
        var wasThere = store.Read(_ =>
        {
            experiments.Cancel(id);
            return store.Write(database => database.BeginRemoval(id));
        });
        store.FinishRemovals();
        return wasThere;
    }
}
