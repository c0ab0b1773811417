using Microsoft.AspNetCore.Http.HttpResults;
using RidePricing.Lab.Cities;
using RidePricing.Lab.DataSets;
using static RidePricing.App.Api.DataSetRoutes;

namespace RidePricing.App.Api;

internal static class CityRoutes
{
    public static void MapCities(this RouteGroupBuilder api) => api.MapPost("/cities", Upload).WithTags("Trip data")
        .WithSummary("Upload trip files together with their roads and zone table; they are imported, joined and fitted")
        .Accepts<CityForm>("multipart/form-data").ProducesProblem(StatusCodes.Status400BadRequest);

    private static async Task<Created<DataSetView>> Upload(HttpRequest request, ImportService imports, CityIntake intake, CancellationToken cancellation)
    {
        using var upload = imports.BeginUpload();
        await MultipartUpload.ReadAsync(request, upload, [], cancellation);
        var queued = intake.Submit(upload);
        return TypedResults.Created($"/api/datasets/{queued.Id}", DataSetView.Of(queued));
    }

    /// <summary>The form's fields, for the OpenAPI document.</summary>
    internal sealed record CityForm(IFormFileCollection Files);
}
