using Hangfire;
using Hangfire.InMemory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using RidePricing.Lab.Accounts;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Cities;
using RidePricing.Lab.Costs;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Finding;
using RidePricing.Lab.FollowUps;
using RidePricing.Lab.Library;
using RidePricing.Lab.Maps;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Lab.TryOuts;
using RidePricing.Lab.Workers;

namespace RidePricing.Lab;

internal static class LabSetup
{
    /// <summary>Imports have a worker of their own, so that they never wait behind training, and stay in memory, as their files are only here.</summary>
    public const string ImportQueue = "imports";

    public static IServiceCollection AddLab(this IServiceCollection services, LabOptions options)
    {
        // History is in the run table, so Hangfire may forget a job as soon as it is done.
        var memory = new InMemoryStorage(new InMemoryStorageOptions { MaxExpirationTime = TimeSpan.FromMinutes(1) });
        services.AddSingleton<JobStorage>(_ => memory).AddSingleton<RunQueue>();
        var postgres = options.Postgres is null ? null : new PostgresQueue(options.Postgres);
        var portal = WorkerSetup.Identify(LabOptions.PortalWorker, options.Device, options.Queues, options.Workers);
        services.AddSingleton(provider => new Doorbell(
            memory, postgres, portal, provider.GetRequiredService<WorkerRoster>(), provider.GetRequiredService<ILogger<Doorbell>>()));
        services.AddSingleton(options).AddSingleton(new DataFolder(options.DataFolder)).AddSingleton<LabStore>();
        services.AddSingleton<RunLedger>().AddSingleton<LiveRuns>().AddSingleton<ResultsCache>();
        services.AddSingleton<WorkerRoster>().AddSingleton<LocalHome>().AddSingleton<IRunHome>(provider => provider.GetRequiredService<LocalHome>());

        services.AddAccounts().AddScoped<ExperimentLauncher>().AddScoped<ExperimentService>().AddScoped<OperationsService>();
        services.AddScoped<ExperimentSearch>().AddScoped<CurationService>().AddScoped<ClaimsOverview>().AddScoped<SeedService>().AddScoped<EvaluationService>();
        services.AddScoped<SensitivityService>().AddScoped<CostService>();
        services.AddSingleton<MapService>().AddSingleton<ReplayService>();
        services.AddSingleton(_ => TryOutGate.Usual()).AddScoped<TryOutService>();

        services.AddHostedService<RunKeeper>();
        services.AddSlots(portal, memory, new(options.SlotCommand, options.RunMegabytes, options.CheckpointEvery));
        services.AddHangfireServer(server => (server.Queues, server.WorkerCount) = ([ImportQueue], 1));
        return services.AddDataSets().AddCities().AddLibrary().AddBundles();
    }
}
