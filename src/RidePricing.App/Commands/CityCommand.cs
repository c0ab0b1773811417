using System.CommandLine;
using System.Text.Json;
using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing city</c>. An instance holds the arguments from which one subcommand fits its model.</summary>
internal sealed class CityCommand
{
    private const int RowsPerWrite = 4096;
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    private readonly Argument<string[]> _files = new("TRIPS") { Description = "Trip files, read as one data set", Arity = ArgumentArity.OneOrMore };
    private readonly TripOptions _trips = new(isBesideRoads: true);
    private readonly RoadOptions _roads = new();
    private readonly SelectionOptions _selection = new();

    private CityCommand(Command command)
    {
        command.Arguments.Add(_files);
        _roads.AddTo(command);
        _trips.AddTo(command);
        _selection.AddTo(command);
    }

    public static Command Create() => new("city", "Learn a city's travel times and fares from its trips") { Inspect(), Predict() };

    private static Command Inspect()
    {
        var json = new Option<bool>("--json") { Description = "Print the report as JSON" };
        var command = new Command("inspect", "Fit the city, and report its errors on held-out trips") { json };
        var city = new CityCommand(command);
        command.SetAction(parsed =>
        {
            var trips = city.Read(parsed);
            var report = Fit(trips, "Scoring held-out trips", model => CityReport.Of(model, trips));
            parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(json) ? JsonSerializer.Serialize(report, Json) : report.ToText());
        });
        return command;
    }

    private static Command Predict()
    {
        var file = new Option<string>("--for") { Description = "The trips to predict: a start time and both ends each", HelpName = "FILE", Required = true };
        var command = new Command("predict", "Fit the city, and print the duration, distance and fare of other trips as CSV") { file };
        var city = new CityCommand(command);
        command.SetAction(parsed =>
        {
            // Read first, so that a fault in this file does not wait for the fit.
            var planned = city._trips.ReadPlanned(parsed, parsed.GetRequiredValue(file));
            var (model, predictions) = Fit(city.Read(parsed), "Predicting", model => (model, planned.Rows.Select(row => model.Predict(row.Trip)).ToArray()));
            var output = parsed.InvocationConfiguration.Output;
            output.WriteLine("line,durationSeconds,distanceKm,fare");
            foreach (var rows in planned.Rows.Zip(predictions, (row, prediction) => Row(row.Line, prediction)).Chunk(RowsPerWrite))
            {
                output.WriteLine(string.Join(output.NewLine, rows));
            }

            string[] notes = [.. planned.Notes, .. OffNetwork(planned.Rows, model), .. model.Warnings.Select(warning => warning.Text)];
            Array.ForEach(notes, parsed.InvocationConfiguration.Error.WriteLine);
        });
        return command;
    }

    private static string Row(long line, Prediction trip) => $"{line},{trip.DurationSeconds:0.#},{trip.DistanceKm:0.###},{trip.Fare:0.####}";

    private static string[] OffNetwork(IEnumerable<(long Line, Trip Trip)> rows, CityModel model) =>
        rows.Where(row => !model.Reaches(row.Trip)).Select(row => row.Line).ToList() is [var first, ..] lines
            ? [$"Took a straight line at the hour's speed for {Wording.Count(lines.Count, "trip")}, first on line {first}: an end lies off the network."]
            : [];

    private static T Fit<T>(TripSet trips, string lastStep, Func<CityModel, T> use)
    {
        var progress = new Steps();
        return ProgressDisplay.While(
            () =>
            {
                var model = CityModel.Of(trips, TravelTimes.Fitted, progress, CancellationToken.None);
                progress.Report(lastStep);
                return use(model);
            },
            () => (progress.Latest, Math.Max(0, progress.Begun - 1.0) / (CityModel.Steps + 1)));
    }

    private TripSet Read(ParseResult parsed)
    {
        var (selection, roads) = (_selection.Read(parsed), _roads.Import(parsed));
        var imported = _trips.ImportAndWarn(parsed, parsed.GetRequiredValue(_files)).Trips;
        var trips = selection.OrDefault(imported).ApplyInPlace(imported);
        if (roads is not null)
        {
            RoadCoverage.Check(trips, roads);
        }

        return trips.WithRoads(roads);
    }

    private sealed class Steps : IProgress<string>
    {
        public string Latest { get; private set; } = "Fitting the city";

        public int Begun { get; private set; }

        public void Report(string value) => (Latest, Begun) = (value, Begun + 1);
    }
}
