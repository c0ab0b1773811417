using RidePricing.Core;
using RidePricing.Trips.Columns;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Roads.Tables;

/// <summary>A table of nodes or of edges.</summary>
/// <param name="Table">Its rows.</param>
/// <param name="Columns">What its header names.</param>
/// <param name="HeadRows">The number of rows up to and with the header.</param>
/// <param name="Mark">Decides numbers such as 1,234.</param>
internal sealed record RoadTable(Table Table, RoadColumns Columns, int HeadRows, DecimalMark Mark)
{
    private const int RowsPerReport = 4096;

    /// <summary>The table, if a row at its head names the columns of nodes or edges.</summary>
    public static RoadTable? Recognise(Table table, List<SampleRow> sample)
    {
        foreach (var (index, row) in sample.Take(ImportLimits.TitleRows + 1).Index())
        {
            if (new RoadColumns(row.Fields) is var columns && (columns.AreEdges || columns.AreNodes))
            {
                int[] numbers = [columns.X, columns.Y, columns.Longitude, columns.Latitude, columns.Length, columns.Time, columns.Speed];
                var marks = sample.Skip(index + 1).SelectMany(below => numbers.Select(column => NumberText.MarkOf(below[column])));
                return new(table, columns, index + 1, marks.FirstOrDefault(mark => mark is not null) ?? DecimalMark.Point);
            }
        }

        return null;
    }

    /// <summary>Hands over each row below the header, and returns their number.</summary>
    public int ReadRows(RoadProgress progress, Action<RoadRow> read) => ReadFaults.Guard(Table.Name, () =>
    {
        using var rows = Table.Open();
        var row = new RoadRow(rows, this);
        var count = -HeadRows;
        while (rows.Read())
        {
            if (++count % RowsPerReport == 0)
            {
                progress.Advance(rows.Progress);
            }

            if (count > RoadLimits.Edges)
            {
                throw RoadLimits.Passed(RoadLimits.Edges, "rows", Table.Name);
            }

            if (count > 0)
            {
                row.CheckShape();
                read(row);
            }
        }

        return count > 0 ? count : throw new InputException($"There are no {(Columns.AreEdges ? "edges" : "nodes")}.", Table.Name);
    });
}
