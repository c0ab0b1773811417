using System.CommandLine;
using RidePricing.App.Portal.Export;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Store;
using RidePricing.Learning;
using RidePricing.Markets;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing run</c>: one experiment from start to end, with no server and no database.</summary>
internal sealed class RunCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "An experiment file, or a ready study such as competition/quick-start" };
    private readonly Option<string[]> _set = new("--set") { Description = "Change a value of the file; may be repeated", HelpName = "PATH=VALUE" };
    private readonly Option<string[]> _trips = new("--trips") { Description = "Draw demand from a trip file; repeat it to join several", HelpName = "FILE" };
    private readonly Option<bool> _json = new("--json") { Description = "Print the results as JSON" };
    private readonly Option<string> _out = new("--out") { Description = "Also write the tables, charts, report and bundle to this folder", HelpName = "DIR" };
    private readonly Option<int> _jobs = SharedOptions.Jobs();
    private readonly TripOptions _tripOptions = new();
    private readonly SelectionOptions _selectionOptions = new();

    public static Command Create()
    {
        var run = new RunCommand();
        var command = new Command("run", "Run an experiment and print its results") { run._file, run._set, run._trips, run._json, run._out, run._jobs };
        run._tripOptions.AddTo(command);
        run._selectionOptions.AddTo(command);
        command.SetAction(run.Execute);
        return command;
    }

    private int Execute(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(_file);
        var text = !File.Exists(file) && StudyLibrary.Find(file) is { } study ? study.Text : ExperimentText.ReadFile(file);
        var document = (parsed.GetValue(_set) ?? []).Aggregate(YamlText.Parse(text, file), (changed, assignment) => Overrides.Apply(changed, assignment, MarketCatalog.BuiltIn));
        var experiment = ExperimentReader.Read(document, file, MarketCatalog.BuiltIn);
        var folder = parsed.GetValue(_out) is { } path ? ExportFolder.Check(path) : null;
        var (trips, tripsName) = LoadTrips(parsed, experiment, file);
        experiment.CheckTrips(trips, file);

        var ended = new BatchBundle(experiment, parsed.GetValue(_set) is [_, ..] ? YamlText.Write(document) : text, trips is null ? null : new TripReference { Name = tripsName, Hash = trips.Hash });
        var batch = new Batch(experiment, trips, TorchRuntime.ChooseDevice(experiment.Header.Device == RunDevice.Gpu ? "cuda" : "cpu")) { OnEnded = folder is null ? null : ended.Add };
        var runs = experiment.Runs.Count;
        var results = ProgressDisplay.While(() => batch.Run(parsed.GetValue(_jobs)), () => ($"{batch.Ended} of {Wording.Count(runs, "run")}", batch.Progress));
        Console.Out.WriteLine(parsed.GetValue(_json) ? ResultsDocument.Of(results).ToJson() : ResultsTable.Render(results));
        foreach (var failure in results.Failures)
        {
            Console.Error.WriteLine($"{failure.Cell}, seed {failure.Seed} failed: {failure.Cause}");
        }

        if (folder is not null)
        {
            folder.Write(new(results, ended.ToBundle()));
            Console.Error.WriteLine($"Wrote the results to {folder.Root}. Start with report.html.");
        }

        return results.Failures.Count == 0 ? ExitCode.Done : ExitCode.RunFailed;
    }

    private (TripSet? Trips, string Name) LoadTrips(ParseResult parsed, Experiment experiment, string file)
    {
        var paths = parsed.GetValue(_trips) ?? [];
        if (paths.Length == 0 && experiment.Header.Trips is { } named)
        {
            var besideFile = Path.Combine(Path.GetDirectoryName(file) ?? "", named);
            paths = [File.Exists(besideFile) ? besideFile : named];
        }

        if (paths.Length == 0)
        {
            return _selectionOptions.FirstGiven(parsed) is { } flag ? throw new InputException($"{flag} chooses among trips, but there are none. Use --trips FILE.") : (null, "");
        }

        var selection = _selectionOptions.Read(parsed);
        var imported = _tripOptions.Import(parsed, paths);
        var trips = selection.OrDefault(imported.Trips).ApplyInPlace(imported.Trips);
        Console.Error.WriteLine($"Kept {imported.Report.Kept:N0} of {Wording.Count(imported.Report.Rows, "row")}; {trips.Trips.Length:N0} lie in the study area and days.");
        return (trips, string.Join(", ", paths.Select(Path.GetFileName)));
    }
}
