using System.Globalization;
using System.Text;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips;
using static RidePricing.Tests.Trips.TripFixtures;

namespace RidePricing.Tests.Trips;

public class DialectTests
{
    private static readonly string[][] Names =
    [
        ["pickup_datetime", "Start Time", "requestTime", "started_at"], ["dropoff_datetime", "End Time", "Trip End Timestamp"],
        ["pickup_lat", "origin_latitude", "Start Lat", "lat_from"], ["pickup_lon", "origin_longitude", "start_lng"],
        ["dropoff_lat", "Destination Latitude", "end_lat"], ["Drop-off longitude", "dest_lng", "endLon"],
        ["distance_km", "Distance (km)", "distance"], ["fare", "Fare Amount", "price (€)", "fare_usd"], ["note"],
    ];

    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ss.fff", "yyyy/M/d H:mm:ss", "dd/MM/yyyy HH:mm:ss", "M/d/yyyy h:mm:ss tt", "dd.MM.yy HH:mm:ss",
        "d MMM yyyy HH:mm:ss", "MMMM d, yyyy hh:mm:ss tt", "dd-MMM-yy HH.mm.ss", "ddd MMM d HH:mm:ss yyyy", "yyyyMMddHHmmss", "yyyyMMddTHHmmss", "unix", "unix-ms", "utc", "offset", "excel",
    ];

    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false), new UTF8Encoding(true), Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), Encoding.UTF32,
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    ];

    /// <summary>The trips are in January, when Berlin is one hour ahead of UTC.</summary>
    private static readonly ImportOptions Berlin = new() { TimeZone = "Europe/Berlin" };

    [Fact]
    public void The_same_trips_give_the_same_data_set_in_any_dialect() => ForSeeds(
        random =>
        {
            var trips = MakeTrips(random);
            var imported = Import(Write(trips, random), Berlin);
            Assert.Equal(trips, imported.Trips);
            Assert.Equal(trips.Length, imported.Report.Rows);
        },
        count: 200);

    [Fact]
    public void A_damaged_file_gives_a_report_that_adds_up_or_a_refusal() => ForSeeds(
        random =>
        {
            var bytes = Write(MakeTrips(random), random).ToList();
            for (var faults = random.Next(1, 30); faults > 0 && bytes.Count > 0; faults--)
            {
                var at = random.Next(bytes.Count);
                switch (random.Next(20))
                {
                    case 0: bytes.RemoveRange(at, bytes.Count - at); break;
                    case < 6: bytes.RemoveAt(at); break;
                    case < 14: bytes.Insert(at, "\",;\n\r\0-:.e9"u8[random.Next(11)]); break;
                    default: bytes[at] = (byte)random.Next(256); break;
                }
            }

            try
            {
                var (trips, report) = Import([.. bytes], Berlin);
                Assert.Equal(report.Rows, trips.Length + report.Dropped.Values.Sum());
                Assert.All(trips, trip => Assert.True(trip is { DistanceKm: > 0 and < 1000, DurationSeconds: > 0 and <= 21_600, Fare: > 0 } && float.IsFinite(trip.Fare), trip.ToString()));
            }
            catch (InputException refusal)
            {
                Assert.StartsWith("trips.csv", refusal.Message, StringComparison.Ordinal);
            }
        },
        count: 300);

    [Fact]
    public void A_row_that_gained_or_lost_a_field_is_never_read()
    {
        var fields = $"{Row},1,".Split(',');
        var shifted = Enumerable.Range(0, fields.Length).SelectMany(at => (string[][])[[.. fields[..at], "7", .. fields[at..]], [.. fields[..at], .. fields[(at + 1)..]]]).ToList();
        var report = Import(Lines([Header + ",tip,note", .. Enumerable.Repeat($"{Row},1,", 30), .. shifted.Select(row => string.Join(',', row))])).Report;
        Assert.Equal((30, 10, 10), (report.Kept, report.Dropped["too-many-fields"], report.Dropped["too-few-fields"]));
    }

    [Fact]
    public void Rows_that_straddle_the_read_buffer_are_whole()
    {
        var report = Import(string.Join("\r\n", [Header + ",note", .. Enumerable.Range(0, 60_000).Select(i => $"{Row},\"{new string('x', i % 37)}\r\n\""), "cut"])).Report;
        Assert.Equal((60_000, 12.5), (report.Kept, report.MeanFare));
        Assert.Equal(120_002, report.Examples["too-few-fields"].Single().Line);
    }

    private static void ForSeeds(Action<Random> check, int count) => Assert.All(Enumerable.Range(0, count), seed => check(new Random(seed)));

    private static Trip[] MakeTrips(Random random)
    {
        var start = (uint)new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.Zero).ToUnixTimeSeconds();
        return
        [
            .. Enumerable.Range(0, 20).Select(day =>
            {
                var pickup = new GeoPoint(Round(52.4 + (random.NextDouble() / 10), 4), Round(13.3 + (random.NextDouble() / 10), 4));
                var dropoff = new GeoPoint(Round(pickup.Latitude + 0.01 + (random.NextDouble() / 20), 4), Round(13.3 + (random.NextDouble() / 10), 4));
                return new Trip(
                    start + (uint)((day * Trip.SecondsPerDay) + random.Next(Trip.SecondsPerDay)), pickup, dropoff,
                    random.Next(600, 3000), Round(1.3 * pickup.DistanceKm(dropoff), 3), Round(300 + (random.NextDouble() * 2000), 2));
            }),
        ];

        static float Round(double value, int decimals) => (float)Math.Round(value, decimals);
    }

    private static byte[] Write(Trip[] trips, Random random)
    {
        var separator = Pick(",", ";", "\t", "|");
        var numbers = Pick(NumberFormatInfo.InvariantInfo, new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = Pick(".", " ", "\u00A0") });
        var (timeFormat, fareFormat, money) = (Pick(TimeFormats), Pick("0.##", "N2"), Pick("{0}", "${0}", "{0} €", "EUR {0}"));
        var (quotesAll, padding, ending, isUpper) = (Pick(true, false), Pick("", "", " "), Pick("", "", separator), Pick(true, false));
        var order = Enumerable.Range(0, Names.Length).ToArray();
        random.Shuffle(order);
        List<string> lines = [.. Pick<string[]>([], [], ["Trips, January; all | drivers", ""], [$"sep={separator}"]), Line([.. Names.Select(Pick).Select(name => isUpper ? name.ToUpperInvariant() : name)])];
        foreach (var trip in trips.OrderBy(_ => random.Next()))
        {
            lines.Add(Line(
            [
                Time(trip.Start), Time(trip.Start.AddSeconds(trip.DurationSeconds)),
                .. new[] { trip.Pickup.Latitude, trip.Pickup.Longitude, trip.Dropoff.Latitude, trip.Dropoff.Longitude, trip.DistanceKm }.Select(value => value.ToString(numbers)),
                money.Replace("{0}", trip.Fare.ToString(fareFormat, numbers), StringComparison.Ordinal), Pick("", "José", "a \"big\" car, red; new", "two\nlines"),
            ]));
            lines.AddRange(Pick<string[]>([], [], [], [""], [separator + separator]));
        }

        var encoding = Pick(Encodings);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(string.Join(Pick("\n", "\r\n", "\r"), lines) + Pick("", "\n"))];
        return random.Next(5) == 0 ? Gzip(bytes) : bytes;

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        string Line(string[] fields) => string.Join(separator + padding, order.Select(i =>
            quotesAll || fields[i].AsSpan().ContainsAny(separator + "\"\n") ? $"\"{fields[i].Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : fields[i])) + ending;

        string Time(DateTime wall) => (timeFormat, new DateTimeOffset(wall, TimeSpan.FromHours(1))) switch
        {
            ("unix", var instant) => instant.ToUnixTimeSeconds().ToString(numbers),
            ("unix-ms", var instant) => instant.ToUnixTimeMilliseconds().ToString(numbers),
            ("utc", var instant) => instant.UtcDateTime.ToString("o"),
            ("offset", var instant) => instant.ToOffset(TimeSpan.FromHours(-3.5)).ToString("yyyy-MM-dd HH:mm:sszzz", CultureInfo.InvariantCulture),
            ("excel", _) => wall.ToOADate().ToString("0.00000000", numbers),
            _ => wall.ToString(timeFormat, CultureInfo.InvariantCulture),
        };
    }
}
