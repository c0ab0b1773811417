using Microsoft.AspNetCore.Http.Features;
using RidePricing.App.Portal.Maps;
using RidePricing.Experiments.Export;
using RidePricing.Lab.Maps;

namespace RidePricing.App.Api;

internal static class MapRoutes
{
    public static void MapStreetsAndRides(this RouteGroupBuilder api)
    {
        api.MapGet("/streets/{hash}", Streets).ExcludeFromDescription();
        api.MapGet("/experiments/{id}/rides", Rides).WithTags("Export").WithSummary("Download the rides of a run's first evaluation episode")
            .WithDescription("The episode is played again, so the answer can take a while. A cell is named by its place in the results, from 0. "
                + "Without a seed, the first is taken.")
            .Produces<Stream>(contentType: "text/csv").ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static IResult Streets(string hash, HttpResponse response, MapService maps)
    {
        if (maps.Streets(hash) is not { } roads)
        {
            return TypedResults.Problem("There is no road network with this hash.", statusCode: StatusCodes.Status404NotFound);
        }

        response.Headers.CacheControl = "private, max-age=31536000, immutable";
        return TypedResults.Bytes(StreetFormat.Write(roads));
    }

    private static async Task<IResult> Rides(string id, int? cell, int? seed, HttpContext context, ReplayService replays)
    {
        if (await replays.PlayAsync(id, cell ?? 0, seed, context.RequestAborted) is not { } replay)
        {
            return TypedResults.Problem("There is no experiment with this id.", statusCode: StatusCodes.Status404NotFound);
        }

        context.Response.Headers.CacheControl = "no-store";
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return TypedResults.Stream(
            body => Task.Factory.StartNew(
                () => RidesCsv.Write(body, [(replay.Cell, replay.Rides)]), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default),
            "text/csv; charset=utf-8", $"{FileNames.Slug(replay.Cell, "cell")}-rides.csv");
    }
}
