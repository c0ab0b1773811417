using System.Diagnostics;
using RidePricing.Experiments;
using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Running;

namespace RidePricing.Benchmarks;

/// <summary>
/// The estimates against what the ready studies take, each in a process of its own. To stay short it plays one seed, and of a sweep
/// each policy's last cell. <c>COST_STUDIES</c> keeps to the studies whose name holds one of its words.
/// </summary>
internal sealed class CostBenchmark : Subject
{
    private const string OneStudy = "COST_STUDY";
    private const double Factor = 3;

    public override IEnumerable<Figure> Measure()
    {
        var studies = StudyLibrary.All.Select(study => (Name: study.Id, Study: study))
            .Concat(StudyLibrary.All.Where(study => study.Published is not null).Select(study => (Name: $"{study.Id}:published", Study: study.Published!)))
            .ToDictionary();
        if (Environment.GetEnvironmentVariable(OneStudy) is { } only)
        {
            return Compare(only, studies[only].Experiment);
        }

        var wanted = Environment.GetEnvironmentVariable("COST_STUDIES")?.Split(' ') ?? [""];
        foreach (var name in studies.Keys.Where(name => wanted.Any(word => name.Contains(word, StringComparison.Ordinal))))
        {
            var host = Environment.ProcessPath!;
            var arguments = Environment.GetCommandLineArgs().Skip(Path.GetFileNameWithoutExtension(host) == "dotnet" ? 0 : 1);
            using var child = Process.Start(new ProcessStartInfo(host, arguments) { Environment = { [OneStudy] = name } })!;
            child.WaitForExit();
            if (child.ExitCode != 0)
            {
                throw new InvalidOperationException($"{name} failed.");
            }
        }

        return [];
    }

    private static IEnumerable<Figure> Compare(string name, Experiment experiment)
    {
        List<CellRuns> cells =
        [
            .. experiment.Runs.Where(run => run.Seed == experiment.Seeds[0]).GroupBy(run => run.Cell.Policy)
                .Select(policy => new CellRuns(policy.Key, experiment.SpecOf(policy.Last(), null), 1)),
        ];
        cells.ForEach(cell => new RunExecution(cell.Spec, null).Run());
        var (seconds, megabytes) = (Environment.CpuUsage.TotalTime.TotalSeconds, PeakMegabytes);
        var cost = new ExperimentCost(cells, null);
        var (time, memory) = (cost.Seconds / seconds, cost.Megabytes / megabytes);
        var isMet = new[] { time, memory }.All(ratio => ratio is >= 1 / Factor and <= Factor);
        yield return new($"`{name}`, {seconds:0.0} s and {megabytes:0} MB", $"estimates of {time:0.00} × and {memory:0.00} ×", $"within {Factor} ×", isMet ? "met" : "missed");
    }
}
