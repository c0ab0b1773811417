using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Markets.MixedFleet;
using TorchSharp;

namespace RidePricing.Benchmarks;

/// <summary>The arithmetic in the mixed-fleet learner's updates, against a bare matrix product on the same core.</summary>
internal sealed class MixedFleetUpdateBenchmark : Subject
{
    private const int Size = 1024;

    public override IEnumerable<Figure> Measure()
    {
        var (scenario, settings, run) = (new MixedFleetScenario(), new TwoSidedSettings(), new RunContext(1));
        var (city, random) = (HexCity.Of(scenario, null), new RandomSource(1, "benchmark"));
        using var operatorSide = new OperatorSide(scenario, settings, CommissionControl.SecondHead, city, 0.04f, run);
        using var driverSide = new DriverSide(scenario, settings, city, 0.04f, run);
        var log = new EpisodeLog(scenario.Steps, city.Cells, scenario.DriverTypes + 1);
        for (var index = 0; index < log.Idle.Length; index++)
        {
            (log.Idle[index], log.Returns[index], log.Values[index]) = (random.Next(4), (float)random.Normal(), (float)random.Normal());
        }

        using torch.Tensor matrix = torch.ones(Size, Size), product = torch.zeros(Size, Size);
        void Update() => Array.ForEach<Side>([operatorSide, driverSide], side => side.Learn([log], settings.Batch, settings.LearningRate, random, new(1)));

        // In place, since the page faults of a fresh result would make the reference look slower than it is.
        void Multiply() => product.addmm_(matrix, matrix);

        // In turns, so that both meet the same drift in the machine's speed. The first turn lets the JIT finish.
        (double Update, double Product)[] turns = [.. Enumerable.Range(0, 4).Select(_ => (CpuSecondsEach(Update), CpuSecondsEach(Multiply))).ToList().Skip(1)];
        var seconds = turns.Average(turn => turn.Update) / settings.UpdatesPerEpisode;
        var sgemm = 2.0 * Size * Size * Size / turns.Average(turn => turn.Product) / 1e9;

        // Only the dense layers count: two operations a weight, in one pass forward and two back, for an actor and a critic.
        var weights = new[] { settings.OperatorHidden, settings.DriverHidden }.Sum(sizes => sizes.Zip(sizes.Skip(1), (inputs, outputs) => (double)inputs * outputs).Sum());
        var rate = 2 * 3 * 2 * weights * settings.Batch / seconds / 1e9;
        yield return Figure.Of("one update of all four networks", 1000 * seconds, "ms");
        yield return Figure.Of("a product of 1,024² matrices", sgemm, "GFLOP/s");
        yield return Figure.AtLeast("the updates' arithmetic as a share of that rate", rate / sgemm, 0.5, "");
    }
}
