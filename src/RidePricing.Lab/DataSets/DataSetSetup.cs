using Microsoft.Extensions.DependencyInjection;

namespace RidePricing.Lab.DataSets;

internal static class DataSetSetup
{
    /// <summary>Call this after the job servers are added: services stop in reverse order, and a server waits for its import to end.</summary>
    public static IServiceCollection AddDataSets(this IServiceCollection services) => services
        .AddSingleton<DataSetStore>()
        .AddSingleton<ZoneTableService>()
        .AddSingleton<ImportService>()
        .AddSingleton<DataSetService>()
        .AddHostedService<UploadSweeper>();
}
