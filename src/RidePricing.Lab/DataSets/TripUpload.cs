using System.Diagnostics.CodeAnalysis;
using RidePricing.Core;
using RidePricing.Lab.Library;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>Users' files on their way to an import. On disk they go by number; their own names are only ever shown.</summary>
internal sealed class TripUpload(string folder, long maxBytes = TripUpload.MaxBytes) : IDisposable
{
    public const long MaxBytes = 16L << 30;
    private const int BufferBytes = 1 << 18;

    private readonly List<TripSource> _files = [];
    private string? _folder = folder;
    private long _bytes;

    public IReadOnlyList<TripSource> Files => _files;

    public long AllowedBytes => maxBytes;

    /// <summary>A name for the data set, from that of its first file.</summary>
    public static string SuggestName(string fileName)
    {
        var name = ShownName(fileName);
        var packed = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        var stem = Path.GetFileNameWithoutExtension(packed ? name[..^".gz".Length] : name).Trim();
        return stem.Length == 0 ? "trips" : Wording.Shorten(stem, GivenName.MaxLength - 1);
    }

    /// <exception cref="InputException">An upload of this size would pass a limit.</exception>
    public static void CheckSize(int files, long bytes, long maxBytes = MaxBytes)
    {
        if (files > ImportLimits.Files || bytes > maxBytes)
        {
            throw new InputException(maxBytes < MaxBytes
                ? $"This upload holds at most {maxBytes >> 20:N0} MB."
                : $"An upload holds at most {ImportLimits.Files:N0} files and {maxBytes >> 30} GB. Pack the files as .gz, or import a shorter period.");
        }
    }

    /// <summary>Streams one file to disk.</summary>
    [SuppressMessage("Design", "CA1068", Justification = "Few files are of a folder, so callers name it.")]
    public async Task AddAsync(string fileName, Stream content, CancellationToken cancellation, bool isOfFolder = false)
    {
        ObjectDisposedException.ThrowIf(_folder is null, this);
        CheckSize(_files.Count + 1, _bytes, maxBytes);
        var path = Path.Combine(Directory.CreateDirectory(_folder).FullName, $"{_files.Count}");
        await using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        var buffer = new byte[BufferBytes];
        while (await content.ReadAsync(buffer, cancellation) is > 0 and var length)
        {
            CheckSize(_files.Count + 1, _bytes += length, maxBytes);
            await file.WriteAsync(buffer.AsMemory(0, length), cancellation);
        }

        _files.Add(new(path, ShownName(fileName)) { IsOfFolder = isOfFolder });
    }

    /// <summary>Moves some files to another upload, within that one's limits. Add none to this one afterwards, as they go by number.</summary>
    public void MoveTo(TripUpload other, Predicate<TripSource> belongs)
    {
        ObjectDisposedException.ThrowIf(other._folder is null, other);
        foreach (var file in _files.FindAll(belongs))
        {
            CheckSize(other._files.Count + 1, other._bytes += new FileInfo(file.Path).Length, other.AllowedBytes);
            var path = Path.Combine(Directory.CreateDirectory(other._folder).FullName, $"{other._files.Count}");
            File.Move(file.Path, path);
            other._files.Add(new(path, file.Name));
            _files.Remove(file);
        }
    }

    /// <summary>Passes the files to a new owner, so that disposing of this one leaves them.</summary>
    public TripUpload HandOver()
    {
        ObjectDisposedException.ThrowIf(_folder is null, this);
        var next = new TripUpload(_folder, maxBytes);
        next._files.AddRange(_files);
        _folder = null;
        return next;
    }

    public void Dispose()
    {
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }

        _folder = null;
    }

    private static string ShownName(string fileName) => Wording.Shorten(fileName[(fileName.LastIndexOfAny(['/', '\\']) + 1)..], 200);
}
