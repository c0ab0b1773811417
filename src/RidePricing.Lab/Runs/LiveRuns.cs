using System.Collections.Concurrent;
using RidePricing.Core.Contracts;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Runs;

/// <summary>An attempt's latest report.</summary>
internal sealed record LiveRun(double Progress, IReadOnlyList<Series> LearningCurves, string Stage, DateTime ReportedUtc);

/// <summary>The reports of the attempts in progress, which are not worth storing.</summary>
internal sealed class LiveRuns
{
    private readonly ConcurrentDictionary<Attempt, LiveRun> _reports = [];

    public void Note(Attempt attempt, double progress, IReadOnlyList<Series> curves, string stage = "") =>
        _reports[attempt] = new(progress, curves, stage, DateTime.UtcNow);

    /// <summary>Its worker vouches for it, whatever has become of its reports.</summary>
    public void Touch(Attempt attempt) =>
        _reports.AddOrUpdate(attempt, _ => new(0, [], "", DateTime.UtcNow), (_, last) => last with { ReportedUtc = DateTime.UtcNow });

    public void Forget(Attempt attempt) => _reports.TryRemove(attempt, out _);

    public void ForgetBefore(DateTime utc)
    {
        foreach (var stale in _reports.Where(report => report.Value.ReportedUtc < utc))
        {
            _reports.TryRemove(stale);
        }
    }

    public LiveRun? Find(RunRecord run) => run.State == RunState.Running ? _reports.GetValueOrDefault(new(run.Id, run.Attempt)) : null;
}
