using System.Buffers.Binary;
using System.IO.Compression;
using Parquet;
using RidePricing.Core;
using RidePricing.Tests.Support;
using RidePricing.Trips;
using static RidePricing.Tests.Trips.Containers;
using static RidePricing.Tests.Trips.TripFixtures;

namespace RidePricing.Tests.Trips;

public class FormatTests
{
    [Fact]
    public async Task The_same_trips_give_the_same_data_set_in_any_format()
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            var rows = MakeRows(random, 30);
            var parquet = await ParquetAsync(rows, random.Next(1, 40), random.GetItems([CompressionMethod.None, CompressionMethod.Snappy, CompressionMethod.Gzip, CompressionMethod.Zstd], 1)[0]);
            var expected = Import(Csv(rows)).Trips;
            Assert.Equal(30, expected.Length);
            Assert.All(
                [
                    parquet, Gzip(parquet), Zip(("a.parquet", parquet)), Workbook(("Trips", rows)), Zip(("a.xlsx", Workbook(("Trips", rows)))),
                    Zip(("a/1.csv", Csv(rows[..12])), ("a/2.csv.gz", Gzip(Csv([rows[0], .. rows[12..]])))), Workbook(("May", rows[..12]), ("June", [["Title"], [], rows[0], .. rows[12..]])),
                ],
                file => Assert.Equal(expected, Import(file).Trips));
        }
    }

    [Theory]
    [InlineData("zip")]
    [InlineData("xlsx")]
    [InlineData("xml in xlsx")]
    [InlineData("parquet")]
    public async Task A_damaged_container_gives_a_report_that_adds_up_or_a_refusal(string format)
    {
        var rows = MakeRows(new(1), 20);
        var parts = WorkbookParts(("Trips", rows));
        byte[][] parquets = [await ParquetAsync(rows), await ParquetAsync(rows, 100, CompressionMethod.None), await ParquetAsync(rows, 100, CompressionMethod.Gzip), await ParquetAsync(rows, 100, CompressionMethod.Zstd), await ParquetAsync(rows, 100)];
        var refusals = 0;
        for (var seed = 0; seed < (format == "parquet" ? 1500 : 150); seed++)
        {
            var random = new Random(seed);
            var file = format switch
            {
                "zip" => Damage(Zip(("a.csv", Csv(rows))), random),
                "xlsx" => Damage(Zip(parts), random),
                "xml in xlsx" => Zip(parts.Select((part, i) => i == Math.Min(seed % 10, parts.Length - 1) ? (part.Name, Damage(part.Content, random)) : part)),
                _ => Damage(parquets[seed % parquets.Length], random),
            };
            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                var (trips, report) = Import(file);
                Assert.Equal(report.Rows, trips.Length + report.Dropped.Values.Sum());
                Assert.All(trips, trip => Assert.True(float.IsFinite(trip.Fare + trip.DistanceKm + trip.DurationSeconds)));
            }
            catch (InputException refusal)
            {
                refusals++;
                Assert.StartsWith("trips.csv", refusal.Message, StringComparison.Ordinal);
            }

            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 100 << 20, $"Seed {seed} allocated over 100 MB.");
        }

        Assert.True(refusals > 50);
    }

    [Fact]
    public void One_changed_digit_in_an_archive_is_noticed()
    {
        var archive = Zip(CompressionLevel.NoCompression, ("a.csv", Bytes(Lines(Header, Row))));
        archive[archive.AsSpan().IndexOf("12.5"u8)] = (byte)'9';
        Assert.Contains("damaged", Refusal(archive), StringComparison.Ordinal);
    }

    [Fact]
    public void What_else_an_archive_holds_is_named_and_left_out()
    {
        var report = Import(Zip(
            ("README", Bytes("Trips, as asked.")), ("zones.csv", Bytes("LocationID,lat,lon\n1,40.7,-74")), ("terms.pdf", Bytes("%PDF-1.4")), ("__MACOSX/._a.csv", [0, 5]), ("a.csv", Bytes(Lines(Header, Row, "cut"))))).Report;
        Assert.Equal(new RowPlace("trips.csv/a.csv", 3), report.Examples["too-few-fields"].Single());
        Assert.EndsWith("trips.csv/README; trips.csv/zones.csv; trips.csv/terms.pdf.", report.Notes.Single(), StringComparison.Ordinal);
        Assert.Contains("empty", Refusal(Zip()), StringComparison.Ordinal);
        Assert.Contains("inside another", Refusal(Zip(("a.zip", Zip(("a.csv", Bytes(Header)))))), StringComparison.Ordinal);
    }

    [Fact]
    public void Containers_past_a_limit_are_refused_before_they_are_unpacked()
    {
        Assert.Contains("limit of 32 GB", Refusal(Inflate(Zip(Enumerable.Range(0, 9).Select(i => ($"{i}.csv", Bytes(Header)))))), StringComparison.Ordinal);
        Assert.Contains("limit of 2 GB", Refusal(Inflate(Workbook(("Trips", [["a"]])))), StringComparison.Ordinal);
        Assert.Contains("limit of 50,000 files", Refusal(Zip(CompressionLevel.NoCompression, Enumerable.Range(0, 50_001).Select(i => ($"{i}.csv", Bytes(Header))))), StringComparison.Ordinal);

        // Makes every entry of the directory claim 4 GB.
        static byte[] Inflate(byte[] archive)
        {
            for (var rest = archive.AsSpan(); rest.IndexOf("PK\x01\x02"u8) is >= 0 and var at; rest = rest[(at + 46)..])
            {
                BinaryPrimitives.WriteUInt32LittleEndian(rest[(at + 24)..], uint.MaxValue - 1);
            }

            return archive;
        }
    }

    [Fact]
    public void A_sheet_joins_date_and_time_cells_and_reports_its_own_row_numbers()
    {
        object?[] Trip(object fare) => [new DateOnly(2024, 3, 1), new TimeOnly(23, 55), new TimeOnly(0, 5), 40.75, -73.99, 40.77, -73.99, fare];
        var (trips, report) = Import(Workbook(
            ("Summary", [["Total", 9]]), ("Trips", [["Date", "Start time", "End time", "pickup_lat", "pickup_lon", "dropoff_lat", "dropoff_lon", "fare"], Trip(1.234), [], Trip("cash\n\"")])));
        Assert.Equal((new DateTime(2024, 3, 1, 23, 55, 0), 600, 1.234f), (trips.Single().Start, trips[0].DurationSeconds, trips[0].Fare));
        Assert.Equal(new RowPlace("trips.csv, sheet \"Trips\"", 4), report.Examples["unreadable-number"].Single());
    }

    [Fact]
    public async Task Parquet_times_that_are_marked_as_UTC_need_the_time_zone()
    {
        var rows = MakeRows(new(1), 3);
        var file = await ParquetAsync(rows, isUtc: true);
        Assert.Equal("timeZone", Assert.Throws<ImportQuestion>(() => Import(file)).Key);
        Assert.Equal(Import(Csv(rows)).Report.First.AddHours(-5), Import(file, new() { TimeZone = "America/Panama" }).Report.First);
    }

    [Fact]
    public async Task A_preview_shows_a_file_that_cannot_be_imported_yet()
    {
        List<object?[]> rows = [["when", "fare", "Fare Amount", "pickup_lat"], .. Enumerable.Repeat<object?[]>(["soon", 1.5, 2.5, 40.75], 30)];
        using var folder = new TempFolder();
        Assert.All([Csv(rows), Zip(("a.csv", Csv(rows))), Workbook(("Trips", rows)), await ParquetAsync(rows)], file =>
        {
            File.WriteAllBytes(folder.PathOf("upload"), file);
            var preview = TripImporter.Preview(new(folder.PathOf("upload"), "a"), new() { Columns = new() { Start = "1", End = "absent" } });
            Assert.Equal(rows[0].Cast<string>(), preview.Columns);
            Assert.Equal(["soon", "1.5", "2.5", "40.75"], preview.Rows[9]);
            Assert.Equal(new Dictionary<string, int> { ["start"] = 0, ["pickupLatitude"] = 3 }, preview.Roles);
        });
    }

    private static byte[] Csv(IEnumerable<object?[]> rows) => Bytes(Lines(rows.Select(row => string.Join(',', row.Select(value => value is DateTime time ? time.ToString("s") : value)))));

    private static List<object?[]> MakeRows(Random random, int count) =>
    [
        [.. Header.Split(','), "note"],
        .. Enumerable.Range(0, count).Select(i =>
        {
            var start = new DateTime(2024, 3, 1).AddSeconds(i == 1 ? 0 : random.Next(1_000_000));
            return new object?[]
            {
                start, start.AddSeconds(random.Next(600, 900)), 40.7 + (random.NextDouble() / 100), -74 + (random.NextDouble() / 100), 40.75f, "-73.99",
                i % 5 == 4 ? null : random.Next(5000, 9000) / 1000m, (long)random.Next(10, 40), i % 3 == 2 ? null : "José",
            };
        }),
    ];

    private static byte[] Damage(byte[] file, Random random)
    {
        var bytes = file.ToList();
        for (var faults = random.Next(1, 4); faults > 0 && bytes.Count > 0; faults--)
        {
            var at = random.Next(bytes.Count);
            switch (random.Next(20))
            {
                case 0: bytes.RemoveRange(at, bytes.Count - at); break;
                case 1: bytes.RemoveAt(at); break;
                case 2: bytes.InsertRange(at, "99999999"u8); break;
                case < 8 when at + 5 < bytes.Count: (bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3], bytes[at + 4]) = (0xFE, 0xFF, 0xFF, 0xFF, 0x03); break;
                default: bytes[at] = (byte)random.Next(256); break;
            }
        }

        return [.. bytes];
    }
}
