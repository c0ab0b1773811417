using System.Collections.Concurrent;
using Hangfire;
using Microsoft.Extensions.Logging;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Runs;

/// <summary>Hands runs to Hangfire, in memory or on PostgreSQL. A job only wakes a worker, so one too many does no harm.</summary>
internal sealed class RunQueue(JobStorage storage, ILogger<RunQueue> log)
{
    private readonly BackgroundJobClient _jobs = new(storage);
    private readonly ConcurrentQueue<(string RunId, string Queue)> _unsent = [];
    private readonly Lock _sending = new();

    public JobStorage Storage => storage;

    /// <summary>The runs are stored already, so if the queue is down they wait here for <see cref="Flush"/>.</summary>
    public void Enqueue(IEnumerable<RunRecord> runs)
    {
        foreach (var run in runs)
        {
            _unsent.Enqueue((run.Id, run.Queue));
        }

        Flush();
    }

    public void Flush()
    {
        lock (_sending)
        {
            try
            {
                for (; _unsent.TryPeek(out var next); _unsent.TryDequeue(out _))
                {
                    var runId = next.RunId;
                    _jobs.Create<RunJob>(job => job.Execute(runId, CancellationToken.None), new Hangfire.States.EnqueuedState(next.Queue));
                }
            }
            catch (BackgroundJobClientException error)
            {
                log.LogWarning("The queue is down, and {Count} runs wait for it: {Cause}", _unsent.Count, error.GetBaseException().Message);
            }
        }
    }

    /// <summary>Whether a queue has any job that no worker has taken.</summary>
    public bool HasJobsIn(string queue) => !_unsent.IsEmpty || storage.GetMonitoringApi().EnqueuedCount(queue) > 0;
}
