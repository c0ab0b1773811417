using RidePricing.Experiments;
using RidePricing.Experiments.Claims;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Finding;

/// <summary>A ready study's claims, judged by <paramref name="Finished"/>. Without that, they have no value or verdict worth showing.</summary>
internal sealed record StudyClaims(Study Study, ExperimentRecord? Finished, ExperimentRecord? Active, IReadOnlyList<ClaimResult> Claims);

/// <summary>What this portal has found for the claims of the ready studies.</summary>
internal sealed class ClaimsOverview(LabStore store, ExperimentService experiments, Caller caller)
{
    private readonly Dictionary<string, IReadOnlyList<ClaimResult>> _verdicts = [];

    /// <summary>Only a study's very file counts: any edit, other demand or more seeds make it another experiment.</summary>
    public IReadOnlyList<StudyClaims> Read(IEnumerable<Study>? studies = null)
    {
        caller.Demand(Permission.Read);
        var launches = store.Read(database => database.Experiments().FindAll().ToList())
            .Where(experiment => experiment.PoliciesFrom is null).OrderByDescending(experiment => experiment.CreatedUtc)
            .ToLookup(experiment => WithoutAnswer(experiment.Source));
        var claiming = (studies ?? StudyLibrary.All).Where(study => study.Experiment.Claims.Count > 0);
        return [.. claiming.Select(study => Judge(study, launches[WithoutAnswer(study.Text)]))];
    }

    /// <summary>The answer changes no number, and the studies of release 1.0.0 had none.</summary>
    private static string WithoutAnswer(string file) =>
        string.Join('\n', file.Split('\n').Where(line => !line.StartsWith("answer:", StringComparison.Ordinal)));

    private StudyClaims Judge(Study study, IEnumerable<ExperimentRecord> launches)
    {
        var finished = launches.FirstOrDefault(experiment => experiment.State == ExperimentState.Finished);
        var verdicts = finished is null ? null : VerdictsOf(finished.Id);
        return new(
            study, verdicts is null ? null : finished, launches.FirstOrDefault(experiment => experiment.IsActive),
            verdicts ?? [.. study.Experiment.Claims.Select(claim => claim.Judge([]))]);
    }

    /// <summary>Remembered, as the results of all studies together may not fit the shared cache.</summary>
    private IReadOnlyList<ClaimResult>? VerdictsOf(string id)
    {
        lock (_verdicts)
        {
            if (!_verdicts.TryGetValue(id, out var verdicts) && experiments.Results(id) is { } results)
            {
                verdicts = _verdicts[id] = results.Claims;
            }

            return verdicts;
        }
    }
}
