using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace RidePricing.Core;

/// <summary>The envelope of our binary formats: four letters, a version, the body, and a SHA-256 of all that.</summary>
internal sealed class SealedFormat(string magic, string description, int version)
{
    private const int HeaderLength = 8;

    public byte[] Write(Action<BinaryWriter> body)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        WriteHeader(writer);
        body(writer);
        writer.Write(SHA256.HashData(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    public T Read<T>(byte[] bytes, Func<BinaryReader, T> body)
    {
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < HeaderLength || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            throw Damaged();
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, 0, length));
        try
        {
            ReadHeader(reader);
            return body(reader);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw Damaged();
        }
    }

    public void WriteHeader(BinaryWriter writer)
    {
        writer.Write(Encoding.ASCII.GetBytes(magic));
        writer.Write(version);
    }

    public void ReadHeader(BinaryReader reader)
    {
        if (Encoding.ASCII.GetString(reader.ReadBytes(magic.Length)) != magic)
        {
            throw Damaged();
        }

        if (reader.ReadInt32() is var found && found > version)
        {
            throw new InputException($"The {description} has format {found}, but this release reads up to {version}. Upgrade RidePricing.");
        }
    }

    public InputException Damaged() => new($"The {description} is damaged.");
}

internal static class BinaryArrays
{
    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadCount(Unsafe.SizeOf<T>())];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read) => [.. Enumerable.Range(0, reader.ReadCount(1)).Select(_ => read())];

    /// <summary>A count that the rest of the stream could hold, so that a false one reserves no memory.</summary>
    public static int ReadCount(this BinaryReader reader, int bytesEach)
    {
        var count = reader.ReadInt32();
        return count >= 0 && (long)count * bytesEach <= reader.BaseStream.Length - reader.BaseStream.Position ? count : throw new EndOfStreamException();
    }
}
