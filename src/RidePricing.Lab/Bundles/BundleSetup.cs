using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace RidePricing.Lab.Bundles;

internal static class BundleSetup
{
    public static IServiceCollection AddBundles(this IServiceCollection services)
    {
        services.TryAddSingleton<BundleService>();
        return services;
    }
}
