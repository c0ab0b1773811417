using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Win32.SafeHandles;
using RidePricing.App.Commands;
using RidePricing.Core;

namespace RidePricing.App.Pipe;

/// <summary>The kinds of message. On the wire each is four ASCII letters; docs/protocol.md describes them.</summary>
internal static class Tag
{
    public const string Hello = "HELO", Problem = "PROB", Episode = "EPIS", Step = "STEP", Last = "LAST", Done = "DONE";
    public const string Busy = "BUSY", Results = "RSLT", Bundle = "BNDL", Fail = "FAIL";
    public const string Open = "OPEN", Play = "PLAY", Evaluate = "EVAL", Controls = "CTRL";
}

/// <summary>A message from the client. Its body holds until the next one is received.</summary>
internal readonly record struct Message(string Tag, ReadOnlyMemory<byte> Body)
{
    /// <exception cref="InputException">It has another tag or another form.</exception>
    public T As<T>(string tag)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(BodyOf(tag), MessagePipe.Json) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new InputException($"The message {tag} cannot be read. {error.Message}");
        }
    }

    public ReadOnlySpan<byte> BodyOf(string tag) =>
        Tag == tag ? Body.Span : throw new InputException($"The message {Wording.Quote(Tag)} came where {tag} was due.");
}

/// <summary>Messages over standard input and output. The process ends as soon as either pipe closes, whatever it is doing.</summary>
internal sealed class MessagePipe : IDisposable
{
    public const int Version = 1;

    private const int TagBytes = 4, HeaderBytes = 8, MaxBodyBytes = 64 << 20, BufferBytes = 1 << 16;
    private static readonly TimeSpan BusyInterval = TimeSpan.FromMilliseconds(250);

    private readonly FileStream _input = Standard(0, FileAccess.Read), _output = Standard(1, FileAccess.Write);
    private readonly Lock _sending = new();
    private byte[] _body = [];
    private volatile bool _isWaiting, _hasHeard;

    public MessagePipe()
    {
        Send(Tag.Hello, new { Protocol = Version, Product.Version });
        new Thread(KeepSayingBusy) { IsBackground = true }.Start();
    }

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    /// <summary>What is under way, and the share of it that is done.</summary>
    public Func<(string Text, double Share)> Status { get; set; } = () => ("Starting", 0);

    public void Send(string tag, object value) => SendBytes(tag, JsonSerializer.SerializeToUtf8Bytes(value, Json));

    /// <summary>Every platform that the product runs on is little-endian.</summary>
    public void SendTables(string tag, ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        SendBytes(tag, MemoryMarshal.AsBytes(first), MemoryMarshal.AsBytes(second));

    public void SendBytes(string tag, ReadOnlySpan<byte> body, ReadOnlySpan<byte> more = default)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        Encoding.ASCII.GetBytes(tag, header);
        BinaryPrimitives.WriteInt32LittleEndian(header[TagBytes..], body.Length + more.Length);
        try
        {
            lock (_sending)
            {
                _output.Write(header);
                _output.Write(body);
                _output.Write(more);
                _output.Flush();
            }
        }
        catch (IOException)
        {
            Environment.Exit(ExitCode.Done);
        }
    }

    public Message Receive()
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        _isWaiting = true;
        Fill(header);
        var (tag, length) = (Encoding.ASCII.GetString(header[..TagBytes]), BinaryPrimitives.ReadUInt32LittleEndian(header[TagBytes..]));
        if (length > MaxBodyBytes)
        {
            throw new InputException($"The message {Wording.Quote(tag)} has {length:N0} bytes, past the limit of {MaxBodyBytes >> 20} MB.");
        }

        _body = length > _body.Length ? new byte[length] : _body;
        Fill(_body.AsSpan(0, (int)length));
        (_isWaiting, _hasHeard) = (false, true);
        return new(tag, _body.AsMemory(0, (int)length));
    }

    /// <summary>Tells the client why the conversation ends, and ends the process with all its runs.</summary>
    public void Fail(InputException error)
    {
        Send(Tag.Fail, new { error.Message });
        Environment.Exit(ExitCode.BadInput);
    }

    public void Dispose()
    {
        _input.Dispose();
        _output.Dispose();
    }

    /// <summary>The console's own streams would hide that a pipe has closed.</summary>
    private static FileStream Standard(int descriptor, FileAccess access) =>
        new(new SafeFileHandle(OperatingSystem.IsWindows() ? GetStdHandle(-10 - descriptor) : descriptor, ownsHandle: false), access, BufferBytes);

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int number);

    private void Fill(Span<byte> bytes)
    {
        try
        {
            _input.ReadExactly(bytes);
        }
        catch (IOException)
        {
            Environment.Exit(ExitCode.Done);
        }
    }

    /// <summary>Long work reads nothing, so only a write can find that the client has died. An idle client is sent nothing.</summary>
    private void KeepSayingBusy()
    {
        while (true)
        {
            _hasHeard = false;
            Thread.Sleep(BusyInterval);
            if (!_isWaiting || _hasHeard)
            {
                var (text, share) = Status();
                Send(Tag.Busy, new { Text = text, Share = share });
            }
        }
    }
}
