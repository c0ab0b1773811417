using System.CommandLine;
using System.Text.Json;
using RidePricing.Trips;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing trips</c>.</summary>
internal static class TripsCommand
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static Command Create()
    {
        var files = new Argument<string[]>("FILE") { Description = "Trip files or folders, read as one data set", Arity = ArgumentArity.OneOrMore };
        var json = new Option<bool>("--json") { Description = "Print the report as JSON" };
        var inspect = new Command("inspect", "Read trip files and report what became of every row") { files, json };
        var options = new TripOptions();
        options.AddTo(inspect);
        inspect.SetAction(parsed =>
        {
            var report = options.Import(parsed, parsed.GetRequiredValue(files)).Report;
            parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(json)
                ? JsonSerializer.Serialize(report, Json)
                : TripReportText.Write(report, options.WarningsOf(report)));
        });
        var template = new Command("template", "Print a small trip file to fill with your own trips");
        template.SetAction(parsed => parsed.InvocationConfiguration.Output.Write(TripTemplate.Text));
        return new Command("trips", "Work with trip files") { inspect, template };
    }
}
