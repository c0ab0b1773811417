using System.CommandLine;
using RidePricing.App.Portal.Export;
using RidePricing.Core;
using RidePricing.Experiments;
using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Learning;
using RidePricing.Markets;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing run</c>: one experiment from start to end, with no server and no database.</summary>
internal sealed class RunCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "An experiment file, or a ready study such as competition/quick-start" };
    private readonly Option<string[]> _set = new("--set") { Description = "Change a value of the file; may be repeated", HelpName = "PATH=VALUE" };
    private readonly Option<bool> _published = new("--published") { Description = "Run the papers' own learners, as the file's key published says" };
    private readonly Option<bool> _json = new("--json") { Description = "Print the results as JSON" };
    private readonly Option<string> _out = new("--out") { Description = "Also write the tables, charts, report and bundle to this folder", HelpName = "DIR" };
    private readonly Option<string> _rides = new("--rides") { Description = "Also write each ride of one episode per cell to this CSV file", HelpName = "FILE" };
    private readonly Option<int> _jobs = SharedOptions.Jobs();
    private readonly Option<int> _runMemory =
        SharedOptions.Whole("--run-memory", "Refuse a run that is estimated at more megabytes; 0 for all the machine's", 0, 100_000_000, 0);
    private readonly DataOptions _data = new();

    public static Command Create()
    {
        var run = new RunCommand();
        var command = new Command("run", "Run an experiment and print its results") { run._file, run._set, run._json, run._out, run._rides, run._jobs };
        command.Add(run._published);
        command.Add(run._runMemory);
        run._data.AddTo(command);
        command.SetAction(run.Execute);
        return command;
    }

    private int Execute(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(_file);
        var text = StudyLibrary.TextOrFile(file);
        text = parsed.GetValue(_published) ? AsPublished.TextOf(YamlText.Parse(text, file), file, MarketCatalog.BuiltIn) : text;
        var document = (parsed.GetValue(_set) ?? []).Aggregate(YamlText.Parse(text, file), (changed, assignment) => Overrides.Apply(changed, assignment, MarketCatalog.BuiltIn));
        var experiment = ExperimentReader.Read(document, file, MarketCatalog.BuiltIn);
        var folder = parsed.GetValue(_out) is { } path ? ExportFolder.Check(path) : null;
        var rides = parsed.GetValue(_rides) is { } ridesPath ? new RideExport(experiment, ridesPath) : null;
        var (trips, reference) = _data.Load(parsed, experiment, file);
        experiment = experiment.On(trips, file);
        var megabytes = parsed.GetValue(_runMemory) is > 0 and var given ? given : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e6;
        Announce(ExperimentCost.Of(experiment, trips).Within(new(megabytes, Hours: null), file), parsed.GetValue(_jobs));

        var ended = new BatchBundle(experiment, parsed.GetValue(_set) is [_, ..] ? YamlText.Write(document) : text, reference);
        var batch = new Batch(experiment, trips, TorchRuntime.ChooseDevice(experiment.Header.Device == RunDevice.Gpu ? "cuda" : "cpu"))
        {
            OnEnded = (folder is null ? null : (Action<EndedRun>)ended.Add) + (rides is null ? null : (Action<EndedRun>)rides.Add),
            RoadsName = reference?.Roads?.Name ?? "",
            Currency = reference?.Currency,
        };
        var runs = experiment.Runs.Count;
        using var interruption = new Interruption();
        var results = ProgressDisplay.While(
            () => RunUntilStopped(batch, parsed.GetValue(_jobs), interruption.Token),
            () => (batch.Stage ?? $"{batch.Ended} of {Wording.Count(runs, "run")}", batch.Progress));
        Console.Out.WriteLine(parsed.GetValue(_json) ? ResultsDocument.Of(results).ToJson() : ResultsTable.Render(results));
        foreach (var failure in results.Failures)
        {
            Console.Error.WriteLine($"{failure.Cell}, seed {failure.Seed} failed: {failure.Cause}");
        }

        var isWhole = batch.Ended == runs;
        if (isWhole)
        {
            rides?.Write(experiment, trips);
        }
        else
        {
            var unwritten = rides is null ? "" : " No rides were written.";
            Console.Error.WriteLine($"Stopped after {batch.Ended} of {Wording.Count(runs, "run")}. The results hold only those.{unwritten}");
        }

        if (folder is not null)
        {
            folder.Write(new(results, ended.ToBundle(trips)));
            Console.Error.WriteLine($"Wrote the results to {folder.Root}. Start with report.html.");
        }

        return !isWhole ? ExitCode.Interrupted : results.Failures.Count == 0 ? ExitCode.Done : ExitCode.RunFailed;
    }

    private static void Announce(ExperimentCost cost, int jobs)
    {
        const int WorthSaying = 60;
        if (cost.SecondsOn(jobs) >= WorthSaying)
        {
            Console.Error.WriteLine($"Expect about {CostText.Time(cost.SecondsOn(jobs))}, and {CostText.Memory(cost.Megabytes)} a run. "
                + "Ctrl+C keeps the runs that have finished.");
        }

        foreach (var warning in cost.Warnings)
        {
            Console.Error.WriteLine($"{warning.Code}: {warning.Text}");
        }
    }

    private static ExperimentResults RunUntilStopped(Batch batch, int jobs, CancellationToken stop)
    {
        try
        {
            return batch.Run(jobs, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return batch.Results();
        }
    }
}
