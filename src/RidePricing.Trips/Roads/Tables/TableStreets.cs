using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Roads.Tables;

/// <summary>Builds a network from tables of nodes and edges. Their author chose the nodes, so none is contracted.</summary>
internal static class TableStreets
{
    public static void Read(TableSet tables, CoordinateSystem? given, RoadDraft draft, RoadProgress progress)
    {
        tables.RequireBoth(draft.Source);
        var system = given ?? tables.StatedSystem() ?? CoordinateSystem.Degrees;
        draft.Credit = tables.Nodes.Concat(tables.Edges).Any(table => table.Columns.IsFromOpenStreetMap) ? RoadDraft.OpenStreetMapCredit : "";
        Dictionary<string, int> numbers = [];
        foreach (var table in tables.Nodes)
        {
            progress.Begin($"Reading the nodes of {table.Table.Name}");
            ReadNodes(table, system, numbers, draft, progress);
        }

        var edges = new EdgeRows(numbers, system, draft);
        foreach (var table in tables.Edges)
        {
            progress.Begin($"Reading the edges of {table.Table.Name}");
            edges.Read(table, progress);
        }

        edges.AddToDraft();
    }

    private static void ReadNodes(RoadTable table, CoordinateSystem system, Dictionary<string, int> numbers, RoadDraft draft, RoadProgress progress)
    {
        var columns = table.Columns;
        var (xColumn, yColumn) = columns.HasDegrees && (system.IsDegrees || !columns.HasXY) ? (columns.Longitude, columns.Latitude) : (columns.X, columns.Y);
        var fitDegrees = true;
        table.ReadRows(progress, row =>
        {
            var (id, x, y) = (row.Id(columns.Id), row.Number(xColumn), row.Number(yColumn));
            if (double.IsNaN(x) || double.IsNaN(y))
            {
                throw row.Wrong(double.IsNaN(x) ? xColumn : yColumn, "a coordinate");
            }

            fitDegrees &= CoordinateSystem.Degrees.ToPoint(x, y) is not null;
            var place = system.ToPoint(x, y) ?? throw row.Refusal($"Node {Wording.Quote(id)} is at x {x} and y {y}, {Misfit(system, x, y)}");
            var node = new RoadNode(place, row.Flag(columns.StopOnly) ?? false);
            if (!numbers.TryGetValue(id, out var known))
            {
                numbers[id] = draft.AddNode(node);
            }
            else if (draft.Nodes[known] != node)
            {
                throw row.Refusal($"Node {Wording.Quote(id)} was given before, with other values.");
            }
        });

        if (!system.IsDegrees)
        {
            draft.Note(fitDegrees
                ? throw new InputException($"The coordinates look like degrees, not like {system.Name}. Use --crs EPSG:4326.", table.Table.Name)
                : $"Coordinates were converted from {system.Name}.");
        }
    }

    private static string Misfit(CoordinateSystem system, double x, double y) =>
        !system.IsDegrees ? $"which is no place in {system.Name}."
        : system.ToPoint(y, x) is not null ? "but no latitude passes 90. Are the two swapped? x is the longitude."
        : "which are not degrees. Name their coordinate system, as in --crs EPSG:32632.";
}
