using System.CommandLine;
using System.Text.Json;
using RidePricing.Core;
using RidePricing.Trips.Roads;

namespace RidePricing.App.Commands;

/// <summary><c>ridepricing roads</c>.</summary>
internal static class RoadsCommand
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static Command Create()
    {
        var files = new Argument<string[]>("FILE") { Description = "Road files, or their folder, read as one network", Arity = ArgumentArity.OneOrMore };
        var crs = RoadOptions.Crs();
        var json = new Option<bool>("--json") { Description = "Print the report as JSON" };
        var inspect = new Command("inspect", "Read road files and report what was kept and dropped") { files, crs, json };
        inspect.SetAction(parsed =>
        {
            var report = RoadOptions.Import(parsed.GetRequiredValue(files), parsed.GetValue(crs)).Report;
            parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(json) ? JsonSerializer.Serialize(report, Json) : Text(report));
        });
        return new Command("roads", "Work with road files") { inspect };
    }

    private static string Text(RoadReport report)
    {
        var area = report.Area;
        List<string> lines =
        [
            $"Kept {Wording.Count(report.Nodes, "node")} and {Wording.Count(report.Edges, "edge")}, of which {report.OneWayShare:0 %} are one-way.",
            $"They are {report.Km:N1} km long, counting each direction.",
            $"They lie from latitude {area.South:0.000} to {area.North:0.000}, and from longitude {area.West:0.000} to {area.East:0.000}.",
        ];
        var dropped = report.Dropped.Select(reason => $"  {reason.Value,10:N0}  {RoadDrops.Explain(reason.Key)}");
        lines.AddRange(report.Dropped.Count > 0 ? ["", "Dropped", .. dropped] : []);
        lines.AddRange(report.Notes.Count > 0 ? ["", .. report.Notes] : []);
        lines.AddRange(report.Credit.Length > 0 ? ["", $"Map data {report.Credit}"] : []);
        return string.Join(Environment.NewLine, lines);
    }
}
