using Hangfire;
using Hangfire.Common;
using Hangfire.PostgreSql;
using Hangfire.Server;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using RidePricing.Core;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Slots;
using RidePricing.Lab.Store;
using RidePricing.Learning;
using RidePricing.Markets;

namespace RidePricing.Lab.Workers;

/// <summary>What the portal's own workers and remote ones share.</summary>
internal static class WorkerSetup
{
    /// <summary>Checks the device, and by default takes every queue that it can serve.</summary>
    /// <exception cref="InputException">CUDA is asked for but is not there.</exception>
    public static WorkerIdentity Identify(string name, string device, IReadOnlyList<string>? queues, int slots)
    {
        var chosen = TorchRuntime.ChooseDevice(device);
        return new(LabStore.NewId(), name, Product.Version, chosen, queues ?? (chosen == "cpu" ? [WorkerIdentity.CpuQueue] : [WorkerIdentity.GpuQueue, WorkerIdentity.CpuQueue]), slots);
    }

    /// <summary>What a worker must say when it starts, if anything.</summary>
    public static string? CautionFor(WorkerIdentity worker) => worker is { Device: "cpu", Slots: > 0 } && worker.Queues.Contains(WorkerIdentity.GpuQueue)
        ? "There is no GPU here, so runs from the gpu queue will train on the processor. Leave gpu out of --queues to keep them for a worker with one."
        : null;

    /// <summary>The slots, and a Hangfire server that wakes them. It has one thread and so few connections, however many slots there are.</summary>
    public static IServiceCollection AddSlots(this IServiceCollection services, WorkerIdentity worker, JobStorage queue, SlotOptions options)
    {
        services.TryAddSingleton(MarketCatalog.BuiltIn);

        // Hangfire's logger is static, and would outlive a host. A queue in memory has nothing to say that ours does not.
        services.AddHangfire(hangfire => _ = queue is PostgreSqlStorage ? hangfire : hangfire.UseNoOpLogProvider());
        services.AddSingleton(worker).AddSingleton(options).AddSingleton<SlotPool>();
        return worker.Slots == 0 ? services : services.AddHostedService(provider => provider.GetRequiredService<SlotPool>()).AddHangfireServer(
            (_, server) =>
            {
                (server.ServerName, server.Queues, server.WorkerCount) = (worker.Name, [.. worker.Queues], 1);
                server.FilterProvider = new JobFilterProviderCollection(new JobFilterAttributeFilterProvider(), new JobFilterCollection { new RunsOnly() });
            },
            queue);
    }

    /// <summary>A worker in a process of its own. It still needs its <see cref="AddSlots"/>.</summary>
    public static IServiceCollection AddRemoteWorker(this IServiceCollection services, PortalClient portal, PortalContact contact, string cacheFolder) => services
        .AddSingleton(portal).AddSingleton(contact).AddSingleton(new TripCache(cacheFolder))
        .AddSingleton<IRunHome, RemoteHome>().AddHostedService<Heartbeat>();

    private sealed class RunsOnly : IServerFilter
    {
        public void OnPerforming(PerformingContext context) => context.Canceled = context.BackgroundJob.Job.Type != typeof(RunJob);

        public void OnPerformed(PerformedContext context)
        {
        }
    }
}
