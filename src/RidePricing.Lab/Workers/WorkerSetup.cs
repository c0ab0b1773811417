using Hangfire;
using Hangfire.Common;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Hangfire.Server;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Npgsql;
using RidePricing.Core;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;
using RidePricing.Lab.Runs;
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

    /// <exception cref="InputException">PostgreSQL cannot be reached.</exception>
    public static JobStorage OpenPostgres(string connectionString)
    {
        // Without the sliding timeout a long job is started again for ever, and without long polling every job waits ten seconds.
        var options = new PostgreSqlStorageOptions { UseSlidingInvisibilityTimeout = true, InvisibilityTimeout = TimeSpan.FromMinutes(1), EnableLongPolling = true, QueuePollInterval = TimeSpan.FromSeconds(2) };
        try
        {
            using (var probe = new NpgsqlConnection(connectionString))
            {
                probe.Open();
            }

            // A job names the type to call, and every worker can write to this queue.
            Type[] allowed = [typeof(RunJob), typeof(ImportService), typeof(RoadImportService), typeof(string), typeof(CancellationToken)];
            TypeHelper.CurrentTypeResolver = name => TypeHelper.DefaultTypeResolver(name) is var type && allowed.Contains(type) ? type : throw new InvalidOperationException("The queue holds a job that is not ours.");
            return new PostgreSqlStorage(new NpgsqlConnectionFactory(connectionString, options), options);
        }
        catch (Exception error) when (error is NpgsqlException or ArgumentException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"PostgreSQL cannot be reached. {error.Message}");
        }
    }

    /// <summary>A Hangfire server that takes runs, and nothing else, from the worker's queues.</summary>
    public static IServiceCollection AddRunServer(this IServiceCollection services, WorkerIdentity worker, JobStorage queue, RunPace pace)
    {
        services.TryAddSingleton(MarketCatalog.BuiltIn);

        // Hangfire's logger is static, and would outlive a host. A queue in memory has nothing to say that ours does not.
        services.AddSingleton(worker).AddSingleton(pace).AddHangfire(hangfire => _ = queue is PostgreSqlStorage ? hangfire : hangfire.UseNoOpLogProvider());
        return worker.Slots == 0 ? services : services.AddHangfireServer(
            (_, server) =>
            {
                (server.ServerName, server.Queues, server.WorkerCount) = (worker.Name, [.. worker.Queues], worker.Slots);
                server.FilterProvider = new JobFilterProviderCollection(new JobFilterAttributeFilterProvider(), new JobFilterCollection { new RunsOnly() });
            },
            queue);
    }

    /// <summary>A worker in a process of its own.</summary>
    public static IServiceCollection AddRemoteWorker(this IServiceCollection services, WorkerIdentity worker, HttpClient portal, JobStorage queue, string cacheFolder, RunPace pace) => services
        .AddSingleton(portal).AddSingleton(queue).AddSingleton(new TripCache(cacheFolder))
        .AddSingleton<RemoteHome>().AddSingleton<IRunHome>(provider => provider.GetRequiredService<RemoteHome>())
        .AddHostedService<Heartbeat>().AddRunServer(worker, queue, pace);

    private sealed class RunsOnly : IServerFilter
    {
        public void OnPerforming(PerformingContext context) => context.Canceled = context.BackgroundJob.Job.Type != typeof(RunJob);

        public void OnPerformed(PerformedContext context)
        {
        }
    }

    private sealed class Heartbeat(RemoteHome home, WorkerIdentity worker) : BackgroundService
    {
        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            using var timer = new PeriodicTimer(home.ReportEvery);
            while (await timer.WaitForNextTickAsync(stoppingToken))
            {
                home.Heartbeat(worker);
            }
        }
    }
}
