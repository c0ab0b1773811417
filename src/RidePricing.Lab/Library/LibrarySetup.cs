using Microsoft.Extensions.DependencyInjection;

namespace RidePricing.Lab.Library;

internal static class LibrarySetup
{
    public static IServiceCollection AddLibrary(this IServiceCollection services) => services.AddSingleton<LibraryService>();
}
