using System.IO.Compression;
using System.Security;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace RidePricing.Tests.Trips;

/// <summary>Writes archives, workbooks and Parquet files.</summary>
internal static class Containers
{
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Content)> entries) => Zip(CompressionLevel.Fastest, entries);

    public static byte[] Zip(CompressionLevel level, params IEnumerable<(string Name, byte[] Content)> entries)
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = archive.CreateEntry(name, level).Open();
                entry.Write(content);
            }
        }

        return file.ToArray();
    }

    public static byte[] Workbook(params (string Name, IEnumerable<object?[]> Rows)[] sheets) => Zip(WorkbookParts(sheets));

    public static (string Name, byte[] Content)[] WorkbookParts(params (string Name, IEnumerable<object?[]> Rows)[] sheets) =>
    [
        ("[Content_Types].xml", Bytes("<Types/>")),
        ("xl/workbook.xml", Bytes($"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>{string.Concat(sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>"))}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", Bytes("<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
            + string.Concat(sheets.Select((_, i) => $"<Relationship Id=\"r{i}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>"))
            + $"<Relationship Id=\"s\" Type=\"{Relations}/styles\" Target=\"styles.xml\"/></Relationships>")),
        ("xl/styles.xml", Bytes($"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/><xf numFmtId=\"14\"/><xf numFmtId=\"21\"/></cellXfs></styleSheet>")),
        .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i}.xml", Bytes(
            $"<worksheet {Main}><sheetData>{string.Concat(sheet.Rows.Select((row, r) => $"<row r=\"{r + 1}\">{string.Concat(row.Select((value, c) => Cell($"{(char)('A' + c)}{r + 1}", value)))}</row>"))}</sheetData></worksheet>"))),
    ];

    /// <summary>The first row names the columns, and the second gives their types.</summary>
    public static async Task<byte[]> ParquetAsync(IReadOnlyList<object?[]> rows, int rowsPerGroup = 7, CompressionMethod compression = CompressionMethod.Snappy, bool isUtc = false)
    {
        DataField[] fields = [.. rows[0].Zip(rows[1], (name, value) => value is DateTime
            ? new DateTimeDataField((string)name!, DateTimeFormat.Timestamp, isUtc, DateTimeTimeUnit.Nanos, isNullable: true)
            : new DataField((string)name!, value!.GetType(), isNullable: true))];
        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file, new ParquetOptions { CompressionMethod = compression, CompressionLevel = CompressionLevel.Fastest }))
        {
            foreach (var chunk in rows.Skip(1).Chunk(rowsPerGroup))
            {
                using var group = writer.CreateRowGroup();
                foreach (var (column, field) in fields.Index())
                {
                    Task Write<T>()
                        where T : struct => group.WriteAsync(field, new ReadOnlyMemory<T?>([.. chunk.Select(row => (T?)row[column])]));

                    await (rows[1][column] switch
                    {
                        DateTime => Write<DateTime>(),
                        double => Write<double>(),
                        float => Write<float>(),
                        decimal => Write<decimal>(),
                        long => Write<long>(),
                        _ => group.WriteAsync(field, [.. chunk.Select(row => (string?)row[column])]),
                    });
                }
            }
        }

        return file.ToArray();
    }

    private static string Cell(string place, object? value) => value switch
    {
        null => "",
        string text => $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        DateTime moment => $"<c r=\"{place}\" s=\"1\"><v>{moment.ToOADate()}</v></c>",
        DateOnly day => $"<c r=\"{place}\" s=\"2\"><v>{day.ToDateTime(default).ToOADate()}</v></c>",
        TimeOnly time => $"<c r=\"{place}\" s=\"3\"><v>{time.ToTimeSpan().TotalDays}</v></c>",
        _ => $"<c r=\"{place}\"><v>{value}</v></c>",
    };
}
