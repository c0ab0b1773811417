using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using RidePricing.Core;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Library;
using RidePricing.Trips;

namespace RidePricing.App.Api;

internal static class DataSetRoutes
{
    /// <summary>Room for the boundaries and headers around the files.</summary>
    private const long FramingBytes = 16 << 20;

    public static void MapDataSets(this RouteGroupBuilder api)
    {
        var group = api.MapGroup("/datasets").WithTags("Trip data");
        group.MapPost("/", Upload).WithSummary("Upload trip files and queue their import")
            .Accepts<UploadForm>("multipart/form-data").ProducesProblem(StatusCodes.Status400BadRequest);
        group.MapGet("/", List).WithSummary("List data sets and imports, newest first");
        group.MapGet("/{id}", Get).WithSummary("A data set's state and, once it is ready, its report").Produces<DataSetView>().ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<Created<DataSetView>> Upload(HttpRequest request, DataSetService dataSets, CancellationToken cancellation)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = TripUpload.MaxBytes + FramingBytes;
        }

        TripUpload.CheckSize(0, (request.ContentLength ?? 0) - FramingBytes);
        using var upload = dataSets.BeginUpload();
        string? name = null;
        try
        {
            // Section by section: form binding would first copy every file to a temporary folder.
            var reader = new MultipartReader(BoundaryOf(request), request.Body, bufferSize: 1 << 16);
            while (await reader.ReadNextSectionAsync(cancellation) is { } section)
            {
                if (section.AsFileSection() is { } file)
                {
                    await upload.AddAsync(file.FileName, section.Body, cancellation);
                }
                else
                {
                    name = dataSets.CheckName(await ReadNameAsync(section, cancellation));
                }
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException($"The upload broke off, and nothing of it was kept. {error.Message}");
        }

        var queued = dataSets.Submit(name ?? (upload.Files is [var first, ..] ? TripUpload.SuggestName(first.Name) : null), upload);
        return TypedResults.Created($"/api/datasets/{queued.Id}", DataSetView.Of(queued));
    }

    private static IEnumerable<DataSetView> List(DataSetService dataSets) => dataSets.List().Select(DataSetView.Of);

    private static IResult Get(string id, DataSetService dataSets) => dataSets.Find(id) is { } found
        ? TypedResults.Ok(DataSetView.Of(found))
        : TypedResults.Problem("There is no data set with this id.", statusCode: StatusCodes.Status404NotFound);

    private static string BoundaryOf(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type) && HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 and <= 200 } boundary
            ? boundary
            : throw new InputException("Send multipart/form-data, with a \"name\" field and one or more files.");

    private static async Task<string> ReadNameAsync(MultipartSection section, CancellationToken cancellation)
    {
        if ((section.AsFormDataSection()?.Name ?? "") is not "name" and var field)
        {
            throw new InputException($"{Wording.Quote(field)} is not a field of an upload. Send \"name\" and one or more files.");
        }

        // Enough to tell that a name is too long, however long it is.
        var text = new char[GivenName.MaxLength * 2];
        using var reader = new StreamReader(section.Body, leaveOpen: true);
        return new string(text, 0, await reader.ReadBlockAsync(text, cancellation));
    }

    /// <summary>The form's fields, for the OpenAPI document. The name defaults to that of the first file.</summary>
    internal sealed record UploadForm(IFormFileCollection Files, string? Name = null);

    /// <param name="State"><c>queued</c>, <c>importing</c>, <c>ready</c>, <c>failed</c> or <c>cancelled</c>.</param>
    internal sealed record DataSetView(string Id, string Name, string State, double Progress, DateTime Created, string? Error, string? Hash, int? StudyTrips, ImportReport? Report)
    {
        public static DataSetView Of(DataSet set) => new(set.Id, set.Name, Wording.Kebab(set.State), set.Progress, set.CreatedUtc, set.Error, set.Hash, set.StudyTrips, set.Report);
    }
}
