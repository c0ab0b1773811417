using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Finding;

/// <summary>Filters, sorts and pages the experiments. It reads no runs.</summary>
internal sealed class ExperimentSearch(LabStore store, Caller caller)
{
    public const int MaxTextLength = 200;
    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;

    /// <exception cref="InputException">The text is too long.</exception>
    public FoundExperiments Find(ExperimentQuery query)
    {
        caller.Demand(Permission.Read);
        if (query.Text?.Length > MaxTextLength)
        {
            throw new InputException($"The search text is longer than the limit of {MaxTextLength} characters.");
        }

        var words = query.Text?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];
        var shelf = store.Read(database => database.Experiments().FindAll().Where(experiment => experiment.IsArchived == query.Archived).ToList());
        var matching = shelf.Where(experiment => Passes(experiment, query) && words.All(word => Mentions(experiment, word))).ToList();
        return new(
            [.. Sort(matching, query.Order).Skip(query.Skip).Take(query.Take)], matching.Count,
            Choices(shelf.SelectMany(experiment => experiment.Tags)), Choices(shelf.Select(experiment => experiment.Author)));
    }

    private static bool Passes(ExperimentRecord experiment, ExperimentQuery query) =>
        (string.IsNullOrEmpty(query.Market) || Names.Equals(experiment.Market, query.Market))
        && (string.IsNullOrEmpty(query.Author) || Names.Equals(experiment.Author, query.Author))
        && (string.IsNullOrEmpty(query.Tag) || experiment.Tags.Contains(query.Tag, Names))
        && (query.State is null || experiment.State == query.State);

    private static bool Mentions(ExperimentRecord experiment, string word) =>
        experiment.Tags.Concat([experiment.Name, experiment.Notes, experiment.Author, experiment.Source]).Any(text => text.Contains(word, StringComparison.OrdinalIgnoreCase))
        || Names.Equals(experiment.Id, word);

    /// <summary>Ties are broken all the way down, so that pages never overlap.</summary>
    private static IEnumerable<ExperimentRecord> Sort(List<ExperimentRecord> experiments, ExperimentOrder order) => (order switch
    {
        ExperimentOrder.Oldest => experiments.OrderBy(experiment => experiment.CreatedUtc),
        ExperimentOrder.Name => experiments.OrderBy(experiment => experiment.Name, Names),
        ExperimentOrder.Market => experiments.OrderBy(experiment => experiment.Market, Names),
        ExperimentOrder.State => experiments.OrderBy(experiment => experiment.State),
        ExperimentOrder.Author => experiments.OrderBy(experiment => experiment.Author, Names),
        ExperimentOrder.Runs => experiments.OrderByDescending(experiment => experiment.RunCount),
        _ => experiments.OrderByDescending(experiment => experiment.CreatedUtc),
    }).ThenByDescending(experiment => experiment.CreatedUtc).ThenBy(experiment => experiment.Id, StringComparer.Ordinal);

    private static List<string> Choices(IEnumerable<string> values) => [.. values.Where(value => value.Length > 0).Distinct(Names).Order(Names)];
}
