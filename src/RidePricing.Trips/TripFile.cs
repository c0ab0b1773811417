using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips;

/// <summary>A stored data set: the envelope of <see cref="SealedFormat"/> around a count and the trips, streamed in blocks.</summary>
internal static class TripFile
{
    private const int HeaderBytes = 12;
    private const int BlockTrips = 1 << 16;
    private static readonly SealedFormat Format = new("RPTS", "trip data set", 1);

    /// <summary>The file appears whole or not at all.</summary>
    public static void Write(string path, Trip[] trips)
    {
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write))
            {
                var header = new byte[HeaderBytes];
                using var writer = new BinaryWriter(new MemoryStream(header));
                Format.WriteHeader(writer);
                writer.Write(trips.Length);
                file.Write(header);
                file.Write(Transfer(header, trips, block => file.Write(block)));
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
    public static Trip[] Read(string path)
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
        var count = fields.ReadInt32();
        if (count < 0 || file.Length != HeaderBytes + ((long)count * Unsafe.SizeOf<Trip>()) + SHA256.HashSizeInBytes)
        {
            throw Format.Damaged();
        }

        var trips = GC.AllocateUninitializedArray<Trip>(count);
        var hash = Transfer(header, trips, file.ReadExactly);
        return hash.AsSpan().SequenceEqual(reader.ReadBytes(hash.Length)) ? trips : throw Format.Damaged();
    }

    /// <summary>Reads or writes each block, and returns the hash of the header and the blocks.</summary>
    private static byte[] Transfer(byte[] header, Trip[] trips, Action<Span<byte>> move)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(header);
        for (var from = 0; from < trips.Length; from += BlockTrips)
        {
            var block = MemoryMarshal.AsBytes(trips.AsSpan(from, Math.Min(BlockTrips, trips.Length - from)));
            move(block);
            hash.AppendData(block);
        }

        return hash.GetHashAndReset();
    }
}
