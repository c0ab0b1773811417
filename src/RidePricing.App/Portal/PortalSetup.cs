using Microsoft.AspNetCore.Diagnostics;
using MudBlazor;
using MudBlazor.Services;
using RidePricing.App.Access;

namespace RidePricing.App.Portal;

/// <summary>Adds the browser pages to a web application.</summary>
internal static class PortalSetup
{
    // The editor sends a whole experiment file in one message, as a file picker does its list of up to 50,000 names, and
    // SignalR's default stops at 32 KB.
    private const int MaxMessageBytes = 10 << 20;

    public static WebApplicationBuilder AddPortal(this WebApplicationBuilder builder)
    {
        // Without this, a build that was not published serves every asset with an empty body.
        builder.WebHost.UseStaticWebAssets();
        builder.Services.AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = MaxMessageBytes);
        builder.Services.AddMudServices(mud =>
        {
            mud.SnackbarConfiguration.PositionClass = Defaults.Classes.Position.BottomCenter;
            mud.SnackbarConfiguration.ShowTransitionDuration = 150;
            mud.SnackbarConfiguration.HideTransitionDuration = 150;
        });
        return builder;
    }

    public static WebApplication MapPortal(this WebApplication app)
    {
        app.UseExceptionHandler(handler => handler.Run(context => Apology(context).ExecuteAsync(context)));
        app.UseStatusCodePagesWithReExecute("/not-found", createScopeForStatusCodePages: true);
        app.Use((context, next) =>
        {
            if (!WantsPage(context.Request) && context.Features.Get<IStatusCodePagesFeature>() is { } statusPages)
            {
                statusPages.Enabled = false;
            }

            return next(context);
        });
        app.UseAuthentication();
        app.UseMiddleware<AccessGate>();
        app.UseAntiforgery();
        app.MapStaticAssets();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode();
        return app;
    }

    /// <summary>A plain answer, since the usual layout needs a live connection and the store.</summary>
    private static IResult Apology(HttpContext context)
    {
        var cause = context.Features.Get<IExceptionHandlerFeature>()?.Error is IOException
            ? "The portal could not use its data folder; the disk may be full. Its log has the details."
            : "The portal could not answer. Its log has the details.";
        return WantsPage(context.Request)
            ? AccountPages.Notice("Something went wrong", cause, StatusCodes.Status500InternalServerError)
            : Microsoft.AspNetCore.Http.Results.Problem(cause, statusCode: StatusCodes.Status500InternalServerError);
    }

    public static bool WantsPage(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && !request.Path.StartsWithSegments("/api") && request.Headers.Accept.ToString().Contains("text/html");
}
