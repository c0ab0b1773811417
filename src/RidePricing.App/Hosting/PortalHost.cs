using Microsoft.AspNetCore.DataProtection;
using RidePricing.App.Api;
using RidePricing.App.Portal;
using RidePricing.Lab;
using RidePricing.Lab.Store;

namespace RidePricing.App.Hosting;

/// <summary>Puts the portal together: the lab, the pages and the API.</summary>
internal static class PortalHost
{
    public static WebApplication Build(string urls, LabOptions options)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(PortalHost).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        });
        builder.WebHost.UseUrls(LoopbackGuard.CheckUrls(urls));
        builder.Logging.ClearProviders().AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace).SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
        builder.Services.AddLab(options).AddOpenApi().AddProblemDetails();
        builder.Services.AddDataProtection().PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(options.DataFolder, "keys")));
        builder.AddPortal();

        var app = builder.Build();

        // Open the store before listening, so that a locked or newer data folder is refused plainly.
        app.Services.GetRequiredService<LabStore>();
        app.Use(LoopbackGuard.InvokeAsync);
        app.MapPortal();
        app.MapApi();
        return app;
    }
}
