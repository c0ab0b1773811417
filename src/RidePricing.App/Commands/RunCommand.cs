using System.CommandLine;
using RidePricing.App.Portal.Export;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.Store;
using RidePricing.Learning;
using RidePricing.Markets;
using RidePricing.Trips.Roads;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing run</c>: one experiment from start to end, with no server and no database.</summary>
internal sealed class RunCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "An experiment file, or a ready study such as competition/quick-start" };
    private readonly Option<string[]> _set = new("--set") { Description = "Change a value of the file; may be repeated", HelpName = "PATH=VALUE" };
    private readonly Option<bool> _published = new("--published") { Description = "Run the papers' own learners, as the file's key published says" };
    private readonly Option<string[]> _trips = new("--trips") { Description = "Draw demand from a trip file; repeat it to join several", HelpName = "FILE" };
    private readonly Option<bool> _json = new("--json") { Description = "Print the results as JSON" };
    private readonly Option<string> _out = new("--out") { Description = "Also write the tables, charts, report and bundle to this folder", HelpName = "DIR" };
    private readonly Option<string> _rides = new("--rides") { Description = "Also write each ride of one episode per cell to this CSV file", HelpName = "FILE" };
    private readonly Option<int> _jobs = SharedOptions.Jobs();
    private readonly TripOptions _tripOptions = new();
    private readonly RoadOptions _roadOptions = new();
    private readonly SelectionOptions _selectionOptions = new();

    public static Command Create()
    {
        var run = new RunCommand();
        var command = new Command("run", "Run an experiment and print its results") { run._file, run._set, run._trips, run._json, run._out, run._rides, run._jobs };
        command.Add(run._published);
        run._tripOptions.AddTo(command);
        run._selectionOptions.AddTo(command);
        run._roadOptions.AddTo(command);
        command.SetAction(run.Execute);
        return command;
    }

    private int Execute(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(_file);
        var text = !File.Exists(file) && StudyLibrary.Find(file) is { } study ? study.Text : ExperimentText.ReadFile(file);
        text = parsed.GetValue(_published) ? AsPublished.TextOf(YamlText.Parse(text, file), file, MarketCatalog.BuiltIn) : text;
        var document = (parsed.GetValue(_set) ?? []).Aggregate(YamlText.Parse(text, file), (changed, assignment) => Overrides.Apply(changed, assignment, MarketCatalog.BuiltIn));
        var experiment = ExperimentReader.Read(document, file, MarketCatalog.BuiltIn);
        var folder = parsed.GetValue(_out) is { } path ? ExportFolder.Check(path) : null;
        var rides = parsed.GetValue(_rides) is { } ridesPath ? new RideExport(experiment, ridesPath) : null;
        var (trips, reference) = LoadData(parsed, experiment, file);
        experiment = experiment.On(trips, file);

        var ended = new BatchBundle(experiment, parsed.GetValue(_set) is [_, ..] ? YamlText.Write(document) : text, reference);
        var batch = new Batch(experiment, trips, TorchRuntime.ChooseDevice(experiment.Header.Device == RunDevice.Gpu ? "cuda" : "cpu"))
        {
            OnEnded = (folder is null ? null : (Action<EndedRun>)ended.Add) + (rides is null ? null : (Action<EndedRun>)rides.Add),
            RoadsName = reference?.Roads?.Name ?? "",
            Currency = reference?.Currency,
        };
        var runs = experiment.Runs.Count;
        var results = ProgressDisplay.While(
            () => batch.Run(parsed.GetValue(_jobs)),
            () => (batch.Stage ?? $"{batch.Ended} of {Wording.Count(runs, "run")}", batch.Progress));
        Console.Out.WriteLine(parsed.GetValue(_json) ? ResultsDocument.Of(results).ToJson() : ResultsTable.Render(results));
        foreach (var failure in results.Failures)
        {
            Console.Error.WriteLine($"{failure.Cell}, seed {failure.Seed} failed: {failure.Cause}");
        }

        rides?.Write(experiment, trips);
        if (folder is not null)
        {
            folder.Write(new(results, ended.ToBundle(trips)));
            Console.Error.WriteLine($"Wrote the results to {folder.Root}. Start with report.html.");
        }

        return results.Failures.Count == 0 ? ExitCode.Done : ExitCode.RunFailed;
    }

    private static string NameOf(IEnumerable<string> paths) =>
        string.Join(", ", paths.Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path))));

    /// <summary>The trips with their roads, and what a bundle calls them.</summary>
    private (TripSet? Trips, TripReference? Reference) LoadData(ParseResult parsed, Experiment experiment, string file)
    {
        var paths = parsed.GetValue(_trips) ?? [];
        if (paths.Length == 0 && experiment.Header.Trips is { } named)
        {
            var besideFile = Path.Combine(Path.GetDirectoryName(file) ?? "", named);
            paths = [File.Exists(besideFile) ? besideFile : named];
        }

        var roads = LoadRoads(parsed, experiment.Market, hasTrips: paths.Length > 0);
        if (paths.Length == 0)
        {
            if (parsed.GetValue<string>("--currency") is not null)
            {
                throw new InputException("--currency names the money of trips, but there are none. Use --trips FILE.");
            }

            return _selectionOptions.FirstGiven(parsed) is { } flag
                ? throw new InputException($"{flag} chooses among trips, but there are none. Use --trips FILE.")
                : (null, null);
        }

        var selection = _selectionOptions.Read(parsed);
        var imported = _tripOptions.Import(parsed, paths);
        var trips = selection.OrDefault(imported.Trips).ApplyInPlace(imported.Trips);
        Console.Error.WriteLine($"Kept {imported.Report.Kept:N0} of {Wording.Count(imported.Report.Rows, "row")}; {trips.Trips.Length:N0} lie in the study area and days.");
        var reference = new TripReference { Name = NameOf(paths), Hash = trips.Hash, Currency = _tripOptions.CurrencyOf(parsed, imported.Report) };
        if (roads is not null)
        {
            RoadCoverage.Check(trips, roads);
            var share = RoadCoverage.Share(trips, roads);
            Console.Error.WriteLine($"The roads have {Wording.Count(roads.Nodes.Length, "node")}, and cover {share:P1} of those trips.");
            reference.Roads = RoadReference.To(roads, NameOf(parsed.GetRequiredValue<string[]>("--roads")));
        }

        return (trips.WithRoads(roads), reference);
    }

    /// <summary>Roads that would go unused are refused before any file is read.</summary>
    private RoadNetwork? LoadRoads(ParseResult parsed, Market market, bool hasTrips)
    {
        if (_roadOptions.IsGiven(parsed) && !market.UsesRoads)
        {
            var driving = MarketCatalog.BuiltIn.Markets.Where(other => other.UsesRoads).Select(other => $" or use the market {Wording.Quote(other.Name)}");
            throw new InputException($"The market {Wording.Quote(market.Name)} does not drive on roads. Leave out --roads{driving.FirstOrDefault()}.");
        }

        return _roadOptions.IsGiven(parsed) && !hasTrips
            ? throw new InputException("--roads needs the trips of the same city, but there are none. Use --trips FILE.")
            : _roadOptions.Import(parsed);
    }
}
