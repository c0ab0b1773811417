using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace RidePricing.Experiments.Export;

/// <summary>CSV in which numbers keep every digit and text can never become a spreadsheet's formula.</summary>
internal static partial class CsvWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>Writes rows of finished fields as they come. Without the byte order mark, Excel misreads all but ASCII.</summary>
    public static void Write(Stream stream, IEnumerable<string> headings, IEnumerable<string> rows)
    {
        using var writer = new StreamWriter(stream, Encoding.UTF8, 1 << 16, leaveOpen: true) { NewLine = "\r\n" };
        writer.WriteLine(string.Join(',', headings.Select(Text)));
        foreach (var row in rows)
        {
            writer.WriteLine(row);
        }
    }

    public static string Text(string text)
    {
        var inert = FormulaStart().Replace(text, "'");
        return inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }

    /// <summary>In the spellings that both pandas and R read. A missing value is empty.</summary>
    public static string Number(double? value) => value switch
    {
        null => "",
        double.PositiveInfinity => "Inf",
        double.NegativeInfinity => "-Inf",
        { } number => number.ToString("R"),
    };

    /// <summary>Where the decimal mark is a comma, spreadsheets split at semicolons, so a cell can also start inside a field.</summary>
    [GeneratedRegex(@"(?<=^|[;\t\r\n])(?=[\s""]{0,64}[=+\-@]|[\s""]{65})")]
    private static partial Regex FormulaStart();
}
