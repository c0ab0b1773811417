using System.Collections.Concurrent;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Claims;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Finding;

/// <summary>A ready study's claims, judged by <paramref name="Finished"/>. Without that, they have no value or verdict worth showing.</summary>
internal sealed record StudyClaims(Study Study, ExperimentRecord? Finished, ExperimentRecord? Active, IReadOnlyList<ClaimResult> Claims)
{
    /// <summary>The same claims, judged on the papers' own learners; null when the study has none.</summary>
    public StudyClaims? Published { get; init; }

    /// <summary>The variant whose verdicts count.</summary>
    public StudyClaims Judging => Published ?? this;

    public IReadOnlyList<StudyClaims> Variants => Published is null ? [this] : [Published, this];
}

/// <summary>What this portal has found for the claims of the ready studies.</summary>
internal sealed class ClaimsOverview(LabStore store, ExperimentService experiments, Caller caller)
{
    private readonly Dictionary<string, IReadOnlyList<ClaimResult>> _verdicts = [];
    private readonly ConcurrentDictionary<string, string> _runsBySource = new();

    /// <summary>Only a study's very runs count: any edit of a setting, other demand or more seeds make it another experiment.</summary>
    public IReadOnlyList<StudyClaims> Read(IEnumerable<Study>? studies = null)
    {
        caller.Demand(Permission.Read);
        var launches = store.Read(database => database.Experiments().FindAll().ToList())
            .Where(experiment => experiment.PoliciesFrom is null).OrderByDescending(experiment => experiment.CreatedUtc)
            .ToLookup(experiment => _runsBySource.GetOrAdd(experiment.Source, source => RunsOf(YamlText.Parse(source))));
        StudyClaims Find(Study study) => Judge(study, launches[RunsOf(study.Experiment.Document)]);
        var claiming = (studies ?? StudyLibrary.All).Where(study => study.Experiment.Claims.Count > 0);
        return [.. claiming.Select(study => Find(study) with { Published = study.Published is { } twin ? Find(twin) : null })];
    }

    /// <summary>The part of a file that decides its numbers. The rest may differ between releases.</summary>
    private static string RunsOf(MapNode file) => YamlText.Write(file.Without("name", "question", "answer", "minutes", "claims", AsPublished.Key));

    private StudyClaims Judge(Study study, IEnumerable<ExperimentRecord> launches)
    {
        var finished = launches.FirstOrDefault(experiment => experiment.State == ExperimentState.Finished);
        var verdicts = finished is null ? null : VerdictsOf(study, finished.Id);
        return new(
            study, verdicts is null ? null : finished, launches.FirstOrDefault(experiment => experiment.IsActive),
            verdicts ?? [.. study.Experiment.Claims.Select(claim => claim.Judge([]))]);
    }

    /// <summary>Remembered, as the results of all studies together may not fit the shared cache.</summary>
    private IReadOnlyList<ClaimResult>? VerdictsOf(Study study, string id)
    {
        lock (_verdicts)
        {
            var key = $"{study.Id} {id}";
            if (!_verdicts.TryGetValue(key, out var verdicts) && experiments.Results(id) is { } results)
            {
                verdicts = _verdicts[key] = [.. study.Experiment.Claims.Select(claim => claim.Judge(results.Cells))];
            }

            return verdicts;
        }
    }
}
