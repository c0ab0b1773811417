using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Bundles;

/// <summary>A bundle as a zip file: a manifest with the stored records, the runs' files, and a SHA-256 of each.</summary>
internal static class BundleFormat
{
    /// <summary>Format 2 can name roads and hold a fit. A bundle with neither is written as format 1, which every release reads.</summary>
    public const int Version = 2;
    public const string ManifestName = "manifest.json";
    public const string ChecksumsName = "checksums.sha256";

    /// <summary>The limit holds for the file and for all that it unpacks to.</summary>
    public const long MaxBytes = 2L << 30;
    public const int MaxEntryBytes = 256 << 20;
    public const int MaxManifestBytes = 64 << 20;

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public static string NameOf(RunRecord run, RunFile file) => $"runs/{run.Index}.{Wording.Kebab(file)}";

    public static string ChecksumLine(string name, byte[] bytes) => $"{Convert.ToHexStringLower(SHA256.HashData(bytes))}  {name}";

    public static void Write(Bundle bundle, Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        var checksums = new StringBuilder();
        var version = bundle.Experiment.Trips?.Roads is null && bundle.Experiment.Fit is null ? 1 : Version;
        Add(ManifestName, JsonSerializer.SerializeToUtf8Bytes(new Manifest(version, Product.Version, bundle.Experiment, bundle.Runs), Json));
        foreach (var run in bundle.Runs)
        {
            foreach (var file in Enum.GetValues<RunFile>())
            {
                if (bundle.Load(run, file) is { } bytes)
                {
                    Add(NameOf(run, file), bytes);
                }
            }
        }

        Add(ChecksumsName, Encoding.UTF8.GetBytes(checksums.ToString()));

        void Add(string name, byte[] bytes)
        {
            using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            entry.Write(bytes);
            checksums.Append(ChecksumLine(name, bytes)).Append('\n');
        }
    }

    public static InputException Damaged(string cause) => new($"The bundle is damaged, and nothing was imported. {cause}");

    public static InputException TooLarge(string what, long limitBytes) => new($"{what} is larger than the limit of {limitBytes >> 20:N0} MB, and nothing was imported.");

    internal sealed record Manifest(int Version, string WrittenBy, ExperimentRecord Experiment, IReadOnlyList<RunRecord> Runs);
}
