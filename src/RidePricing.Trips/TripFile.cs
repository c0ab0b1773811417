using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips;

/// <summary>All the trips of a data set, before any selection.</summary>
internal sealed record StoredTrips(Trip[] Trips, TripDetails? Details);

/// <summary>
/// A stored data set: the envelope of <see cref="SealedFormat"/> around a count and the trips, streamed in blocks. Format 2 adds each
/// trip's details and then the providers' names as JSON. Trips without details are written in format 1, which every release reads.
/// </summary>
internal static class TripFile
{
    private const int HeaderBytes = 12, VersionAt = 4;
    private const int BlockItems = 1 << 16, MostNameBytes = 1 << 20;
    private static readonly SealedFormat Plain = new("RPTS", "trip data set", 1), Format = new("RPTS", "trip data set", 2);

    /// <summary>The file appears whole or not at all.</summary>
    public static void Write(string path, Trip[] trips, TripDetails? details = null)
    {
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write))
            {
                var header = new byte[HeaderBytes];
                using var writer = new BinaryWriter(new MemoryStream(header));
                (details is null ? Plain : Format).WriteHeader(writer);
                writer.Write(trips.Length);
                file.Write(header);
                var names = details is null ? [] : JsonSerializer.SerializeToUtf8Bytes(details.Providers);
                file.Write(Transfer(header, trips, details?.Rows ?? default, names, block => file.Write(block)));
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <exception cref="InputException">The file is damaged, or from a later release.</exception>
    public static StoredTrips Read(string path)
    {
        using var file = File.OpenRead(path);
        using var reader = new BinaryReader(file);
        var header = reader.ReadBytes(HeaderBytes);
        if (header.Length < HeaderBytes)
        {
            throw Format.Damaged();
        }

        using var fields = new BinaryReader(new MemoryStream(header));
        Format.ReadHeader(fields);
        var (count, hasDetails) = (fields.ReadInt32(), header[VersionAt] > 1);
        var nameBytes = file.Length - HeaderBytes - ((long)count * (Unsafe.SizeOf<Trip>() + (hasDetails ? Unsafe.SizeOf<TripDetail>() : 0))) - SHA256.HashSizeInBytes;
        if (count < 0 || nameBytes < 0 || nameBytes > (hasDetails ? MostNameBytes : 0))
        {
            throw Format.Damaged();
        }

        var (trips, details, names) = (GC.AllocateUninitializedArray<Trip>(count), new TripDetail[hasDetails ? count : 0], new byte[nameBytes]);
        var hash = Transfer(header, trips, details, names, file.ReadExactly);
        return hash.AsSpan().SequenceEqual(reader.ReadBytes(hash.Length)) ? new(trips, hasDetails ? DetailsOf(details, names) : null) : throw Format.Damaged();
    }

    private static TripDetails DetailsOf(TripDetail[] rows, byte[] names)
    {
        try
        {
            return JsonSerializer.Deserialize<string[]>(names) is { } providers && Array.TrueForAll(rows, row => row.Provider <= providers.Length)
                ? new(rows, providers)
                : throw Format.Damaged();
        }
        catch (JsonException)
        {
            throw Format.Damaged();
        }
    }

    /// <summary>Reads or writes each block, and returns the hash of the header and the blocks.</summary>
    private static byte[] Transfer(byte[] header, Trip[] trips, Memory<TripDetail> details, byte[] names, Action<Span<byte>> move)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(header);
        Blocks(trips.AsSpan());
        Blocks(details.Span);
        Blocks(names.AsSpan());
        return hash.GetHashAndReset();

        void Blocks<T>(Span<T> items)
            where T : struct
        {
            for (var from = 0; from < items.Length; from += BlockItems)
            {
                var block = MemoryMarshal.AsBytes(items.Slice(from, Math.Min(BlockItems, items.Length - from)));
                move(block);
                hash.AppendData(block);
            }
        }
    }
}
