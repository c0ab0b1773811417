using RidePricing.Core;
using RidePricing.Trips.Roads.Osm;
using RidePricing.Trips.Roads.Tables;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Roads;

/// <summary>Reads road files into one network. docs/roads.md has the formats and the rules.</summary>
internal static class RoadImporter
{
    /// <param name="paths">Files, or folders whose other files are passed over.</param>
    /// <param name="crs">The coordinate system of tables and GraphML, such as <c>EPSG:32632</c>. It overrides the files' own.</param>
    /// <param name="progress">Hears of each step as it begins.</param>
    /// <param name="cancellation">Stops the import.</param>
    /// <exception cref="InputException">A file or the coordinate system is refused.</exception>
    public static ImportedRoads Import(
        IReadOnlyList<string> paths, string? crs = null, IProgress<string>? progress = null, CancellationToken cancellation = default) =>
        Import(paths, crs, new RoadProgress(progress, null, cancellation));

    /// <summary>Reads uploads, whose names differ from their paths. Nothing beside them is looked at.</summary>
    public static ImportedRoads Import(
        IReadOnlyList<TripSource> uploads, string? crs = null, IProgress<string>? progress = null, CancellationToken cancellation = default)
    {
        List<Given> files = [.. uploads.Select(upload => new Given(upload, IsNamed: true))];
        return Read(files, [.. uploads.Select(upload => upload.Name)], crs, new(progress, null, cancellation));
    }

    public static ImportedRoads Import(IReadOnlyList<string> paths, string? crs, RoadProgress progress)
    {
        var files = paths.SelectMany(path => ReadFaults.Guard(path, () => FilesAt(path)));
        return Read([.. files.DistinctBy(file => Path.GetFullPath(file.Source.Path))], paths, crs, progress);
    }

    private static List<Given> FilesAt(string path)
    {
        if (Directory.Exists(path))
        {
            var files = Directory.EnumerateFiles(path).Where(file => Path.GetFileName(file) is not ['.', ..]).Take(RoadLimits.Files + 1);
            return [.. files.Order(StringComparer.Ordinal).Select(file => new Given(new(file, file), IsNamed: false))];
        }

        var named = File.Exists(path) ? new Given(new(path, path), IsNamed: true) : throw new InputException("There is no such file.", path);
        var beside = Path.Combine(Path.GetDirectoryName(path) ?? "", TableSet.CrsFile);
        return File.Exists(beside) ? [named, new(new(beside, beside), IsNamed: false)] : [named];
    }

    private static ImportedRoads Read(List<Given> files, IReadOnlyList<string> names, string? crs, RoadProgress progress)
    {
        var draft = new RoadDraft(names.Count == 0 ? "Roads" : string.Join(", ", names.Take(3)) + (names.Count > 3 ? " and others" : ""));
        if (files.Count is 0 or > RoadLimits.Files)
        {
            throw new InputException(files.Count == 0 ? "There is no road file." : $"There are more files than the limit of {RoadLimits.Files}.", draft.Source);
        }

        var system = string.IsNullOrWhiteSpace(crs) ? null : CoordinateSystem.Parse(crs, "--crs");
        var tables = new TableSet(progress);
        var roads = Sort(files, tables, progress);
        if (roads.Sum(file => new FileInfo(file.Source.Path).Length) > RoadLimits.FileBytes)
        {
            throw TooLarge(draft.Source);
        }

        var format = roads.Count > 0 ? roads[0].Format : RoadFormat.Tables;
        if (roads.Find(file => IsOsm(file.Format) ? !IsOsm(format) : file.Format != format) is { Source: { } other })
        {
            throw new InputException($"This has another format than {roads[0].Source.Name}. Give the files of one network, in one format.", other.Name);
        }

        if (IsOsm(format))
        {
            OsmStreets.Read([.. roads.Select(file => Open(file.Source, file.Format))], draft, progress);
            if (system is { IsDegrees: false })
            {
                draft.Note($"OpenStreetMap is always in degrees, so {system.Name} was not used.");
            }
        }
        else
        {
            TableStreets.Read(tables, system, draft, progress);
        }

        progress.Begin("Joining the streets");
        return draft.Finish(Wording.Kebab(format));

        OsmFile Open(TripSource source, RoadFormat kind) => kind == RoadFormat.OsmPbf ? new OsmPbf(source, progress) : new OsmXml(source, progress);
    }

    /// <summary>Returns the files that hold roads, and adds their tables to the set.</summary>
    private static List<(TripSource Source, RoadFormat Format)> Sort(List<Given> files, TableSet tables, RoadProgress progress)
    {
        List<(TripSource, RoadFormat)> roads = [];
        foreach (var (source, isNamed) in files)
        {
            RoadFormat? format = null;
            try
            {
                format = ReadFaults.Guard(source.Name, () => RoadFormats.Of(source, progress));
                if ((isNamed || format != RoadFormat.Tables) && new FileInfo(source.Path).Length > RoadLimits.FileBytes)
                {
                    throw TooLarge(source.Name);
                }

                if (IsOsm(format.Value) || ReadFaults.Guard(source.Name, () => format == RoadFormat.Graphml ? tables.AddGraph(source) : tables.Add(source)))
                {
                    roads.Add((source, format.Value));
                }
            }
            catch (InputException fault) when (!isNamed && format is null or RoadFormat.Tables)
            {
                tables.PassOver(fault);
            }
        }

        return roads;
    }

    private static bool IsOsm(RoadFormat format) => format is RoadFormat.OsmPbf or RoadFormat.OsmXml;

    private static InputException TooLarge(string source) =>
        new($"The roads pass the limit of {RoadLimits.FileBytes >> 30} GB. Cut the map down to the city first.", source);

    /// <summary>A file to look at. One that the user did not name need not hold roads.</summary>
    private sealed record Given(TripSource Source, bool IsNamed);
}
