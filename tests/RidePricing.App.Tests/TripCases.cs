using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;
using ParquetSharp;
using Column = ParquetSharp.Column;
using Encoding = ParquetSharp.Encoding;

namespace RidePricing.App.Tests;

/// <summary>A form of trip file, and what its import must give.</summary>
internal sealed record TripCase(byte[] File)
{
    /// <summary>The options that the import asks for, in order, each with its answers by their paths.</summary>
    public (string Asked, Dictionary<string, string> Answers)[] Questions { get; init; } = [];

    public bool HasZones { get; init; }

    public int Trips { get; init; } = TripCases.Rides.Length;

    public string First { get; init; } = "2024-03-19T09:23:08";

    /// <summary>The means in km, seconds and money; null for one that is drawn or estimated.</summary>
    public (double? Km, double? Seconds, double? Fare) Means { get; init; } = (3.5, 750, 9.5);

    public string? Warning { get; init; }
}

/// <summary>The same six invented rides in each form that real trip files were found to have.</summary>
internal static class TripCases
{
    public const string Zones = "LocationID,name,lat,lon\n1,Old Town,30.25,-97.74\n2,Harbour,30.27,-97.72\n";

    private const string Places = "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon", Header = $"pickup_time,dropoff_time,{Places},distance_km,fare";

    /// <summary>Each goes 0.025 degrees, or 2.780 km, due north.</summary>
    public static readonly Ride[] Rides = [.. Enumerable.Range(0, 6).Select(i =>
        new Ride(new DateTime(2024, 3, 19, 9, 23, 8).AddSeconds(1367 * i), 600 + (60 * i), Math.Round(30.24 + (0.003 * i), 3), -97.74, Math.Round(3 + (0.2 * i), 1), 7 + i))];

    private static readonly (double?, double?, double?) Estimated = (1.3 * 2.78, null, null);

    public static IReadOnlyDictionary<string, TripCase> All { get; } = new Dictionary<string, TripCase>
    {
        ["cancelled rows"] = new(Csv($"{Header},status", ride => $"{ride.Row},Completed\n{ride.Times},{ride.Ends},0,0,{(ride.Fare > 10 ? "no driver found" : "rider cancelled")}")),
        ["counts"] = new(Bytes("timestamp,origin_zone,destination_zone,trip_count\n2024-03-19 16:00,1,2,3600\n2024-03-19 16:00,2,1,0\n2024-03-19 17:00,2,1,11\n"))
        {
            HasZones = true,
            Trips = 3611,
            First = "2024-03-19T16:00:00",
            Means = default,
        },
        ["begin trip time"] = new(Csv($"Request Time,Begin Trip Time,Dropoff Time,{Places},Distance (km),Fare Amount", ride => $"{ride.Start.AddMinutes(-6):s},{ride.Row}")),
        ["other names"] = new(Csv("departure_time,Etime,starting_lat,starting_lng,dest_lat,dest_lng,start_dest_distance,pre_total_fee", ride => $"{ride.Times},{ride.Ends},{ride.Km * 1000:0},{ride.Fare}")),
        ["twelve-hour clock"] = new(Csv(Header, ride => (ride.Fare > 10 ? ride with { Start = ride.Start.AddHours(-8) } : ride).Row))
        {
            First = "2024-03-19T02:54:16",
            Warning = "twelve-hour-clock",
        },
        ["swapped"] = new(Csv($"time,{Places}", ride => $"{ride.Start.AddHours(-1):s}Z,3.05,{ride.Latitude + 6.5},3.05,{ride.North + 6.5}"))
        {
            Questions = [Answer("timeZone", "Africa/Algiers"), Answer("coordinates", "swapped")],
            Means = Estimated,
        },
        ["seconds"] = Undated(ride => $"{ride.Start.TimeOfDay.TotalSeconds}"),
        ["time of day"] = Undated(ride => $"{ride.Start:HH:mm:ss}"),
        ["1970"] = Undated(ride => $"1970-01-01T{ride.Start:HH:mm:ss}"),
        ["WKT"] = new(Csv("pickup_time,pickup_location,dropoff_location", ride => $"{ride.Start:s},POINT (-97.74 {ride.Latitude}),SRID=4326;POINT(-97.74 {ride.North})"))
        {
            Means = Estimated,
        },
        ["polyline"] = new(Csv("TRIP_ID,TIMESTAMP,POLYLINE", ride => $"t,{ride.Start:s},\"[[-97.74, {ride.Latitude}], [-97.74, {ride.North + 0.01}], [-97.74, {ride.North}]]\""))
        {
            Means = (0.045 * 111.195, null, null),
        },

        // On a zone's central meridian, a metre of the grid is 1/0.9996 of one on the ground, and a degree there is 110.86 km.
        ["metres"] = new(Csv("pickup_time,start_x,start_y,end_x,end_y", ride => $"{ride.Start:s},500000,3346000,500000,3349000"))
        {
            Questions = [Answer("crs", "EPSG:32614")],
            Means = (1.3 * 3 / 0.9996 * 111.195 / 110.86, null, null),
        },
        ["zone names"] = new(Csv("pickup_time,dropoff_time,pickup_zone,dropoff_zone,fare", ride => $"{ride.Times},old town,Harbour,{ride.Fare}")) { HasZones = true, Means = (null, 750, 9.5) },
        ["no header"] = new(Csv(null, ride => $"cab,{ride.Row}"))
        {
            Questions = [("columns.start", "start end pickupLatitude pickupLongitude dropoffLatitude dropoffLongitude distance fare".Split(' ').Index()
                .ToDictionary(role => $"columns.{role.Item}", role => $"column {role.Index + 2}"))],
        },
        ["units in cells"] = new(Csv($"pickup_time,{Places},duration,distance,fare", ride =>
            $"{ride.Start:s},{ride.Ends},{ride.Seconds / 60} min,{(ride.Fare > 9 ? $"{ride.Km} km" : $"{ride.Km * 1000:0} m")},{ride.Fare} USD")),
        ["Parquet, delta"] = new(Parquet(Encoding.DeltaBinaryPacked, Column(ride => ride.Fare))),
        ["Parquet, split"] = new(Parquet(Encoding.ByteStreamSplit, Column(ride => ride.Fare))),
        ["Parquet, delta decimals"] = new(Parquet(Encoding.DeltaBinaryPacked, Column(ride => (int)(1000 * ride.Fare), type: LogicalType.Decimal(9, 3)))),
        ["Parquet, half floats"] = new(Parquet(Encoding.Plain, Column(ride => (Half)ride.Fare))),
        ["Parquet, duration"] = new(ArrowParquet()),
        ["Parquet, INT96"] = new(Parquet(Encoding.Plain, Column(ride => ride.Fare), Column(ride => Int96Of(ride.Start), "pickup_time")))
        {
            Questions = [Answer("clock", "utc"), Answer("timeZone", "America/Chicago")],
            First = "2024-03-19T04:23:08",
        },
    };

    public static TheoryData<string> Names => [.. All.Keys];

    /// <summary>Holds a report, as the command line and the API give it, against its case.</summary>
    public static void Check(TripCase expected, System.Text.Json.Nodes.JsonNode report)
    {
        Assert.Equal((expected.Trips, expected.First), ((int)report["kept"]!, (string?)report["first"]));
        Assert.Equal(expected.Warning, (string?)report["warnings"]!.AsArray().SingleOrDefault()?["code"]);
        foreach (var (mean, key) in new[] { (expected.Means.Km, "meanDistanceKm"), (expected.Means.Seconds, "meanDurationSeconds"), (expected.Means.Fare, "meanFare") })
        {
            Assert.Equal(mean ?? (double)report[key]!, (double)report[key]!, 0.002);
        }
    }

    private static (string, Dictionary<string, string>) Answer(string path, string value) => (path, new() { [path] = value });

    private static byte[] Bytes(string text) => new UTF8Encoding().GetBytes(text);

    private static byte[] Csv(string? header, Func<Ride, string> row) => Bytes(string.Join('\n', Rides.Select(row).Prepend(header).OfType<string>()));

    private static TripCase Undated(Func<Ride, string> time) => new(Csv("departure_time,o_lat,o_lon,d_lat,d_lon", ride => $"{time(ride)},{ride.Ends}"))
    {
        First = "2025-01-15T09:23:08",
        Means = Estimated,
        Warning = "default-day",
    };

    private static (Column, System.Array) Column<T>(Func<Ride, T> value, string name = "fare", LogicalType? type = null) => (new Column<T>(name, type), Rides.Select(value).ToArray());

    /// <summary>With version 2 pages, and the times and a decimal fare in the given encoding.</summary>
    private static byte[] Parquet(Encoding encoding, (Column Column, System.Array Values) fare, (Column, System.Array)? start = null)
    {
        (Column Column, System.Array Values)[] columns =
        [
            start ?? Column(ride => ride.Start, "pickup_time", LogicalType.Timestamp(false, ParquetSharp.TimeUnit.Micros)), Column(ride => ride.Seconds, "seconds"),
            Column(ride => ride.Latitude, "pickup_lat"), Column(ride => ride.Longitude, "pickup_lon"), Column(ride => ride.North, "dropoff_lat"),
            Column(ride => ride.Longitude, "dropoff_lon"), Column(ride => ride.Km, "km"), fare,
        ];
        using var builder = new WriterPropertiesBuilder();
        builder.DisableDictionary().DataPageVersion(ParquetDataPageVersion.V2).Encoding(fare.Values is int[]? "fare" : "pickup_time", encoding);
        using var properties = builder.Build();
        using var file = new MemoryStream();
        using (var writer = new ParquetFileWriter(file, [.. columns.Select(column => column.Column)], writerProperties: properties, logicalTypeFactory: LogicalTypeFactory.Default, leaveOpen: true))
        {
            using var group = writer.AppendRowGroup();
            foreach (var (_, values) in columns)
            {
                using var column = group.NextColumn();
                using var typed = column.LogicalWriter();
                ((dynamic)typed).WriteBatch((dynamic)values);
            }

            writer.Close();
        }

        return file.ToArray();
    }

    /// <summary>Nanoseconds of the day, and the Julian day.</summary>
    private static Int96 Int96Of(DateTime time) => new((int)(time.TimeOfDay.Ticks * 100), (int)((time.TimeOfDay.Ticks * 100) >> 32), (time - DateTime.UnixEpoch).Days + 2_440_588);

    /// <summary>As pandas writes a timedelta.</summary>
    private static byte[] ArrowParquet()
    {
        static DoubleArray Numbers(Func<Ride, double> value) => new DoubleArray.Builder().AppendRange(Rides.Select(value)).Build();
        var starts = new TimestampArray.Builder(Apache.Arrow.Types.TimeUnit.Nanosecond, (string)null!).AppendRange(Rides.Select(ride => new DateTimeOffset(ride.Start, TimeSpan.Zero)));
        var lengths = new DurationArray.Builder(DurationType.Nanosecond).AppendRange(Rides.Select(ride => ride.Seconds * 1_000_000_000L));
        using var batch = new RecordBatch.Builder().Append("pickup_time", true, starts.Build()).Append("duration", true, lengths.Build())
            .Append("pickup_lat", true, Numbers(ride => ride.Latitude)).Append("pickup_lon", true, Numbers(ride => ride.Longitude))
            .Append("dropoff_lat", true, Numbers(ride => ride.North)).Append("dropoff_lon", true, Numbers(ride => ride.Longitude))
            .Append("km", true, Numbers(ride => ride.Km)).Append("fare", true, Numbers(ride => ride.Fare)).Build();
        using var builder = new ParquetSharp.Arrow.ArrowWriterPropertiesBuilder();
        using var properties = builder.StoreSchema().Build();
        using var file = new MemoryStream();
        using (var writer = new ParquetSharp.Arrow.FileWriter(file, batch.Schema, arrowProperties: properties, leaveOpen: true))
        {
            writer.WriteRecordBatch(batch);
            writer.Close();
        }

        return file.ToArray();
    }

    internal sealed record Ride(DateTime Start, int Seconds, double Latitude, double Longitude, double Km, double Fare)
    {
        public double North => Math.Round(Latitude + 0.025, 5);

        public string Times => $"{Start:s},{Start.AddSeconds(Seconds):s}";

        public string Ends => $"{Latitude},{Longitude},{North},{Longitude}";

        public string Row => $"{Times},{Ends},{Km},{Fare}";
    }
}
