using System.Diagnostics;
using RidePricing.Experiments;
using RidePricing.Experiments.Running;

namespace RidePricing.Benchmarks;

/// <summary>The study that a newcomer runs first, two runs at a time.</summary>
internal sealed class QuickStartBenchmark : Subject
{
    public override IEnumerable<Figure> Measure()
    {
        var batch = new Batch(StudyLibrary.Find("competition/quick-start")!.Experiment);
        var clock = Stopwatch.StartNew();
        var cpuSeconds = CpuSeconds(() =>
        {
            if (batch.Run(threads: 2).Failures is [var failure, ..])
            {
                throw new InvalidOperationException($"A run failed: {failure}");
            }
        });
        yield return Figure.AtMost("time on the clock, two runs at a time", clock.Elapsed.TotalSeconds, 60, "s");
        yield return Figure.Of("processor time", cpuSeconds, "s");
        yield return Figure.AtMost("peak memory", PeakMegabytes, 500, "MB");
    }
}
