using System.IO.Compression;
using System.Text;
using RidePricing.Core;
using RidePricing.Tests.Support;
using RidePricing.Trips;

namespace RidePricing.Tests.Trips;

internal static class TripFixtures
{
    public const string Header = "pickup_time,dropoff_time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,distance_km,fare";

    /// <summary>Two places 0.02 degrees of latitude, or 2.224 km, apart.</summary>
    public const string Ends = "40.75,-73.99,40.77,-73.99";
    public const string Times = "2024-03-15 08:00:00,2024-03-15 08:10:00";
    public const string Row = $"{Times},{Ends},3,12.5";

    public static string Lines(params IEnumerable<string> lines) => string.Join('\n', lines) + "\n";

    public static ImportedTrips Import(string text, ImportOptions? options = null) => Import(Encoding.UTF8.GetBytes(text), options);

    public static ImportedTrips Import(byte[] bytes, ImportOptions? options = null, ZoneTable? zones = null)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("upload"), bytes);
        return ImportFiles([new(folder.PathOf("upload"), "trips.csv")], options, zones);
    }

    public static ImportedTrips ImportFiles(TripSource[] files, ImportOptions? options = null, ZoneTable? zones = null) => TripImporter.Import(files, options ?? new(), zones: zones);

    public static string Refusal(string text, ImportOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ImportOptions? options = null) => Assert.ThrowsAny<InputException>(() => Import(bytes, options)).Message;

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
