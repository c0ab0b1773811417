using System.Text;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>A row from the head of a table, kept to tell how the table is written.</summary>
internal sealed record SampleRow(long Line, string[] Fields)
{
    private const int MostRows = 1000;
    private const int MostCharacters = 4 << 20;

    public string this[int field] => (uint)field < Fields.Length ? Fields[field] : "";

    /// <summary>The number of fields up to the last that holds something.</summary>
    public int FilledWidth => Array.FindLastIndex(Fields, text => text.Length > 0) + 1;

    public static List<SampleRow> Take(Table table)
    {
        using var rows = table.Open();
        List<SampleRow> sample = [];
        for (var characters = 0; sample.Count < MostRows && characters < MostCharacters && rows.Read();)
        {
            var fields = new string[rows.FieldCount];
            for (var i = 0; i < fields.Length; i++)
            {
                fields[i] = FieldText.Decode(rows[i]);
                characters += fields[i].Length;
            }

            sample.Add(new(rows.Line, fields));
        }

        return sample;
    }

    /// <summary>Whether a sample holds all the rows of its table.</summary>
    public static bool IsWhole(List<SampleRow> sample) => sample.Count < MostRows && sample.Sum(row => row.Fields.Sum(field => field.Length)) < MostCharacters;

    /// <summary>The field as a number, or NaN.</summary>
    public double Number(int field, DecimalMark mark = DecimalMark.Point) =>
        NumberText.TryRead(Encoding.UTF8.GetBytes(this[field]), mark, out var value) ? value : double.NaN;

    public Stamp? Time(int field) =>
        Encoding.UTF8.GetBytes(this[field]) is var text && (TimeText.TryRead(text, DateOrder.DayFirst, out var stamp)
            || TimeText.TryRead(text, DateOrder.MonthFirst, out stamp) || TimeForms.TryReadPastMidnight(text, out stamp)) ? stamp : null;
}
