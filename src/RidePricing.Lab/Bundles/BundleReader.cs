using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Experiments.Files;
using static RidePricing.Lab.Bundles.BundleFormat;

namespace RidePricing.Lab.Bundles;

/// <summary>Opens a bundle's zip file. An entry's name is only ever a key to look up, never a path to write to.</summary>
internal sealed partial class BundleReader : IDisposable
{
    private const int MaxEntries = (3 * ExperimentReader.MaxRuns) + 2;
    private const int MaxDirectoryBytes = MaxEntries * 256;
    private const int EndRecordBytes = 22;

    private readonly ZipArchive _zip;

    /// <exception cref="InputException">It is not a zip file of a bundle's size.</exception>
    public BundleReader(Stream stream)
    {
        CheckEndRecord(stream);
        _zip = Guard(() => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
    }

    /// <summary>The bundle can load its files until this reader is disposed.</summary>
    /// <exception cref="InputException">It is damaged, too large, too new, or has foreign entries.</exception>
    public Bundle Read()
    {
        var entries = Guard(() => _zip.Entries);
        var manifestBytes = Load(ManifestName) ?? throw NoBundle();
        if (Guard(() => JsonSerializer.Deserialize<Header>(manifestBytes, Json)?.Version) is > BundleFormat.Version and var version)
        {
            throw new InputException($"The bundle has format {version}, but this release reads up to {BundleFormat.Version}. Upgrade RidePricing.");
        }

        if (entries.FirstOrDefault(entry => !EntryName().IsMatch(entry.FullName)) is { } foreign)
        {
            throw new InputException($"The entry {Wording.Quote(foreign.FullName)} has no place in a bundle, and nothing was imported.");
        }

        if (entries.Sum(entry => (double)entry.Length) > MaxBytes)
        {
            throw TooLarge("Unpacked, the bundle", MaxBytes);
        }

        CheckSums(entries);
        var manifest = Guard(() => JsonSerializer.Deserialize<Manifest>(manifestBytes, Json)) ?? throw NoBundle();
        return new(manifest.Experiment, manifest.Runs, (run, file) => Load(NameOf(run, file)));
    }

    public void Dispose() => _zip.Dispose();

    /// <summary>The zip library lists every entry before it can be asked how many there are, so the list's size is checked first.</summary>
    private static void CheckEndRecord(Stream stream)
    {
        Span<byte> end = stackalloc byte[EndRecordBytes];
        stream.Position = Math.Max(0, stream.Length - EndRecordBytes);
        if (stream.ReadAtLeast(end, EndRecordBytes, throwOnEndOfStream: false) < EndRecordBytes || !end.StartsWith("PK\x05\x06\0\0\0\0"u8))
        {
            throw NoBundle();
        }

        if (BinaryPrimitives.ReadUInt16LittleEndian(end[10..]) > MaxEntries || stream.Length - BinaryPrimitives.ReadUInt32LittleEndian(end[16..]) is < 0 or > MaxDirectoryBytes)
        {
            throw Damaged($"Its list of entries is unreadable, or longer than the limit of {MaxEntries:N0}.");
        }
    }

    private static InputException NoBundle() => new("This file is not a RidePricing bundle, or it is cut short. Choose the zip file that Export gives under \"Bundle\".");

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or JsonException or NotSupportedException)
        {
            throw Damaged(Wording.Shorten(error.Message, 200));
        }
    }

    [GeneratedRegex(@"\A(manifest\.json|checksums\.sha256|runs/[0-9]{1,6}\.(result|policy|progress))\z")]
    private static partial Regex EntryName();

    private void CheckSums(IEnumerable<ZipArchiveEntry> entries)
    {
        var listed = Encoding.UTF8.GetString(Load(ChecksumsName) ?? []).Split('\n', MaxEntries + 1, StringSplitOptions.RemoveEmptyEntries).ToHashSet();
        foreach (var name in entries.Select(entry => entry.FullName).Where(name => name != ChecksumsName))
        {
            if (!listed.Remove(ChecksumLine(name, Load(name)!)))
            {
                throw Damaged($"{name} does not match its checksum.");
            }
        }

        if (listed.Count > 0)
        {
            throw Damaged($"It lacks {Wording.Count(listed.Count, "file")}.");
        }
    }

    /// <summary>Reads no more than the size that the entry declares, whatever it would unpack to.</summary>
    private byte[]? Load(string name) => Guard(() =>
    {
        if (_zip.GetEntry(name) is not { } entry)
        {
            return null;
        }

        var limit = name is ManifestName or ChecksumsName ? MaxManifestBytes : MaxEntryBytes;
        var bytes = entry.Length >= 0 && entry.Length <= limit ? new byte[entry.Length] : throw TooLarge($"Unpacked, {name}", limit);
        using var content = entry.Open();
        content.ReadExactly(bytes);
        return bytes;
    });

    private sealed record Header(int Version);
}
