using RidePricing.Core;

namespace RidePricing.Trips.Rows;

/// <summary>Tells a file's format from its first bytes, since names often lie.</summary>
internal static class TableFormats
{
    public static FileStream OpenFile(TripSource source)
    {
        if (!File.Exists(source.Path))
        {
            throw new InputException(Directory.Exists(source.Path) ? "This is a folder. Name the files in it." : "There is no such file.", source.Name);
        }

        var file = File.OpenRead(source.Path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new InputException("This is a pipe, which can be read only once. Save it as a file first.", source.Name);
        }

        return file;
    }

    /// <summary>The tables in a file.</summary>
    public static IReadOnlyList<Table> Find(TripSource source, ImportOptions options, CancellationToken cancellation)
    {
        using var file = OpenFile(source);
        using var content = TextStream.Unpack(file);
        var head = new byte[8];
        content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        if (OtherFormat(head) is { } format)
        {
            throw new InputException($"This is {format}, which cannot be read. Save the trips as CSV, plain or as .gz.", source.Name);
        }

        var separator = options.Separator ?? SeparatorGuess.Of(separator => Open(separator));
        return [new(source.Name, file.Length, () => Open(separator))];

        DelimitedRows Open(Separator chosen) => new(new TextStream(File.OpenRead(source.Path)), chosen, source.Name, cancellation);
    }

    private static string? OtherFormat(ReadOnlySpan<byte> head) => head switch
    {
        _ when head.StartsWith("PAR1"u8) => "a Parquet file",
        _ when head.StartsWith("%PDF"u8) => "a PDF document",
        [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => "a zip archive or an Excel workbook",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel 97 workbook",
        [(byte)'B', (byte)'Z', (byte)'h', ..] or [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'7', (byte)'z', 0xBC, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..]
            => "packed with bzip2, xz, 7-Zip or Zstandard",
        [(byte)'{', (byte)'"' or <= 32, ..] or [(byte)'[', (byte)'{' or <= 32, ..] => "JSON",
        [0x1F, 0x8B, ..] => "packed twice",
        _ => null,
    };
}
