using System.Diagnostics;
using System.Text.Json;

namespace RidePricing.Benchmarks;

/// <summary>Something to measure. Every subclass is found and run, under its name in kebab case without "Benchmark".</summary>
internal abstract class Subject
{
    public string Name => JsonNamingPolicy.KebabCaseLower.ConvertName(GetType().Name.Replace("Benchmark", "", StringComparison.Ordinal));

    protected static double PeakMegabytes
    {
        get
        {
            using var process = Process.GetCurrentProcess();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    public abstract IEnumerable<Figure> Measure();

    /// <summary>Processor time, which other work on the machine disturbs less than it does the clock.</summary>
    protected static double CpuSeconds(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>The processor time of one call, over about a second of calls, after another second that lets the JIT finish.</summary>
    protected static double CpuSecondsEach(Action work)
    {
        double Sample()
        {
            double seconds = 0, calls = 0;
            for (var batch = 1; seconds < 1; calls += batch, batch += 1 + (batch / 2))
            {
                seconds += CpuSeconds(() =>
                {
                    for (var i = 0; i < batch; i++)
                    {
                        work();
                    }
                });
            }

            return seconds / calls;
        }

        Sample();
        return Sample();
    }
}
