using Microsoft.AspNetCore.Http.HttpResults;
using RidePricing.Lab.DataSets;

namespace RidePricing.App.Api;

internal static class ZoneTableRoutes
{
    public static void MapZoneTables(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("/zones").WithTags("Trip data");
        group.MapPost("/", Upload).WithSummary("Keep a zone table by name: GeoJSON, or a CSV of centroids")
            .Accepts<ZoneTableForm>("multipart/form-data").ProducesProblem(StatusCodes.Status400BadRequest);
        group.MapGet("/", List).WithSummary("List the zone tables");
        group.MapDelete("/{id}", Delete).WithSummary("Delete a zone table. Data sets that were read with it keep their trips").ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<Created<ZoneTableView>> Upload(HttpRequest request, ImportService imports, ZoneTableService zones, CancellationToken cancellation)
    {
        using var upload = imports.BeginUpload(ZoneTableService.MaxBytes);
        string? name = null;
        await MultipartUpload.ReadAsync(request, upload, new() { ["name"] = text => name = text }, cancellation);
        return TypedResults.Created((string?)null, ZoneTableView.Of(zones.Add(name, upload)));
    }

    private static IEnumerable<ZoneTableView> List(ZoneTableService zones) => zones.List().Select(ZoneTableView.Of);

    private static Results<NoContent, ProblemHttpResult> Delete(string id, ZoneTableService zones) =>
        zones.Delete(id) ? TypedResults.NoContent() : TypedResults.Problem("There is no zone table with this id.", statusCode: StatusCodes.Status404NotFound);

    /// <summary>The form's fields, for the OpenAPI document. The name defaults to that of the file.</summary>
    internal sealed record ZoneTableForm(IFormFile File, string? Name = null);

    internal sealed record ZoneTableView(string Id, string Name, string File, int Zones, DateTime Created)
    {
        public static ZoneTableView Of(ZoneTableRecord table) => new(table.Id, table.Name, table.FileName, table.Zones, table.CreatedUtc);
    }
}
