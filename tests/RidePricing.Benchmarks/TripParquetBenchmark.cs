using Parquet;
using Parquet.Schema;
using RidePricing.Core;
using RidePricing.Trips;

namespace RidePricing.Benchmarks;

/// <summary>Imports a synthetic month of New York's high-volume trips: Parquet with zone ids.</summary>
internal sealed class TripParquetBenchmark : Subject
{
    private const int Groups = 20, GroupRows = 1_000_000, ZonesPerSide = 16;

    public override IEnumerable<Figure> Measure()
    {
        var folder = Directory.CreateTempSubdirectory("ridepricing-benchmark-").FullName;
        try
        {
            var (trips, zones) = (Path.Combine(folder, "trips.parquet"), Path.Combine(folder, "zones.csv"));
            File.WriteAllLines(zones, ["id,lat,lon", .. Enumerable.Range(0, ZonesPerSide * ZonesPerSide).Select(id => $"{id},{40.7 + (id / ZonesPerSide * 0.005)},{-74 + (id % ZonesPerSide * 0.005)}")]);
            WriteAsync(trips).GetAwaiter().GetResult();
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            var seconds = CpuSeconds(() =>
                ArgumentOutOfRangeException.ThrowIfNotEqual(TripImporter.Import([new(trips, trips)], new(), zones: ZoneTable.Read(new(zones, zones))).Trips.Length, Groups * GroupRows));
            yield return Figure.Of("20 million zone trips in Parquet", Groups * GroupRows / seconds, "rows/s");
            yield return Figure.AtMost("peak memory", PeakMegabytes, 2000, "MB");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static async Task WriteAsync(string path)
    {
        var random = new RandomSource(1, "benchmark");
        DataField[] fields =
        [
            new DateTimeDataField("pickup_datetime", DateTimeFormat.Timestamp, isAdjustedToUTC: false, DateTimeTimeUnit.Micros), new DataField<long>("PULocationID"), new DataField<long>("DOLocationID"),
            new DataField<double>("trip_miles"), new DataField<long>("trip_seconds"), new DataField<double>("base_passenger_fare"),
        ];
        await using var file = File.Create(path);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        for (var day = 1; day <= Groups; day++)
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync(fields[0], Column(() => new DateTime(2024, 1, day).AddSeconds(random.Next(86_400))));
            await group.WriteAsync(fields[1], Column(() => (long)random.Next(ZonesPerSide * ZonesPerSide)));
            await group.WriteAsync(fields[2], Column(() => (long)random.Next(ZonesPerSide * ZonesPerSide)));
            await group.WriteAsync(fields[3], Column(() => (200 + random.Next(600)) / 100.0));
            await group.WriteAsync(fields[4], Column(() => 600L + random.Next(1200)));
            await group.WriteAsync(fields[5], Column(() => (800 + random.Next(3000)) / 100.0));
        }

        static ReadOnlyMemory<T> Column<T>(Func<T> draw) => Enumerable.Range(0, GroupRows).Select(_ => draw()).ToArray();
    }
}
