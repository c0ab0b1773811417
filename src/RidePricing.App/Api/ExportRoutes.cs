using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using RidePricing.Core;
using RidePricing.Lab;
using RidePricing.Lab.Bundles;

namespace RidePricing.App.Api;

internal static class ExportRoutes
{
    public static void MapExports(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("/experiments").WithTags("Export");
        group.MapPost("/import", Import).WithSummary("Add a bundle as a new experiment")
            .Accepts<Stream>("application/zip", "application/octet-stream").ProducesProblem(StatusCodes.Status400BadRequest);
    }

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
