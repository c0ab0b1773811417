using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Lab.DataSets;
using RidePricing.Trips;

namespace RidePricing.App.Api;

internal static class DataSetRoutes
{
    public static void MapDataSets(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("/datasets").WithTags("Trip data");
        group.MapPost("/", Upload).WithSummary("Upload trip files and queue their import")
            .Accepts<UploadForm>("multipart/form-data").ProducesProblem(StatusCodes.Status400BadRequest);
        group.MapGet("/", List).WithSummary("List data sets and imports, newest first");
        group.MapGet("/template", Template).WithSummary("A small trip file to fill in");

        var one = group.MapGroup("/{id}").AddEndpointFilter(RequireDataSet).ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("/", Get).WithSummary("A data set's state, with its question or its report").Produces<DataSetView>();
        one.MapDelete("/", Delete).WithSummary("Delete a data set that no experiment uses, or discard an upload").ProducesProblem(StatusCodes.Status400BadRequest);
        one.MapPost("/cancel", Cancel).WithSummary("Cancel an import").Produces<DataSetView>();
        one.MapPost("/import", Answer).WithSummary("Import a waiting upload again, with these options")
            .Accepts<string>("application/json", "application/yaml").ProducesProblem(StatusCodes.Status400BadRequest);
        one.MapPut("/selection", Select).WithSummary("Choose the study area, days and time window")
            .Accepts<string>("application/json", "application/yaml").ProducesProblem(StatusCodes.Status400BadRequest);
        one.MapDelete("/selection", SelectDefault).WithSummary("Go back to the default selection");
        one.MapPut("/roads", Attach).WithSummary("Attach a road network, in place of any other").ProducesProblem(StatusCodes.Status400BadRequest);
        one.MapDelete("/roads", Detach).WithSummary("Detach the road network");
        one.MapPut("/currency", SetCurrency).WithSummary("Set the sign that amounts are shown with").ProducesProblem(StatusCodes.Status400BadRequest);
        api.MapZoneTables();
    }

    private static async Task<Created<DataSetView>> Upload(HttpRequest request, ImportService imports, CancellationToken cancellation)
    {
        using var upload = imports.BeginUpload();
        string? name = null;
        var answers = ImportAnswers.None;
        await MultipartUpload.ReadAsync(
            request,
            upload,
            new()
            {
                ["name"] = text => name = imports.CheckName(text),
                ["options"] = text => answers = imports.Check(ImportAnswers.Read(Parse(text, "options"))),
            },
            cancellation);
        var queued = imports.Submit(name ?? (upload.Files is [var first, ..] ? TripUpload.SuggestName(first.Name) : null), upload, answers);
        return TypedResults.Created($"/api/datasets/{queued.Id}", DataSetView.Of(queued));
    }

    private static IEnumerable<DataSetView> List(DataSetService dataSets) => dataSets.List().Select(DataSetView.Of);

    private static FileContentHttpResult Template() => TypedResults.File(Encoding.UTF8.GetBytes(TripTemplate.Text), "text/csv", TripTemplate.FileName);

    private static IResult Get(string id, DataSetService dataSets) => dataSets.Find(id) is { } found ? TypedResults.Ok(DataSetView.Of(found)) : Missing();

    private static NoContent Delete(string id, DataSetService dataSets)
    {
        dataSets.Delete(id);
        return TypedResults.NoContent();
    }

    private static IResult Cancel(string id, ImportService imports, DataSetService dataSets)
    {
        imports.Cancel(id);
        return Get(id, dataSets);
    }

    private static async Task<DataSetView> Answer(string id, HttpRequest request, ImportService imports) =>
        DataSetView.Of(imports.Answer(id, ImportAnswers.Read(Parse(await ExperimentText.ReadAsync(request.Body, null), null))));

    private static async Task<DataSetView> Select(string id, HttpRequest request, DataSetService dataSets) =>
        DataSetView.Of(dataSets.Select(id, SettingsDocument.Read<StudySelection>(Parse(await ExperimentText.ReadAsync(request.Body, null), null), "a selection")));

    private static DataSetView SelectDefault(string id, DataSetService dataSets) => DataSetView.Of(dataSets.Select(id, null));

    private static DataSetView Attach(string id, Attachment roads, DataSetService dataSets) =>
        DataSetView.Of(dataSets.Attach(id, roads.Id ?? throw new InputException("""Name the road network to attach, as {"id": "…"}.""")));

    private static DataSetView Detach(string id, DataSetService dataSets) => DataSetView.Of(dataSets.Attach(id, null));

    private static DataSetView SetCurrency(string id, CurrencyChoice choice, DataSetService dataSets) => DataSetView.Of(dataSets.SetCurrency(id, choice.Sign));

    private static MapNode Parse(string text, string? source) => (string.IsNullOrWhiteSpace(text) ? MapNode.Empty : YamlText.ParseValue(text, source)) as MapNode
        ?? throw new InputException("Send settings by name, as a JSON or YAML object.", source);

    private static ValueTask<object?> RequireDataSet(EndpointFilterInvocationContext context, EndpointFilterDelegate next) =>
        context.HttpContext.RequestServices.GetRequiredService<DataSetService>().Find(context.GetArgument<string>(0)) is null ? new(Missing()) : next(context);

    private static ProblemHttpResult Missing() => TypedResults.Problem("There is no data set with this id.", statusCode: StatusCodes.Status404NotFound);

    /// <summary>The form's fields, for the OpenAPI document. The name defaults to that of the first file, and the options are JSON or YAML.</summary>
    internal sealed record UploadForm(IFormFileCollection Files, string? Name = null, string? Options = null);

    /// <param name="Id">That of the road network.</param>
    internal sealed record Attachment(string? Id);

    /// <param name="Sign">Such as <c>$</c> or <c>CHF</c>; null for the one that the files' layout implies.</param>
    internal sealed record CurrencyChoice(string? Sign);

    /// <param name="State"><c>queued</c>, <c>importing</c>, <c>waiting</c>, <c>ready</c>, <c>failed</c> or <c>cancelled</c>.</param>
    internal sealed record DataSetView(
        string Id, string Name, string State, double Progress, DateTime Created, string? Error, PendingQuestion? Question, string? Hash,
        JsonNode? Selection, int? StudyTrips, ImportReport? Report, string? RoadsId, double? RoadShare, string? Currency)
    {
        public static DataSetView Of(DataSet set) => new(
            set.Id, set.Name, Wording.Kebab(set.State), set.Progress, set.CreatedUtc, set.Error, set.Question,
            set.Hash, set.Selection is null ? null : SettingsWriter.Write(set.Selection).ToJson(), set.StudyTrips, set.Report, set.RoadsId, set.RoadShare,
            set.Currency);
    }
}
