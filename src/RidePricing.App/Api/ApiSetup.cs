using RidePricing.Core;
using RidePricing.Lab;

namespace RidePricing.App.Api;

internal static class ApiSetup
{
    public static void MapApi(this WebApplication app)
    {
        app.MapOpenApi();
        app.MapGet("/healthz", Health).WithTags("Portal").WithSummary("Whether the portal can reach its store");
        var api = app.MapGroup("/api").AddEndpointFilter(RefuseBadInput);
        api.MapExperiments();
        api.MapExperimentUpkeep();
        api.MapComparisons();
        api.MapExports();
        api.MapDataSets();
    }

    private static HealthReport Health(ExperimentService experiments) => new("healthy", Product.Version, experiments.Count());

    private static async ValueTask<object?> RefuseBadInput(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (InputException error)
        {
            return TypedResults.Problem(
                error.Message, statusCode: StatusCodes.Status400BadRequest, title: "The input was refused.",
                extensions: new Dictionary<string, object?> { ["problems"] = error.Problems });
        }
    }

    internal sealed record HealthReport(string Status, string Version, int Experiments);
}
