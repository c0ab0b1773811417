using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Backups;

/// <summary>A whole data folder as one zip file, with a manifest of checksums. The keys that sign cookies are left out.</summary>
internal static partial class Backup
{
    private const int FormatVersion = 3;
    private const string ManifestName = "backup.json";
    private static readonly string[] Folders = ["checkpoints", "results", "trips", "roads", "zones"];

    /// <summary>
    /// Safe while runs go on. The database is copied at one moment; a file is whole before the database names it, and
    /// a checkpoint newer than that moment leads to the same numbers.
    /// </summary>
    public static void Write(LabStore store, Stream target)
    {
        using var zip = new ZipArchive(target, ZipArchiveMode.Create, leaveOpen: true);
        var hashes = new Dictionary<string, string>();
        using (var copy = new FileStream(Path.Combine(store.Folder.Root, $"{LabStore.NewId()}.partial"), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose))
        {
            store.CopyTo(copy);
            copy.Position = 0;
            Add(Path.GetFileName(store.Folder.Database), copy);
        }

        foreach (var path in Folders.SelectMany(folder => Directory.GetFiles(store.Folder.Folder(folder))))
        {
            var name = Path.GetRelativePath(store.Folder.Root, path).Replace('\\', '/');
            using var file = EntryName().IsMatch(name) ? OpenUnlessGone(path) : null;
            if (file is not null)
            {
                Add(name, file);
            }
        }

        using var manifest = zip.CreateEntry(ManifestName).Open();
        JsonSerializer.Serialize(manifest, new Manifest(FormatVersion, Product.Version, DateTime.UtcNow, hashes), JsonSerializerOptions.Web);

        void Add(string name, Stream content)
        {
            using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            hashes[name] = CopyAndHash(content, entry);
        }
    }

    /// <summary>Unpacks a backup into a folder that is absent or empty. If anything is wrong, the folder is left as it was.</summary>
    /// <exception cref="InputException">The backup is damaged or newer, or the folder is not empty.</exception>
    public static void Restore(string backup, string folder)
    {
        var target = new DirectoryInfo(folder);
        if (File.Exists(folder) || (target.Exists && target.EnumerateFileSystemInfos().Any()))
        {
            throw new InputException("This is not an empty folder. Restore into a new one, so that nothing is overwritten.", folder);
        }

        var existed = target.Exists;
        try
        {
            target.Create();
            Unpack(backup, target.FullName);
            new LabStore(new DataFolder(target.FullName)).Dispose();
        }
        catch (Exception error) when (error is IOException or InvalidDataException or JsonException or UnauthorizedAccessException or InputException)
        {
            foreach (var written in Directory.Exists(folder) ? (existed ? target.GetFileSystemInfos() : [target]) : [])
            {
                (written is DirectoryInfo inner ? () => inner.Delete(recursive: true) : (Action)written.Delete)();
            }

            throw error as InputException ?? new InputException(error is InvalidDataException or JsonException ? "This is not a whole backup." : $"It cannot be restored. {error.Message}", backup);
        }
    }

    private static void Unpack(string backup, string folder)
    {
        using var zip = ZipFile.OpenRead(backup);
        using var listing = zip.GetEntry(ManifestName)?.Open() ?? throw new InvalidDataException();
        var manifest = JsonSerializer.Deserialize<Manifest>(listing, JsonSerializerOptions.Web);
        if (manifest?.Version > FormatVersion)
        {
            throw new InputException($"The backup has format {manifest.Version}, but this release reads up to {FormatVersion}. Upgrade RidePricing.", backup);
        }

        if (manifest?.Files?.ContainsKey("lab.db") != true || !manifest.Files.Keys.All(EntryName().IsMatch))
        {
            throw new InvalidDataException();
        }

        foreach (var (name, hash) in manifest.Files)
        {
            var path = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var entry = zip.GetEntry(name)?.Open() ?? throw new InvalidDataException();
            using var file = new FileStream(path, FileMode.CreateNew);
            if (CopyAndHash(entry, file) != hash)
            {
                throw new InvalidDataException();
            }

            file.Flush(flushToDisk: true);
        }
    }

    /// <summary>A run that ends deletes its checkpoint.</summary>
    private static FileStream? OpenUnlessGone(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private static string CopyAndHash(Stream source, Stream target)
    {
        using var sha = SHA256.Create();
        using var hashing = new CryptoStream(source, sha, CryptoStreamMode.Read, leaveOpen: true);
        hashing.CopyTo(target);
        return Convert.ToHexStringLower(sha.Hash!);
    }

    [GeneratedRegex(@"^(lab\.db|(checkpoints|results|trips|roads|zones)/[\w-]+\.[a-z]+)\z")]
    private static partial Regex EntryName();

    private sealed record Manifest(int Version, string Product, DateTime CreatedUtc, IReadOnlyDictionary<string, string>? Files);
}
