using System.IO.Compression;
using System.Text;

namespace RidePricing.Trips.Rows;

/// <summary>A text file's bytes, unpacked, without a byte-order mark, and with UTF-16 and UTF-32 turned into UTF-8.</summary>
internal sealed class TextStream : IDisposable
{
    private const int HeadBytes = 512;

    private readonly Stream _file;
    private readonly Stream _text;

    // Without this, a download that was cut short unpacks to a shorter file with no error.
    static TextStream() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <param name="file">A stream that can go back to its start. It is closed with this one.</param>
    public TextStream(Stream file)
    {
        _file = file;
        try
        {
            var head = new byte[HeadBytes];
            var length = Unpack(file).ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false);
            var encoding = EncodingOf(head.AsSpan(0, length));
            _text = Unpack(file);
            _text.ReadExactly(head, 0, head.AsSpan(0, length).StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0);
            _text = encoding is UTF8Encoding ? _text : Encoding.CreateTranscodingStream(_text, encoding, Encoding.UTF8);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public double Progress => (double)_file.Position / Math.Max(1, _file.Length);

    /// <summary>The file from its start, through gzip if it is packed.</summary>
    public static Stream Unpack(Stream file)
    {
        file.Position = 0;
        var isPacked = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return isPacked ? new GZipStream(file, CompressionMode.Decompress, leaveOpen: true) : file;
    }

    /// <summary>Fills the buffer, unless the text ends first.</summary>
    public int Read(Span<byte> buffer) => _text.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);

    public void Dispose()
    {
        _text.Dispose();
        _file.Dispose();
    }

    /// <summary>Code pages pass as UTF-8: digits, separators and English names are the same in all of them.</summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> head)
    {
        foreach (var marked in (Encoding[])[Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode])
        {
            if (head.StartsWith(marked.Preamble))
            {
                return marked;
            }
        }

        // Unmarked UTF-16 has a zero beside every ASCII character.
        int little = 0, big = 0;
        for (var i = 0; i + 1 < head.Length; i += 2)
        {
            little += head[i] != 0 && head[i + 1] == 0 ? 1 : 0;
            big += head[i] == 0 && head[i + 1] != 0 ? 1 : 0;
        }

        return little * 4 > head.Length ? Encoding.Unicode : big * 4 > head.Length ? Encoding.BigEndianUnicode : Encoding.UTF8;
    }
}
