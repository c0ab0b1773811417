using System.Runtime.InteropServices;
using System.Text;

namespace RidePricing.Core.Contracts;

/// <summary>
/// Named blocks of numbers. One <c>Sync</c> call both saves a value into a new checkpoint and restores it from
/// one that was read, so the two directions cannot drift apart.
/// </summary>
internal sealed class Checkpoint
{
    private static readonly SealedFormat Format = new("RPCK", "checkpoint", 1);
    private readonly Dictionary<string, byte[]> _blocks = [];

    public bool IsRestoring { get; private init; }

    public bool IsEmpty => _blocks.Count == 0;

    /// <exception cref="InputException">The bytes are damaged, or come from a newer release.</exception>
    public static Checkpoint FromBytes(byte[] bytes) => Format.Read(bytes, reader =>
    {
        var checkpoint = new Checkpoint { IsRestoring = true };
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            checkpoint._blocks[reader.ReadString()] = reader.ReadArray<byte>();
        }

        return checkpoint;
    });

    public byte[] ToBytes() => Format.Write(writer =>
    {
        writer.Write(_blocks.Count);
        foreach (var (name, bytes) in _blocks)
        {
            writer.Write(name);
            writer.WriteArray<byte>(bytes);
        }
    });

    /// <exception cref="InputException">The stored block has another size.</exception>
    public void Sync<T>(string name, Span<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        if (!IsRestoring)
        {
            _blocks.Add(name, bytes.ToArray());
        }
        else if (_blocks.TryGetValue(name, out var stored) && stored.Length == bytes.Length)
        {
            stored.CopyTo(bytes);
        }
        else
        {
            throw new InputException($"The trained policy does not fit this scenario: \"{name}\" has another shape.");
        }
    }

    public void Sync<T>(string name, ref T value)
        where T : unmanaged => Sync(name, new Span<T>(ref value));

    /// <summary>As the others, for a text of any length. An empty one takes no block.</summary>
    public void Sync(string name, ref string text)
    {
        if (IsRestoring)
        {
            text = Encoding.UTF8.GetString(_blocks.GetValueOrDefault(name, []));
        }
        else if (text.Length > 0)
        {
            _blocks.Add(name, Encoding.UTF8.GetBytes(text));
        }
    }
}
