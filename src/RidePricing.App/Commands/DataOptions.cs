using System.CommandLine;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;
using RidePricing.Markets;
using RidePricing.Trips.Roads;

namespace RidePricing.App.Commands;

/// <summary>The flags that give an experiment its trips and roads.</summary>
internal sealed class DataOptions
{
    private readonly Option<string[]> _trips = new("--trips") { Description = "Draw demand from a trip file or folder; repeat it to join several", HelpName = "FILE" };
    private readonly TripOptions _tripOptions = new(isBesideRoads: true);
    private readonly RoadOptions _roadOptions = new();
    private readonly SelectionOptions _selectionOptions = new();

    public void AddTo(Command command)
    {
        command.Options.Add(_trips);
        _tripOptions.AddTo(command);
        _selectionOptions.AddTo(command);
        _roadOptions.AddTo(command);
    }

    /// <summary>The trips with their roads, and what a bundle calls them.</summary>
    public (TripSet? Trips, TripReference? Reference) Load(ParseResult parsed, Experiment experiment, string? file)
    {
        var paths = parsed.GetValue(_trips) ?? [];
        if (paths.Length == 0 && experiment.Header.Trips is { } named)
        {
            var besideFile = Path.Combine(Path.GetDirectoryName(file) ?? "", named);
            paths = [Path.Exists(besideFile) ? besideFile : named];
        }

        var roads = LoadRoads(parsed, experiment.Market, hasTrips: paths.Length > 0);
        if (paths.Length == 0)
        {
            if (parsed.GetValue<string>("--currency") is not null)
            {
                throw new InputException("--currency names the money of trips, but there are none. Use --trips FILE.");
            }

            if (parsed.GetValue<string>("--crs") is not null)
            {
                throw new InputException("--crs describes trip or road files, but there is no --trips and no --roads.");
            }

            return _selectionOptions.FirstGiven(parsed) is { } flag
                ? throw new InputException($"{flag} chooses among trips, but there are none. Use --trips FILE.")
                : (null, null);
        }

        var selection = _selectionOptions.Read(parsed);
        var imported = _tripOptions.ImportAndWarn(parsed, paths);
        var trips = selection.OrDefault(imported.Trips).ApplyInPlace(imported.Trips, imported.Details);
        Console.Error.WriteLine($"Kept {imported.Report.KeptText()}; {trips.Trips.Length:N0} lie in the study area and days.");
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

    private static string NameOf(IEnumerable<string> paths) =>
        string.Join(", ", paths.Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path))));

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
