using System.Text;
using System.Text.Json;
using RidePricing.Core;

namespace RidePricing.Lab.Slots;

internal enum SlotTag : byte
{
    // To the child.
    Run = 0xA0,
    Stop,

    // To the parent.
    SoFar,
    Checkpoint,
    Finished,
    Failed,
    OutOfMemory,
    Stopped,
}

/// <summary>Some JSON, and two blocks of bytes that may be absent.</summary>
internal sealed record SlotMessage(SlotTag Tag, string Json, byte[]? First, byte[]? Second)
{
    public T As<T>() => JsonSerializer.Deserialize<T>(Json)!;
}

/// <summary>The pipes between a slot and its process. Both ends are the same build, so this is no public format.</summary>
internal sealed class SlotPipe(BinaryReader reader, BinaryWriter writer)
{
    private const int Absent = -1;

    private readonly Lock _sending = new();

    /// <summary>The streams stay the caller's.</summary>
    public static SlotPipe Over(Stream input, Stream output) => new(new(new BufferedStream(input), Encoding.UTF8), new(new BufferedStream(output), Encoding.UTF8));

    /// <exception cref="IOException">The other end is gone.</exception>
    public void Send(SlotTag tag, object? value = null, byte[]? first = null, byte[]? second = null)
    {
        lock (_sending)
        {
            writer.Write((byte)tag);
            writer.Write(JsonSerializer.Serialize(value));
            foreach (var block in new[] { first, second })
            {
                writer.Write(block?.Length ?? Absent);
                writer.Write(block ?? []);
            }

            writer.Flush();
        }
    }

    /// <summary>Null when the other end is gone, or sends something else than messages.</summary>
    public SlotMessage? Receive()
    {
        try
        {
            var tag = (SlotTag)reader.ReadByte();
            return Enum.IsDefined(tag) ? new(tag, reader.ReadString(), ReadBlock(), ReadBlock()) : null;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return null;
        }
    }

    private byte[]? ReadBlock()
    {
        var block = reader.ReadInt32() is var length and not Absent ? new byte[length] : null;
        reader.BaseStream.ReadExactly(block);
        return block;
    }
}

/// <summary>What <see cref="SlotTag.Run"/> says beside the task's two checkpoints.</summary>
internal sealed record SlotOrder(string Version, RunTask Task)
{
    public static SlotOrder Of(RunTask task) => new(Product.Version, task with { ResumeFrom = null, Policy = null });
}

internal sealed record SlotProgress(double Progress, string Stage);
