using System.Text;
using RidePricing.Core;
using RidePricing.Trips;

namespace RidePricing.Benchmarks;

/// <summary>Imports synthetic trips in the 19 columns of New York's 2015 files. Needs 3 GB of disk.</summary>
internal sealed class TripImportBenchmark : Subject
{
    private const int TripsPerCopy = 100_000, FewTrips = 2_000_000, ManyTrips = 10 * FewTrips;
    private const string Comparison = "speed against pandas.read_csv";
    private const string Header = "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,trip_distance,pickup_longitude,pickup_latitude,RatecodeID,store_and_fwd_flag,"
        + "dropoff_longitude,dropoff_latitude,payment_type,fare_amount,extra,mta_tax,tip_amount,tolls_amount,improvement_surcharge,total_amount\n";

    private const string Pandas = """
        import sys, time, pandas
        start = time.process_time()
        pandas.read_csv(sys.argv[1], parse_dates=["tpep_pickup_datetime", "tpep_dropoff_datetime"])
        print(time.process_time() - start)
        """;

    public override IEnumerable<Figure> Measure()
    {
        var path = Path.GetTempFileName();
        try
        {
            Write(path, FewTrips);
            Seconds(path, FewTrips);
            var few = Seconds(path, FewTrips);
            yield return Figure.AtLeast("2 million rows of CSV", FewTrips / few, 1e6, "rows/s");
            yield return Python.Number("-c", Pandas, path) is { } pandas ? Figure.AtLeast(Comparison, pandas / few, 1, "×") : Figure.Skipped(Comparison, "needs a Python with pandas");
            Write(path, ManyTrips);
            yield return Figure.AtMost("time for ten times the rows", Seconds(path, ManyTrips) / few, 13, "×");
            yield return Figure.AtMost("peak memory for 20 million trips", PeakMegabytes, 2000, "MB");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static double Seconds(string path, int trips)
    {
        GC.Collect();
        return CpuSeconds(() => ArgumentOutOfRangeException.ThrowIfNotEqual(TripImporter.Import([new(path, "trips.csv")], new()).Trips.Length, trips));
    }

    /// <summary>Copies of one unsorted day, dealt over the days of a month.</summary>
    private static void Write(string path, int trips)
    {
        var random = new RandomSource(1, "benchmark");
        var day = new StringBuilder();
        for (var i = 0; i < TripsPerCopy; i++)
        {
            var (start, miles) = (new DateTime(2015, 12, 1).AddSeconds(random.Next(84_000)), random.Uniform(1, 6));
            var (east, north, fare) = (random.Uniform(-74.02, -73.93), random.Uniform(40.70, 40.80), 3 + (2.5 * miles));
            day.Append($"2,{start:yyyy-MM-dd HH:mm:ss},{start.AddSeconds(miles * 300):yyyy-MM-dd HH:mm:ss},1,{miles:0.00},{east:F15},{north:F15},1,N,");
            day.Append($"{east + 0.005:F15},{north + (miles / 100):F15},1,{fare:0.0},0.5,0.5,1.5,0,0.3,{fare + 2.8:0.0}\n");
        }

        using var file = new StreamWriter(path, append: false, Encoding.ASCII, 1 << 20);
        file.Write(Header);
        for (var copy = 0; copy < trips / TripsPerCopy; copy++)
        {
            file.Write(day.ToString().Replace("2015-12-01", $"2015-12-{(copy % 31) + 1:00}", StringComparison.Ordinal));
            GC.Collect();
        }
    }
}
