using Hangfire;
using Hangfire.InMemory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Finding;
using RidePricing.Lab.FollowUps;
using RidePricing.Lab.Library;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab;

internal sealed record LabOptions(string DataFolder)
{
    /// <summary>How many runs go at once. Each uses one thread.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    public string Device { get; init; } = "cpu";

    public TimeSpan CheckpointEvery { get; init; } = TimeSpan.FromSeconds(20);
}

internal static class LabSetup
{
    /// <summary>Imports have a worker of their own, so that they never wait behind training.</summary>
    public const string ImportQueue = "imports";

    public static IServiceCollection AddLab(this IServiceCollection services, LabOptions options)
    {
        services.TryAddSingleton(MarketCatalog.BuiltIn);
        services.AddSingleton(options).AddSingleton(new DataFolder(options.DataFolder)).AddSingleton<LabStore>();
        services.AddSingleton<RunLedger>().AddSingleton<LiveRuns>().AddSingleton<RunQueue>().AddSingleton<ResultsCache>();

        // What pages and the API call is scoped, so that it knows its caller.
        services.AddScoped<Caller>().AddScoped<ExperimentLauncher>().AddScoped<ExperimentService>();
        services.AddScoped<ExperimentSearch>().AddScoped<CurationService>().AddScoped<ClaimsOverview>().AddScoped<SeedService>().AddScoped<EvaluationService>();
        services.AddHostedService(provider => provider.GetRequiredService<RunQueue>());

        // History is in the run table, so Hangfire may forget a job as soon as it is done.
        services.AddSingleton<JobStorage>(_ => new InMemoryStorage(new InMemoryStorageOptions { MaxExpirationTime = TimeSpan.FromMinutes(1) }));
        services.AddHangfire(_ => { });
        services.AddHangfireServer(server => (server.Queues, server.WorkerCount) = ([RunJob.Queue], options.Workers));
        services.AddHangfireServer(server => (server.Queues, server.WorkerCount) = ([ImportQueue], 1));
        return services.AddDataSets().AddLibrary().AddBundles();
    }
}
