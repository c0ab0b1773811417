using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using RidePricing.App.Portal.Export;
using RidePricing.Core;
using RidePricing.Lab;
using RidePricing.Lab.Bundles;

namespace RidePricing.App.Api;

internal static class ExportRoutes
{
    public static void MapExports(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("/experiments").WithTags("Export");
        group.MapGet("/{id}/export/{file}", Export).WithSummary("Download the results so far")
            .WithDescription($"The file is one of: {string.Join(", ", ExportFormat.All.Select(format => format.FileName))}.")
            .Produces<Stream>(contentType: "application/octet-stream").ProducesProblem(StatusCodes.Status404NotFound);
        group.MapPost("/import", Import).WithSummary("Add a bundle as a new experiment")
            .Accepts<Stream>("application/zip", "application/octet-stream").ProducesProblem(StatusCodes.Status400BadRequest);
    }

    private static IResult Export(string id, string file, HttpContext context, [FromServices] BundleService bundles, ExperimentService experiments)
    {
        if (ExportFormat.All.FirstOrDefault(known => known.FileName == file) is not { } format)
        {
            return Missing($"There is no export {Wording.Quote(file)}. {Wording.Suggest(file, ExportFormat.All.Select(known => known.FileName))}");
        }

        if (bundles.Export(id) is not { } bundle || experiments.Results(id) is not { } results)
        {
            return Missing("There is no experiment with this id.");
        }

        // The writers serve the command line too, and send as they go, so long tables and bundles are never whole in memory.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return TypedResults.Stream(
            body => Task.Factory.StartNew(() => format.Write(new(results, bundle), body), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default),
            format.MediaType, format.DownloadName(results.Name));
    }

    private static ProblemHttpResult Missing(string cause) => TypedResults.Problem(cause, statusCode: StatusCodes.Status404NotFound);

    private static async Task<Created<ExperimentSummary>> Import(HttpContext context, [FromServices] BundleService bundles, ExperimentService experiments)
    {
        if (context.Request.ContentLength > BundleFormat.MaxBytes)
        {
            throw BundleFormat.TooLarge("The bundle", BundleFormat.MaxBytes);
        }

        // The import counts the bytes itself, and words its refusal better.
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = null;
        }

        try
        {
            var id = await bundles.ImportAsync(context.Request.Body, cancellation: context.RequestAborted);
            return TypedResults.Created($"/api/experiments/{id}", ExperimentSummary.Of(experiments.Find(id)!));
        }
        catch (BadHttpRequestException error)
        {
            throw new InputException($"The upload broke off, and nothing of it was kept. {error.Message}");
        }
    }
}
