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
internal sealed class SlotPipe(Stream input, Stream output)
{
    private const int Absent = -1;

    private readonly BinaryReader _reader = new(new BufferedStream(input), Encoding.UTF8);
    private readonly BinaryWriter _writer = new(new BufferedStream(output), Encoding.UTF8);
    private readonly Lock _sending = new();

    /// <exception cref="IOException">The other end is gone.</exception>
    public void Send(SlotTag tag, object? value = null, byte[]? first = null, byte[]? second = null)
    {
        lock (_sending)
        {
            _writer.Write((byte)tag);
            _writer.Write(JsonSerializer.Serialize(value));
            foreach (var block in new[] { first, second })
            {
                _writer.Write(block?.Length ?? Absent);
                _writer.Write(block ?? []);
            }

            _writer.Flush();
        }
    }

    /// <summary>Null when the other end is gone, or sends something else than messages.</summary>
    public SlotMessage? Receive()
    {
        try
        {
            var tag = (SlotTag)_reader.ReadByte();
            return Enum.IsDefined(tag) ? new(tag, _reader.ReadString(), ReadBlock(), ReadBlock()) : null;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return null;
        }
    }

    private byte[]? ReadBlock()
    {
        var block = _reader.ReadInt32() is var length and not Absent ? new byte[length] : null;
        _reader.BaseStream.ReadExactly(block);
        return block;
    }
}

/// <summary>What <see cref="SlotTag.Run"/> says beside the task's two checkpoints.</summary>
internal sealed record SlotOrder(string Version, RunTask Task)
{
    public static SlotOrder Of(RunTask task) => new(Product.Version, task with { ResumeFrom = null, Policy = null });
}

internal sealed record SlotProgress(double Progress, string Stage);
