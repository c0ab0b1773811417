using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using RidePricing.Core;

namespace RidePricing.Trips.Rows;

/// <summary>The sheets of an Excel workbook. Its XML is slow to parse, so each sheet is read once and kept as packed text, a line for each row.</summary>
internal static class Workbook
{
    /// <summary>A cell holds 32,767 characters, and a route may need them.</summary>
    private const int MostCellBytes = 1 << 15;

    private const int MostRows = 1 << 20;
    private const string Visible = "visible";

    /// <summary>Times are fractions of a day, which can fall just short of their second.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(10);

    // The library asks for code page 1252 even where it needs none.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Is(ZipArchive archive) => archive.GetEntry("[Content_Types].xml") is not null && archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.Ordinal));

    public static List<Table> Sheets(ZipArchive archive, Stream file, string name, CancellationToken cancellation)
    {
        try
        {
            Check(archive, name, cancellation);
            file.Position = 0;
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(file, new() { LeaveOpen = true });
            List<Table> sheets = [];
            long room = ImportLimits.WorkbookBytes;
            for (var hasSheet = reader.ResultsCount > 0; hasSheet; hasSheet = reader.NextResult())
            {
                var title = reader.ResultsCount == 1 ? name : $"{name}, sheet {Wording.Quote(reader.Name)}";
                if (reader.VisibleState != Visible)
                {
                    sheets.Add(Table.Unreadable(title, "The sheet is hidden."));
                    continue;
                }

                var text = Pack(reader, title, ref room, cancellation);
                sheets.Add(new(title, text.Length, () => new DelimitedRows(new(new MemoryStream(text)), Separator.Tab, title, cancellation)));
            }

            return sheets.Count > 0 ? sheets : throw ReadFaults.Damaged("workbook", name);
        }
        catch (Exception error) when (ReadFaults.IsDamage(error))
        {
            throw ReadFaults.Damaged("workbook", name);
        }
    }

    private static void Check(ZipArchive archive, string name, CancellationToken cancellation)
    {
        if (archive.Entries.Sum(entry => (double)entry.Length) > ImportLimits.WorkbookBytes)
        {
            throw ReadFaults.TooLarge(name, ImportLimits.WorkbookBytes);
        }

        // All but the sheets is held in memory.
        if (archive.Entries.Where(entry => !entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase)).Sum(entry => entry.Length) > ImportLimits.InMemoryBytes)
        {
            throw ReadFaults.TooLarge(name, ImportLimits.InMemoryBytes);
        }

        foreach (var entry in archive.Entries)
        {
            cancellation.ThrowIfCancellationRequested();
            using var content = new ZipEntryStream(entry);
            content.CopyTo(Stream.Null);
        }
    }

    private static byte[] Pack(IExcelDataReader sheet, string name, ref long room, CancellationToken cancellation)
    {
        if (sheet.FieldCount > ImportLimits.Columns || sheet.RowCount > MostRows)
        {
            throw new InputException($"The sheet passes the limit of {ImportLimits.Columns:N0} columns or {MostRows:N0} rows.", name);
        }

        using var packed = new MemoryStream();
        using (var text = new BufferedStream(new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true), 1 << 16))
        {
            Span<byte> buffer = new byte[MostCellBytes];
            while (sheet.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                for (var column = 0; column < sheet.FieldCount; column++)
                {
                    var cell = buffer[..Spell(sheet, column, buffer)];
                    foreach (ref var letter in cell)
                    {
                        letter = letter < ' ' ? (byte)' ' : letter == '"' ? (byte)'\'' : letter;
                    }

                    text.Write(cell);
                    text.WriteByte(column == sheet.FieldCount - 1 ? (byte)'\n' : (byte)'\t');
                    room -= room > 0 ? cell.Length + 1 : throw ReadFaults.TooLarge(name, ImportLimits.WorkbookBytes);
                }
            }
        }

        return packed.ToArray();
    }

    private static int Spell(IExcelDataReader sheet, int column, Span<byte> text) => sheet.GetValue(column) switch
    {
        null => 0,
        double number => CellText.Number(number, text),
        DateTime { Year: <= 1904 } time => CellText.Length((time + Slack).TimeOfDay, text),
        DateTime { TimeOfDay.Ticks: 0 } day when !sheet.GetNumberFormatString(column).AsSpan().ContainsAny('h', 'H') => CellText.Date(DateOnly.FromDateTime(day), text),
        DateTime moment => CellText.Moment(moment + Slack, isUtc: false, text),
        TimeSpan length => CellText.Length(length + Slack, text),
        var other => CellText.Words(other.ToString(), text),
    };
}
