using RidePricing.Core;
using RidePricing.Lab;

namespace RidePricing.App.Api;

internal static class ApiSetup
{
    public static void MapApi(this WebApplication app)
    {
        app.MapOpenApi();
        app.MapHealth();
        var api = app.MapGroup("/api").AddEndpointFilter(RefuseBadInput);
        api.MapExperiments();
        api.MapExperimentUpkeep();
        api.MapStudies();
        api.MapComparisons();
        api.MapExports();
        api.MapDataSets();
        api.MapRoads();
        api.MapCities();
        api.MapStreetsAndRides();
        api.MapWorkerList();
        api.MapWorkerProtocol();
        api.MapBackup();
        api.MapTeam();
    }

    private static async ValueTask<object?> RefuseBadInput(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (AccessDeniedException denial)
        {
            return TypedResults.Problem(denial.Message, statusCode: StatusCodes.Status403Forbidden);
        }
        catch (InputException error)
        {
            return TypedResults.Problem(
                error.Message, statusCode: StatusCodes.Status400BadRequest, title: "The input was refused.",
                extensions: new Dictionary<string, object?> { ["problems"] = error.Problems });
        }
    }
}
