using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab;
using RidePricing.Lab.Finding;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Benchmarks;

/// <summary>What the pages ask of a lab that holds 5,000 runs. The results that are read are copies of one real run's.</summary>
internal sealed class LabBenchmark : Subject
{
    private const int StoredRuns = 5000;
    private const int LargeRuns = 200;

    private static readonly ExperimentQuery Query = new() { Text = "dqn study", Tag = "pricing", Order = ExperimentOrder.Name, Take = 25 };

    public override IEnumerable<Figure> Measure()
    {
        var folder = Directory.CreateTempSubdirectory("ridepricing-lab-");
        try
        {
            var sample = Read(FileOf(0, seeds: 1));
            var result = new RunExecution(sample.SpecOf(sample.Runs[0], null), null).Run().ToBytes();
            foreach (var figure in MeasureLab(Path.Combine(folder.FullName, "tens"), 10, result).Concat(MeasureLab(Path.Combine(folder.FullName, "ones"), 1, result)))
            {
                yield return figure;
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string FileOf(int number, int seeds) => $"name: Study {number}\nmarket: competition\npolicies: [{{ algorithm: dqn }}]\nseeds: {seeds}\n";

    private static Experiment Read(string file) => ExperimentReader.Read(file, null, MarketCatalog.BuiltIn);

    private static IEnumerable<Figure> MeasureLab(string folder, int runsEach, byte[] result)
    {
        var large = Fill(folder, runsEach, result);
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddLab(new LabOptions(folder));
        using var host = builder.Build();
        using var scope = host.Services.CreateScope();
        var (experiments, search) = (scope.ServiceProvider.GetRequiredService<ExperimentService>(), scope.ServiceProvider.GetRequiredService<ExperimentSearch>());
        if (runsEach > 1)
        {
            yield return Figure.AtMost($"the results of {LargeRuns} runs of {result.Length / 1000} kB, cold", 1000 * CpuSeconds(() => ResultsDocument.Of(experiments.Results(large)!)), 1000, "ms");
        }

        yield return Figure.AtMost($"a filtered, sorted page of {experiments.Count():N0} experiments", 1000 * CpuSecondsEach(() => search.Find(Query)), 200, "ms");
        if (runsEach > 1)
        {
            host.Start();
            var waits = WaitsWhileTraining(experiments, search);
            host.StopAsync().GetAwaiter().GetResult();
            yield return Figure.Of("the list and a live experiment while every core trains, median by the clock", waits[waits.Count / 2], "ms");
            yield return Figure.AtMost("their 95th percentile", waits[waits.Count * 95 / 100], 200, "ms");
        }
    }

    /// <summary>By the clock and through the thread pool, as a page's request goes, since waiting for a core is the point.</summary>
    private static List<double> WaitsWhileTraining(ExperimentService experiments, ExperimentSearch search)
    {
        var id = experiments.Submit($"{{ market: competition, policies: [{{ algorithm: dqn, episodes: 20000 }}], seeds: {Environment.ProcessorCount} }}");
        if (!SpinWait.SpinUntil(() => experiments.Find(id)!.Count(RunState.Running) == Environment.ProcessorCount, TimeSpan.FromMinutes(1)))
        {
            throw new TimeoutException("The training runs did not start.");
        }

        var waits = new List<double>();
        while (waits.Count < 100)
        {
            Thread.Sleep(50);
            var started = Stopwatch.GetTimestamp();
            Task.Run(() => (search.Find(Query), experiments.Results(id))).Wait();
            waits.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        return experiments.Find(id)!.EndedCount == 0 ? [.. waits.Order()] : throw new InvalidOperationException("A training run ended before the measurement did.");
    }

    /// <summary>Stores one large experiment, whose id it returns, and small ones for the rest.</summary>
    private static string Fill(string folder, int runsEach, byte[] result)
    {
        using var store = new LabStore(new(folder));
        var sizes = Enumerable.Repeat(runsEach, (StoredRuns - LargeRuns) / runsEach).Prepend(LargeRuns).Index();
        foreach (var batch in sizes.Chunk(100))
        {
            store.Write(database =>
            {
                foreach (var (number, seeds) in batch)
                {
                    var experiment = Read(FileOf(number, seeds));

                    // A ready study's length, which is mostly its claims.
                    var source = FileOf(number, seeds) + new string('#', 1500);
                    var record = new ExperimentRecord { Id = $"{number}", Name = experiment.Name, Market = "competition", Source = source, Tags = ["pricing"], CreatedUtc = DateTime.UtcNow };
                    record.RunsByState[(int)RunState.Finished] = seeds;
                    database.Experiments().Insert(record);
                    foreach (var (index, planned) in experiment.Runs.Index())
                    {
                        var run = ExperimentLauncher.NewRun(record.Id, index, planned, experiment.SpecOf(planned, null));
                        run.State = RunState.Finished;
                        database.Runs().Insert(run);

                        // Nothing reads the other results, and writing them takes minutes of synced writes.
                        if (number == 0)
                        {
                            DataFolder.WriteWhole(store.Folder.ResultOf(run.Id), file => ResultFile.Write(file, RunResult.FromBytes(result)));
                        }
                    }
                }
            });
        }

        return "0";
    }
}
