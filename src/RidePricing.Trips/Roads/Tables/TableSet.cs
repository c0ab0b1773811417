using RidePricing.Core;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Roads.Tables;

/// <summary>The tables of one network, gathered from its files and told apart by their headers.</summary>
internal sealed class TableSet(RoadProgress progress)
{
    /// <summary>Where FleetPy names the coordinate system.</summary>
    public const string CrsFile = "crs.info";

    private const string Wanted = "Nodes need the columns id, x and y (or lon and lat), and edges the columns from and to.";

    private readonly List<RoadTable> _tables = [];
    private readonly List<InputException> _passedOver = [];
    private (string Text, string Source)? _crs;

    public IEnumerable<RoadTable> Nodes => _tables.Where(table => table.Columns.AreNodes);

    public IEnumerable<RoadTable> Edges => _tables.Where(table => table.Columns.AreEdges);

    /// <summary>The coordinate system that a file states, if one does.</summary>
    public CoordinateSystem? StatedSystem() => _crs is var (text, source) ? CoordinateSystem.Parse(text, source) : null;

    /// <summary>Adds a table, or those of an archive or workbook. Returns false for a file that only names a coordinate system.</summary>
    /// <exception cref="InputException">The file holds nothing of a network.</exception>
    public bool Add(TripSource source)
    {
        // Road tables can be too narrow to show their separator by its count, so the header decides.
        Lazy<IReadOnlyList<Table>>[] readings =
            [.. Enum.GetValues<Separator>().Select(separator => new Lazy<IReadOnlyList<Table>>(() =>
                TableFormats.Find(source, new() { Separator = separator }, progress.Cancellation)))];
        var before = _tables.Count;
        List<InputException> faults = [];
        for (var part = 0; part < readings[0].Value.Count; part++)
        {
            if (AddPart(readings.Select(reading => reading.Value[part])) is { } fault)
            {
                faults.Add(fault);
            }
        }

        if (_tables.Count == before && faults.Count > 0)
        {
            throw faults.Find(fault => fault is LackingColumn) ?? faults[0];
        }

        _passedOver.AddRange(faults);
        return _tables.Count > before;
    }

    public bool AddGraph(TripSource source)
    {
        progress.Begin($"Checking {source.Name}");
        var graph = GraphMl.Open(source, progress);
        _tables.AddRange(graph.Nodes, graph.Edges);
        _crs = graph.Crs is { } crs ? (crs, source.Name) : _crs;
        return true;
    }

    /// <summary>Remembers why a file in a folder was not read, in case it is missed.</summary>
    public void PassOver(InputException fault) => _passedOver.Add(fault);

    public void RequireBoth(string source)
    {
        if (Nodes.Any() && Edges.Any())
        {
            return;
        }

        throw _passedOver.Find(fault => fault is LackingColumn) ?? new InputException(
            Nodes.Any() ? "There are nodes but no edges. Add their table, with the columns from and to."
            : Edges.Any() ? "There are edges but no nodes. Add their table, with the columns id, x and y (or lon and lat)."
            : $"There is no road file. {RoadFormats.Advice}",
            source);
    }

    /// <summary>Adds one table, given as each separator reads it. Returns the fault if it is no part of a network.</summary>
    private InputException? AddPart(IEnumerable<Table> readings)
    {
        var (name, header) = ("", new SampleRow(1, []));
        foreach (var table in readings)
        {
            name = table.Name;
            if (table.Bytes == 0)
            {
                break;
            }

            var sample = SampleRow.Take(table);
            var isCrsFile = name.EndsWith(CrsFile, StringComparison.Ordinal);
            if (sample is [{ Fields: [var text] }] && (isCrsFile || text.StartsWith("EPSG:", StringComparison.OrdinalIgnoreCase)))
            {
                _crs ??= (text, name);
                return null;
            }

            if (RoadTable.Recognise(table, sample) is { } found)
            {
                _tables.Add(found);
                return null;
            }

            header = sample.Count > 0 && sample[0].Fields.Length > header.Fields.Length ? sample[0] : header;
        }

        var names = Wording.Shorten(string.Join(", ", header.Fields), 120);
        var isText = header.Fields.Length > 1 && !header.Fields.Any(field => field.Any(char.IsControl));
        return !isText ? new InputException($"This is not a road file. {RoadFormats.Advice}", name)
            : new RoadColumns(header.Fields).Lack is { } lack ? new LackingColumn(new("", $"{lack} The header has: {names}.", (int)header.Line), name)
            : new InputException($"This is no table of nodes or edges. {Wanted} The header has: {names}.", name);
    }

    private sealed class LackingColumn(Problem problem, string source) : InputException([problem], source);
}
