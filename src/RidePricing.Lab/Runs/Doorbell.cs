using Hangfire;
using Hangfire.States;
using Microsoft.Extensions.Logging;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Runs;

/// <summary>
/// Wakes workers with a Hangfire job: the portal's own in memory, and remote ones through PostgreSQL.
/// A ring may be lost, since a remote worker also hears of work with each heartbeat.
/// </summary>
internal sealed class Doorbell(JobStorage memory, PostgresQueue? postgres, WorkerIdentity portal, WorkerRoster roster, ILogger<Doorbell> log)
{
    private int _isRinging;

    /// <summary>What Hangfire's dashboard shows.</summary>
    public JobStorage Storage => postgres?.Storage ?? memory;

    /// <summary>Returns at once, whatever PostgreSQL does.</summary>
    public void Ring(IEnumerable<RunRecord> runs)
    {
        foreach (var run in runs.DistinctBy(run => run.Queue))
        {
            if (portal.Slots > 0 && portal.Queues.Contains(run.Queue))
            {
                Send(memory, run);
            }

            if (postgres is not null && roster.HasRemoteFor(run.Queue) && Interlocked.Exchange(ref _isRinging, 1) == 0)
            {
                _ = Task.Run(() => RingRemote(postgres, run));
            }
        }
    }

    /// <summary>What is wrong with the queue, in words that anyone may see; null when nothing is.</summary>
    public string? Fault() => postgres?.Fault(log);

    private static void Send(JobStorage storage, RunRecord run)
    {
        var runId = run.Id;
        new BackgroundJobClient(storage) { RetryAttempts = 0 }.Create<RunJob>(job => job.Execute(runId, CancellationToken.None), new EnqueuedState(run.Queue));
    }

    private void RingRemote(PostgresQueue queue, RunRecord run)
    {
        try
        {
            Send(queue.Storage, run);
        }
        catch (BackgroundJobClientException error)
        {
            log.LogWarning("The queue is down, so workers hear of runs only with their heartbeats: {Cause}", error.GetBaseException().Message);
        }
        finally
        {
            Volatile.Write(ref _isRinging, 0);
        }
    }
}
