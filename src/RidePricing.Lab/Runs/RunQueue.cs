using Hangfire;
using Microsoft.Extensions.Hosting;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Runs;

/// <summary>Hands runs to Hangfire. Its storage is in memory, so at start the queue is rebuilt from the run table.</summary>
internal sealed class RunQueue(IBackgroundJobClient jobs, RunLedger ledger) : IHostedService
{
    public void Enqueue(IEnumerable<RunRecord> runs)
    {
        foreach (var runId in runs.Select(run => run.Id))
        {
            jobs.Enqueue<RunJob>(RunJob.Queue, job => job.Execute(runId));
        }
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Enqueue(ledger.Recover());
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
