using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Runs;

/// <summary>Sees to it that no run is left behind: not by a crash of the portal, a worker that falls silent, or a lost job.</summary>
internal sealed class RunKeeper(RunLedger ledger, RunQueue queue, LiveRuns live, LabOptions options, ILogger<RunKeeper> log) : BackgroundService
{
    private readonly DateTime _startedUtc = DateTime.UtcNow;
    private HashSet<string> _withoutJob = [];

    /// <summary>The portal's own runs died with it. Those of remote workers go on, and have a while to report.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var run in ledger.InState(RunState.Running).Where(run => run.Worker == LabOptions.PortalWorker))
        {
            ledger.Interrupt(new(run.Id, run.Attempt), isCrash: true);
        }

        queue.Enqueue(ledger.Waiting());
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(options.WorkerTimeout / 3);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                queue.Flush();
                TakeBackSilentRuns();
                ReplaceLostJobs();
            }
            catch (Exception error)
            {
                log.LogWarning("The runs could not be looked after: {Cause}", error.Message);
            }
        }
    }

    private void TakeBackSilentRuns()
    {
        var overdue = DateTime.UtcNow - options.WorkerTimeout;
        foreach (var run in ledger.InState(RunState.Running).Where(run => _startedUtc < overdue && run.StartedUtc < overdue && !(live.Find(run)?.ReportedUtc >= overdue)))
        {
            log.LogWarning("Run {RunId} is taken back from {Worker}, which has fallen silent", run.Id, run.Worker);
            queue.Enqueue(ledger.Interrupt(new Attempt(run.Id, run.Attempt), isCrash: true));
        }

        live.ForgetBefore(overdue);
    }

    /// <summary>A run that waits beside an empty queue at two looks in a row has lost its job.</summary>
    private void ReplaceLostJobs()
    {
        var idle = new[] { WorkerIdentity.CpuQueue, WorkerIdentity.GpuQueue }.Where(name => !queue.HasJobsIn(name)).ToList();
        var withoutJob = idle.Count == 0 ? [] : ledger.Waiting().FindAll(run => idle.Contains(run.Queue));
        queue.Enqueue(withoutJob.Where(run => _withoutJob.Contains(run.Id)));
        _withoutJob = [.. withoutJob.Select(run => run.Id).Except(_withoutJob)];
    }
}
