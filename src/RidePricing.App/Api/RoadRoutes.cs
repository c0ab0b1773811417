using Microsoft.AspNetCore.Http.HttpResults;
using RidePricing.Core;
using RidePricing.Lab.Roads;
using RidePricing.Trips.Roads;

namespace RidePricing.App.Api;

internal static class RoadRoutes
{
    public static void MapRoads(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("/roads").WithTags("Road networks");
        group.MapPost("/", Upload).WithSummary("Upload the files of a road network and queue their import")
            .Accepts<RoadForm>("multipart/form-data").ProducesProblem(StatusCodes.Status400BadRequest);
        group.MapGet("/", List).WithSummary("List road networks and their imports, newest first");

        var one = group.MapGroup("/{id}").AddEndpointFilter(RequireRoads).ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("/", Get).WithSummary("A road network's state, with its error or its report").Produces<RoadView>();
        one.MapPatch("/", Rename).WithSummary("Rename a road network").Produces<RoadView>().ProducesProblem(StatusCodes.Status400BadRequest);
        one.MapDelete("/", Delete).WithSummary("Delete a road network that is not in use").ProducesProblem(StatusCodes.Status400BadRequest);
        one.MapPost("/cancel", Cancel).WithSummary("Cancel an import").Produces<RoadView>();
    }

    private static async Task<Created<RoadView>> Upload(HttpRequest request, RoadImportService imports, CancellationToken cancellation)
    {
        using var upload = imports.BeginUpload();
        string? name = null, crs = null;
        await MultipartUpload.ReadAsync(
            request,
            upload,
            new() { ["name"] = text => name = imports.CheckName(text), ["crs"] = text => crs = RoadImportService.CheckCrs(text) },
            cancellation);
        var queued = imports.Submit(name, upload, crs);
        return TypedResults.Created($"/api/roads/{queued.Id}", RoadView.Of(queued));
    }

    private static IEnumerable<RoadView> List(RoadService roads) => roads.List().Select(RoadView.Of);

    private static IResult Get(string id, RoadService roads) => roads.Find(id) is { } found ? TypedResults.Ok(RoadView.Of(found)) : Missing();

    private static IResult Rename(string id, RoadChange change, RoadImportService imports, RoadService roads)
    {
        imports.Rename(id, change.Name);
        return Get(id, roads);
    }

    private static NoContent Delete(string id, RoadService roads)
    {
        roads.Delete(id);
        return TypedResults.NoContent();
    }

    private static IResult Cancel(string id, RoadImportService imports, RoadService roads)
    {
        imports.Cancel(id);
        return Get(id, roads);
    }

    private static ValueTask<object?> RequireRoads(EndpointFilterInvocationContext context, EndpointFilterDelegate next) =>
        context.HttpContext.RequestServices.GetRequiredService<RoadService>().Find(context.GetArgument<string>(0)) is null ? new(Missing()) : next(context);

    private static ProblemHttpResult Missing() => TypedResults.Problem("There is no road network with this id.", statusCode: StatusCodes.Status404NotFound);

    /// <summary>The form's fields, for the OpenAPI document. The name defaults to that of the first file, and the CRS is such as EPSG:32632.</summary>
    internal sealed record RoadForm(IFormFileCollection Files, string? Name = null, string? Crs = null);

    internal sealed record RoadChange(string? Name);

    /// <param name="State"><c>queued</c>, <c>importing</c>, <c>ready</c>, <c>failed</c> or <c>cancelled</c>.</param>
    internal sealed record RoadView(
        string Id, string Name, string State, string? Step, DateTime Created, string? Error,
        IReadOnlyList<string> Files, string? Crs, string? Hash, string Credit, RoadReport? Report)
    {
        public static RoadView Of(RoadSet set) => new(
            set.Id, set.Name, Wording.Kebab(set.State), set.Step, set.CreatedUtc, set.Error, set.Files, set.Crs, set.Hash, set.Credit, set.Report);
    }
}
