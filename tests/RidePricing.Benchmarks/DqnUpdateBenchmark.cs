using RidePricing.Core;
using RidePricing.Learning;
using RidePricing.Markets.Competition;

namespace RidePricing.Benchmarks;

/// <summary>MADQN's update of three providers, against a plain PyTorch loop that makes the same update. Set PYTHON to choose the interpreter.</summary>
internal sealed class DqnUpdateBenchmark : Subject
{
    private const int Providers = 3, StateSize = 3, Prices = 25;
    private const string Comparison = "speed against plain PyTorch";
    private static readonly DqnSettings Settings = new();

    public override IEnumerable<Figure> Measure()
    {
        var seconds = OurSeconds();
        yield return Figure.Of("one update of three providers", seconds * 1e6, "µs");
        if (PyTorchSeconds() is not { } plain)
        {
            yield return Figure.Skipped(Comparison, "needs a Python with torch");
            yield break;
        }

        yield return Figure.Of("the same in plain PyTorch", plain * 1e6, "µs");
        yield return Figure.AtLeast(Comparison, plain / seconds, 2, "×");
    }

    private static double OurSeconds()
    {
        var random = new RandomSource(1, "benchmark");
        float[] State() => [.. Enumerable.Range(0, StateSize).Select(_ => (float)random.Normal())];
        var basis = new ActionBasis(Settings.Head, [.. Enumerable.Range(0, Prices).Select(price => (double)price)], Settings.SmoothTerms);
        using var learner = new DqnLearner(Providers, StateSize, basis, Settings.ToOptions(), random, "cpu", startAlike: false);
        for (var i = 0; i < Providers * Settings.ReplaySize; i++)
        {
            learner.Remember(i % Providers, State(), random.Next(Prices), random.Normal(), State());
        }

        return CpuSecondsEach(() => learner.Update(random, Settings.LearningRate));
    }

    private static double? PyTorchSeconds()
    {
        int[] sizes = [Providers, Prices, Settings.BatchSize, Settings.ReplaySize, StateSize, .. Settings.Hidden, Settings.SmoothTerms];
        var script = Path.Combine(AppContext.BaseDirectory, "plain_dqn.py");
        return Python.Number([script, .. sizes.Select(size => size.ToString())]);
    }
}
