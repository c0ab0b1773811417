using System.Collections.Concurrent;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Runs;

/// <summary>The attempts in progress, whose curves are not in the store yet.</summary>
internal sealed class LiveRuns
{
    private readonly ConcurrentDictionary<(string RunId, int Attempt), (RunExecution Execution, CancellationTokenSource Stop)> _attempts = [];

    public void Add(RunRecord attempt, RunExecution execution, CancellationTokenSource stop) => _attempts[(attempt.Id, attempt.Attempt)] = (execution, stop);

    public void Remove(RunRecord attempt) => _attempts.TryRemove((attempt.Id, attempt.Attempt), out _);

    public RunExecution? Find(RunRecord run) => run.State == RunState.Running ? _attempts.GetValueOrDefault((run.Id, run.Attempt)).Execution : null;

    public void Stop(RunRecord run)
    {
        try
        {
            _attempts.GetValueOrDefault((run.Id, run.Attempt)).Stop?.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // It ended by itself in the meantime.
        }
    }
}
