using Microsoft.Extensions.DependencyInjection;

namespace RidePricing.Lab.Cities;

internal static class CitySetup
{
    public static IServiceCollection AddCities(this IServiceCollection services) => services
        .AddSingleton<CityStore>()
        .AddSingleton<CityFitter>()
        .AddSingleton<CityIntake>()
        .AddScoped<CityService>()
        .AddHostedService(provider => provider.GetRequiredService<CityFitter>())
        .AddHostedService(provider => provider.GetRequiredService<CityIntake>());
}
