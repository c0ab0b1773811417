using System.Text.Json;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Benchmarks;

/// <summary>A comparison of 20 cells with 10 seeds each, from the runs' stored bytes to the JSON of the API.</summary>
internal sealed class ComparisonBenchmark : Subject
{
    private const string File = """
        market: competition
        policies: [{ algorithm: nash }, { algorithm: premium }]
        sweep: { scenario.scheme: [ips, cps], scenario.requests: [100, 125, 150, 175, 200] }
        seeds: 10
        evaluationEpisodes: 1
        """;

    public override IEnumerable<Figure> Measure()
    {
        var experiment = ExperimentReader.Read(File, null, MarketCatalog.BuiltIn);
        var stored = new Batch(experiment).Run(threads: 1).Cells
            .SelectMany((cell, index) => experiment.Seeds.Zip(cell.Trials, (seed, trial) => (Cell: index, Seed: seed, Bytes: new RunResult([], [trial!]).ToBytes()))).ToList();
        void Compare()
        {
            var results = new ExperimentResults(experiment, stored.Select(run => new RunOutcome(run.Cell, run.Seed, RunResult.FromBytes(run.Bytes))), null);
            JsonSerializer.Serialize(ComparisonDocument.Of(Comparison.Of(new() { Experiments = ["one"] }, _ => results)));
        }

        yield return Figure.AtMost("200 runs, first time", 1000 * CpuSeconds(Compare), 1000, "ms");
        yield return Figure.Of("200 runs, warm", 1000 * CpuSecondsEach(Compare), "ms");
    }
}
