using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using RidePricing.Core;
using RidePricing.Experiments.Files;
using RidePricing.Lab.DataSets;

namespace RidePricing.App.Api;

/// <summary>Reads a form section by section: form binding would first copy every file to a temporary folder.</summary>
internal static class MultipartUpload
{
    /// <summary>Room for the boundaries and headers around the files.</summary>
    private const long FramingBytes = 16 << 20;
    private const string FolderField = "folder";

    /// <param name="fields">What to do with each text field. It runs as the field arrives, so that a bad one stops a long upload early.</param>
    /// <exception cref="InputException">The form is too large, cut short, or has another field.</exception>
    public static async Task ReadAsync(HttpRequest request, TripUpload upload, Dictionary<string, Action<string>> fields, CancellationToken cancellation)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = upload.AllowedBytes + FramingBytes;
        }

        TripUpload.CheckSize(0, (request.ContentLength ?? 0) - FramingBytes, upload.AllowedBytes);
        try
        {
            var reader = new MultipartReader(BoundaryOf(request), request.Body, bufferSize: 1 << 16);
            while (await reader.ReadNextSectionAsync(cancellation) is { } section)
            {
                if (section.AsFileSection() is { } file)
                {
                    await upload.AddAsync(file.FileName, section.Body, cancellation, isOfFolder: file.Name == FolderField);
                    continue;
                }

                var name = section.AsFormDataSection()?.Name ?? "";
                var take = fields.GetValueOrDefault(name) ?? throw new InputException($"{Wording.Quote(name)} is not a field of this upload. {Wording.Suggest(name, fields.Keys)}");
                take(await ExperimentText.ReadAsync(section.Body, name));
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException($"The upload broke off, and nothing of it was kept. {error.Message}");
        }
    }

    private static string BoundaryOf(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type) && HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 and <= 200 } boundary
            ? boundary
            : throw new InputException("Send multipart/form-data, with a \"name\" field and one or more files.");
}
