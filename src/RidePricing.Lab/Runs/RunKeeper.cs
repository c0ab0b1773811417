using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab.Runs;

/// <summary>Sees to it that no run is left behind, by a crash of the portal or by a worker that falls silent.</summary>
internal sealed class RunKeeper(
    RunLedger ledger, RunQueue queue, Doorbell doorbell, LiveRuns live, WorkerRoster roster, LabOptions options, ILogger<RunKeeper> log) : BackgroundService
{
    private readonly DateTime _startedUtc = DateTime.UtcNow;

    /// <summary>The portal's own runs died with it. Those of remote workers go on, and have a while to report.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var run in ledger.InState(RunState.Running).Where(run => run.Worker == LabOptions.PortalWorker))
        {
            ledger.Interrupt(new(run.Id, run.Attempt), isCrash: true);
        }

        queue.Enqueue([.. ledger.InState(RunState.Interrupted), .. ledger.InState(RunState.Queued)]);

        // This sets PostgreSQL up, or else tells the operator what is wrong with it.
        doorbell.Fault();
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(options.WorkerTimeout / 3);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                TakeBackSilentRuns();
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
        bool IsSilent(RunRecord run) => _startedUtc < overdue && run.StartedUtc < overdue && !(live.Find(run)?.ReportedUtc >= overdue);
        foreach (var run in ledger.InState(RunState.Running).Where(IsSilent))
        {
            // A worker that is alive has lost only a message, which is not the run's doing.
            log.LogWarning("Run {RunId} is taken back from {Worker}, which has fallen silent on it", run.Id, run.Worker);
            queue.Enqueue(ledger.Interrupt(new Attempt(run.Id, run.Attempt), isCrash: !roster.IsAlive(run.WorkerId)));
        }

        live.ForgetBefore(overdue);
    }
}
