using Microsoft.AspNetCore.Http.Features;
using RidePricing.Lab;

namespace RidePricing.App.Api;

/// <summary>For whoever keeps the portal running.</summary>
internal static class OperationsRoutes
{
    public static RouteHandlerBuilder MapHealth(this WebApplication app) => app.MapGet("/healthz", Health).WithTags("Portal")
        .WithSummary("Whether the store and the queue work").Produces<HealthReport>().Produces<HealthReport>(StatusCodes.Status503ServiceUnavailable);

    public static RouteHandlerBuilder MapWorkerList(this RouteGroupBuilder api) =>
        api.MapGet("/workers", (OperationsService operations) => operations.Workers()).WithTags("Portal").WithSummary("The workers, their runs and their last heartbeats");

    public static RouteHandlerBuilder MapBackup(this RouteGroupBuilder api) =>
        api.MapGet("/backup", Backup).WithTags("Portal").WithSummary("A backup of the whole data folder").Produces(StatusCodes.Status200OK, contentType: "application/zip");

    private static IResult Health(OperationsService operations) =>
        operations.Health() is var report && report.IsHealthy ? Results.Ok(report) : Results.Json(report, statusCode: StatusCodes.Status503ServiceUnavailable);

    private static IResult Backup(HttpContext context, OperationsService operations)
    {
        // A zip file is written with blocking calls.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        var write = operations.PrepareBackup();
        return Results.Stream(body => Task.Run(() => write(body)), "application/zip", $"ridepricing-{DateTime.UtcNow:yyyyMMdd-HHmmss}.zip");
    }
}
