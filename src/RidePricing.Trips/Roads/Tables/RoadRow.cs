using RidePricing.Core;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Roads.Tables;

/// <summary>The current row of a table of nodes or edges. A fault refuses the table, since one lost street changes many routes.</summary>
internal sealed class RoadRow(IRowSource rows, RoadTable table)
{
    private const int LongestTag = 200;

    public int Line => (int)rows.Line;

    /// <summary>A field, or nothing where the value or the column is missing.</summary>
    public string Text(int column) => column < 0 || FieldText.IsMissing(rows[column]) ? "" : FieldText.Decode(rows[column]);

    /// <summary>A field in lower case. Where OSMnx has joined streets and lists their values, the first.</summary>
    public string Tag(int column) => Tags(column)[0];

    public string[] Tags(int column) => Text(column) is { Length: <= LongestTag } text
        ? Array.ConvertAll(text.ToLowerInvariant().Trim('[', ']').Split(','), value => value.Trim(' ', '\'', '"'))
        : [""];

    /// <summary>Data frames write whole numbers as 12.0 in one table and 12 in another.</summary>
    public string Id(int column) => FieldText.Decode(rows[column]) switch
    {
        "" or { Length: > RoadLimits.IdLength } => throw Wrong(column, $"the id of a node, of at most {RoadLimits.IdLength} characters"),
        [.. var whole, '.', '0'] when long.TryParse(whole, out _) => whole,
        var id => id,
    };

    /// <summary>NaN where the value or the column is missing.</summary>
    public double Number(int column) =>
        column < 0 ? double.NaN : NumberText.TryRead(rows[column], table.Mark, out var number) ? number : throw Wrong(column, "a number");

    public bool? Flag(int column) => Tag(column) switch
    {
        "" => null,
        "true" or "t" or "yes" or "y" or "1" or "1.0" => true,
        "false" or "f" or "no" or "n" or "0" or "0.0" => false,
        _ => throw Wrong(column, "true or false"),
    };

    public void CheckShape()
    {
        var width = table.Columns.Header.Length;
        if (rows.IsBroken || (rows.FieldCount > width && !rows[width].IsEmpty))
        {
            throw Refusal("The row does not line up with the header. Look for a stray quote or separator.");
        }

        if (rows.FieldCount < width && table.Columns.Header[^1].Length > 0)
        {
            throw Refusal($"The row has {rows.FieldCount} of the header's {width} fields. The file may be cut short.");
        }
    }

    public InputException Wrong(int column, string wanted)
    {
        var value = rows[column].IsEmpty ? "empty" : Wording.Quote(FieldText.Decode(rows[column]));
        return Refusal($"{Wording.Quote(table.Columns.Header[column])} is {value}, but must be {wanted}.");
    }

    public InputException Refusal(string message) => new([new Problem("", message, Line)], table.Table.Name);
}
