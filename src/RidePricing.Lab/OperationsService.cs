using System.Text.Json.Serialization;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.Backups;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab;

/// <summary>Anyone may ask for this, so the cause names no host, path or user; the log does.</summary>
internal sealed record HealthReport(string Store, string Queue, string Version, string? Cause = null)
{
    public const string Healthy = "healthy", Unhealthy = "unhealthy";

    public string Status => IsHealthy ? Healthy : Unhealthy;

    [JsonIgnore]
    public bool IsHealthy => Store == Healthy && Queue == Healthy;
}

internal sealed record WorkerStatus(
    string Name, string Version, string Device, IReadOnlyList<string> Queues, int Slots, DateTime LastHeartbeat, bool IsAlive, string? Refusal, IReadOnlyList<WorkerRun> Runs);

internal sealed record WorkerRun(string Id, string ExperimentId, string Cell, int Seed, double Progress);

/// <summary>Workers, health and backups.</summary>
internal sealed class OperationsService(LabStore store, RunLedger ledger, Doorbell doorbell, LiveRuns live,
    WorkerRoster roster, ILogger<OperationsService> log, Caller caller)
{
    public IReadOnlyList<WorkerStatus> Workers()
    {
        caller.Demand(Permission.Read);
        var running = ledger.InState(RunState.Running).ToLookup(run => run.WorkerId);
        return
        [
            .. from known in roster.All()
               let worker = known.Identity
               let runs = running[worker.Id].Select(run => new WorkerRun(run.Id, run.ExperimentId, run.Cell, run.Seed, live.Find(run)?.Progress ?? 0))
               select new WorkerStatus(worker.Name, worker.Version, worker.Device, worker.Queues, worker.Slots, known.LastHeartbeatUtc, known.IsAlive, known.Refusal, [.. runs]),
        ];
    }

    public HealthReport Health()
    {
        static string Judge(string? fault) => fault is null ? HealthReport.Healthy : HealthReport.Unhealthy;
        var (storeFault, queueFault) = (StoreFault(), doorbell.Fault());
        return new(Judge(storeFault), Judge(queueFault), Product.Version, storeFault ?? queueFault);
    }

    /// <summary>Returns what writes the backup, so that a refusal comes before the first byte.</summary>
    public Action<Stream> PrepareBackup()
    {
        caller.Demand(Permission.Administer);
        return target => Backup.Write(store, target);
    }

    private string? StoreFault()
    {
        try
        {
            store.Probe();
            return null;
        }
        catch (Exception error)
        {
            log.LogWarning("The store is unhealthy: {Cause}", error.Message);
            return "The data folder cannot be read or written.";
        }
    }
}
