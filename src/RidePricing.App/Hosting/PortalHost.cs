using Hangfire;
using Microsoft.AspNetCore.DataProtection;
using RidePricing.App.Access;
using RidePricing.App.Api;
using RidePricing.App.Portal;
using RidePricing.Lab;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;

namespace RidePricing.App.Hosting;

/// <summary>Puts the portal together: the lab, the pages and the API.</summary>
internal static class PortalHost
{
    public static WebApplication Build(SiteOptions site, LabOptions options, string logFormat)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(PortalHost).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        });
        builder.WebHost.UseUrls([.. site.Urls]);
        builder.Logging.AddProductLog(logFormat);
        builder.Services.AddLab(options with { HasAccounts = site.HasAccounts }).AddSessions(site).AddOpenApi().AddProblemDetails();
        builder.Services.AddDataProtection().SetApplicationName("RidePricing").PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(options.DataFolder, "keys")));
        builder.AddPortal();

        var app = builder.Build();

        // Open the store before listening, so that a locked or newer data folder is refused plainly.
        app.Services.GetRequiredService<LabStore>();
        app.UseMiddleware<PromptShutdown>();
        app.UseMiddleware<SiteGuard>();
        app.MapPortal();
        app.MapAccountPages();
        app.MapSharePages();
        app.MapApi();

        // The gate lets only admins in. The dashboard is for looking: it is the run table that decides what runs.
        var dashboard = new DashboardOptions { Authorization = [], IsReadOnlyFunc = _ => true, DisplayStorageConnectionString = false, DashboardTitle = "RidePricing jobs" };
        app.MapHangfireDashboard("/hangfire", dashboard, app.Services.GetRequiredService<Doorbell>().Storage);
        return app;
    }
}
