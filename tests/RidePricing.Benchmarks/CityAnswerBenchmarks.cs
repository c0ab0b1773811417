using System.Diagnostics;
using RidePricing.Cities;

namespace RidePricing.Benchmarks;

/// <summary>From a trip file to the answer of <c>city/quick-start</c>, by the program itself on two cores.</summary>
internal abstract class CityAnswerSubject : Subject
{
    protected static (double Seconds, double Megabytes) Answer(params string[] data)
    {
        var start = new ProcessStartInfo("dotnet", [Setup.Program, "run", "city/quick-start", "--jobs", "2", .. data])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var (clock, peakBytes) = (Stopwatch.StartNew(), 0L);
        using var program = Process.Start(start)!;
        var (output, errors) = (program.StandardOutput.ReadToEndAsync(), program.StandardError.ReadToEndAsync());
        while (!program.WaitForExit(100))
        {
            peakBytes = Math.Max(peakBytes, PeakBytes(program));
        }

        return program.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peakBytes / 1e6) : throw new InvalidOperationException(output.Result + errors.Result);
    }

    private static long PeakBytes(Process program)
    {
        try
        {
            program.Refresh();
            return program.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}

internal sealed class CityAnswerBenchmark : CityAnswerSubject
{
    public override IEnumerable<Figure> Measure()
    {
        const string Name = "the quick start on the real New York day and Manhattan's streets, from the files to the answer, by the clock";
        if (!NewYork.IsHere)
        {
            yield return Figure.Skipped(Name, NewYork.Needs);
            yield break;
        }

        var (seconds, megabytes) = Answer("--trips", NewYork.Day, "--roads", NewYork.Streets);
        yield return Figure.AtMost(Name, seconds, 60, "s");
        yield return Figure.Of("its peak memory", megabytes, "MB");
    }
}

internal sealed class CityMonthBenchmark : CityAnswerSubject
{
    public override IEnumerable<Figure> Measure()
    {
        var path = Path.GetTempFileName();
        try
        {
            var trips = WriteMonth(path);
            var (seconds, megabytes) = Answer("--trips", path);
            yield return Figure.Of($"the quick start on 30 generated days, {trips:N0} trips with no roads, from the CSV file to the answer, by the clock", seconds, "s");
            yield return Figure.Of("its peak memory", megabytes, "MB");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static int WriteMonth(string path)
    {
        var trips = GeneratedTown.Generate(new() { Nodes = 10_000, Days = 30, TripsPerDay = 340_000 }).Trips;
        using var file = new StreamWriter(path);
        file.WriteLine("pickup_time,trip_seconds,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,distance_km,fare");
        foreach (var trip in trips)
        {
            var ends = $"{trip.Pickup.Latitude},{trip.Pickup.Longitude},{trip.Dropoff.Latitude},{trip.Dropoff.Longitude}";
            file.WriteLine($"{trip.Start:s},{trip.DurationSeconds:0},{ends},{trip.DistanceKm:0.00},{trip.Fare:0.00}");
        }

        return trips.Length;
    }
}
