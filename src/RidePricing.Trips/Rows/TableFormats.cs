using System.IO.Compression;
using RidePricing.Core;
using RidePricing.Trips.Columnar;

namespace RidePricing.Trips.Rows;

/// <summary>Tells a file's format from its first bytes, since names often lie.</summary>
internal static class TableFormats
{
    /// <summary>This also ends a link that leads back to its own folder.</summary>
    private const int MostFolderDepth = 8;

    private static readonly string[] OtherExtensions = [".md", ".htm", ".html", ".xml", ".json", ".geojson", ".doc", ".docx", ".png", ".jpg", ".shp", ".shx", ".dbf", ".prj", ".crc"];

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

    /// <summary>A file itself, or those in a folder and below it, but for hidden ones and Spark's markers.</summary>
    public static IReadOnlyList<TripSource> FilesOf(TripSource source) => !Directory.Exists(source.Path) ? [source] : ReadFaults.Guard(source.Name, () =>
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false, MaxRecursionDepth = MostFolderDepth };
        var inside = Directory.EnumerateFiles(source.Path, "*", options).Select(path => Path.GetRelativePath(source.Path, path))
            .Where(path => path.Split(Path.DirectorySeparatorChar)
                .All(part => part is not (['.', ..] or "_SUCCESS" or "_metadata" or "_common_metadata" or "__MACOSX")))
            .Take(ImportLimits.Files + 1).Order(StringComparer.Ordinal).ToList();
        return inside.Count is 0 or > ImportLimits.Files
            ? throw new InputException(inside.Count == 0 ? "The folder is empty." : $"The folder passes the limit of {ImportLimits.Files:N0} files.", source.Name)
            : inside.ConvertAll(path => new TripSource(Path.Combine(source.Path, path), Path.Combine(source.Name, path)) { IsOfFolder = true });
    });

    /// <summary>The tables in a file or folder: one, or those of an archive or workbook.</summary>
    public static IReadOnlyList<Table> Find(TripSource source, ImportOptions options, CancellationToken cancellation) =>
        Directory.Exists(source.Path) ? [.. FilesOf(source).SelectMany(file => ReadFaults.Guard(file.Name, () => Find(file, options, cancellation)))]
        : source.IsOfFolder && (IsOtherKind(source.Name) || Path.GetFileName(source.Name) is ['.', ..] || new FileInfo(source.Path).Length == 0)
            ? [Table.Unreadable(source.Name, "The folder holds no CSV, Parquet or .xlsx file.")]
        : Find(() => OpenFile(source), source.Name, isEntry: false, options, cancellation);

    private static bool IsOtherKind(string name) => OtherExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    private static List<Table> Find(Func<Stream> open, string name, bool isEntry, ImportOptions options, CancellationToken cancellation)
    {
        using var file = open();
        var head = new byte[8];
        TextStream.Unpack(file).ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        if (head.AsSpan().StartsWith("PAR1"u8))
        {
            return [new(name, file.Length, () => new ParquetRows(Seekable(open(), name), name, cancellation))];
        }

        if (head is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..])
        {
            using var content = Seekable(open(), name);
            using var archive = new ZipArchive(content);
            return Workbook.Is(archive) ? Workbook.Sheets(archive, content, name, cancellation)
                : archive.GetEntry("mimetype") is not null ? [Table.Unreadable(name, "This is an OpenDocument file, which cannot be read. Save the trips as CSV or .xlsx.")]
                : isEntry || content is not FileStream ? throw new InputException("This is an archive inside another. Unpack the outer one first.", name)
                : Entries(new(open, file.Length), name, options, cancellation);
        }

        if (OtherFormat(head) is { } format)
        {
            return [Table.Unreadable(name, $"This is {format}, which cannot be read. Save the trips as CSV, Parquet or .xlsx, plain or in a .gz or .zip.")];
        }

        var separator = options.Separator ?? SeparatorGuess.Of(Open);
        return [new(name, file.Length, () => Open(separator))];

        DelimitedRows Open(Separator chosen) => new(new TextStream(open()), chosen, name, cancellation);
    }

    private static List<Table> Entries(LentFile file, string name, ImportOptions options, CancellationToken cancellation)
    {
        try
        {
            return Entries(new ZipArchive(file), file.GiveBack, name, options, cancellation);
        }
        finally
        {
            file.GiveBack();
        }
    }

    private static List<Table> Entries(ZipArchive archive, Action closed, string name, ImportOptions options, CancellationToken cancellation)
    {
        // Folders, and the hidden files that macOS and Spark add, are no part of the data.
        var entries = archive.Entries.Where(entry => entry is { Length: not 0, Name: [not '.', ..] }).ToList();
        if (entries.Count is 0 or > ImportLimits.Files)
        {
            throw new InputException(entries.Count == 0 ? "The archive is empty." : $"The archive passes the limit of {ImportLimits.Files:N0} files.", name);
        }

        if (entries.Sum(entry => (double)(ulong)entry.Length) > ImportLimits.UnpackedBytes)
        {
            throw ReadFaults.TooLarge(name, ImportLimits.UnpackedBytes);
        }

        List<Table> tables = [];
        foreach (var entry in entries)
        {
            var title = $"{name}/{Wording.Shorten(entry.FullName, 120)}";
            tables.AddRange(entry.IsEncrypted ? throw new InputException("The archive has a password. Unpack it first.", name)
                : IsOtherKind(entry.Name) ? [Table.Unreadable(title, "The archive holds no CSV, Parquet or .xlsx file.")]
                : Find(() => new ZipEntryStream(entry, closed), title, isEntry: true, options, cancellation));
        }

        return tables;
    }

    /// <summary>Parquet files and workbooks are read from their ends, so packed ones are unpacked into memory. This takes over the stream.</summary>
    private static Stream Seekable(Stream file, string name)
    {
        var content = TextStream.Unpack(file);
        if (content.CanSeek)
        {
            return content;
        }

        using (file)
        using (content)
        {
            var whole = new MemoryStream();
            var block = new byte[1 << 16];
            for (var count = content.Read(block); count > 0; count = content.Read(block))
            {
                whole.Write(block, 0, whole.Length + count <= ImportLimits.InMemoryBytes ? count
                    : throw new InputException($"A Parquet file or workbook that is packed once more may take {ImportLimits.InMemoryBytes >> 20} MB. Unpack it first.", name));
            }

            whole.Position = 0;
            return whole;
        }
    }

    public static string? OtherFormat(ReadOnlySpan<byte> head) => head switch
    {
        _ when head.StartsWith("%PDF"u8) => "a PDF document",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel 97 workbook or one with a password",
        [(byte)'B', (byte)'Z', (byte)'h', ..] or [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'7', (byte)'z', 0xBC, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..]
            => "packed with bzip2, xz, 7-Zip or Zstandard",
        [(byte)'{', (byte)'"' or <= 32, ..] or [(byte)'[', (byte)'{' or <= 32, ..] => "JSON",
        [0x1F, 0x8B, ..] => "packed twice",
        _ => null,
    };
}
