using System.CommandLine;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.App.Commands;

/// <summary>The flags that name road files and say how to read them.</summary>
internal sealed class RoadOptions
{
    private readonly Option<string[]> _roads = new("--roads")
    {
        Description = "The city's streets: OpenStreetMap, GraphML, or a table each of nodes and edges, or their folder",
        HelpName = "FILE",
    };

    private readonly Option<string> _crs = Crs();

    public static Option<string> Crs() => new("--crs") { Description = "The coordinate system of files that are not in degrees", HelpName = "EPSG:N" };

    /// <summary>Imports road files, and shows progress.</summary>
    public static ImportedRoads Import(IReadOnlyList<string> paths, string? crs)
    {
        var status = new Status();
        return ProgressDisplay.While(() => RoadImporter.Import(paths, crs, new RoadProgress(status, status, default)), () => (status.Step, status.Share));
    }

    public void AddTo(Command command)
    {
        command.Options.Add(_roads);
        command.Options.Add(_crs);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_roads) is [_, ..];

    /// <summary>The network that the flags name, or null if they name none. Notes on it go to standard error.</summary>
    /// <exception cref="InputException">A flag or a file is refused.</exception>
    public RoadNetwork? Import(ParseResult parsed)
    {
        if (!IsGiven(parsed))
        {
            return null;
        }

        var roads = Import(parsed.GetRequiredValue(_roads), parsed.GetValue(_crs));
        foreach (var note in roads.Report.Notes)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"Roads: {note}");
        }

        return roads.Network;
    }

    private sealed class Status : IProgress<string>, IProgress<double>
    {
        public string Step { get; private set; } = "Reading roads";

        public double Share { get; private set; }

        // The bar reads brackets as markup, and the step holds a file's name.
        public void Report(string value) => Step = Wording.Shorten(value, 70).Replace('[', '(').Replace(']', ')');

        public void Report(double value) => Share = value;
    }
}
