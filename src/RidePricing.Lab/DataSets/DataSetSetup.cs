using Microsoft.Extensions.DependencyInjection;
using RidePricing.Lab.Roads;

namespace RidePricing.Lab.DataSets;

internal static class DataSetSetup
{
    /// <summary>Call this after the job servers are added: services stop in reverse order, and a server waits for its import to end.</summary>
    public static IServiceCollection AddDataSets(this IServiceCollection services) => services
        .AddSingleton<DataSetStore>()
        .AddSingleton<ZoneTableService>()
        .AddSingleton<ImportService>()
        .AddSingleton<DataSetService>()
        .AddSingleton(provider => provider.GetRequiredService<DataSetStore>().Roads)
        .AddSingleton<RoadImportService>()
        .AddSingleton<RoadService>()
        .AddHostedService(provider => provider.GetRequiredService<RoadImportService>())
        .AddHostedService<UploadSweeper>();
}
