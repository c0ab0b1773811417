using RidePricing.Core;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Roads;

/// <summary>A road file's bytes, unpacked, within the limits, and with an account of how far reading has come.</summary>
internal sealed class RoadStream : ReadOnlyStream
{
    private readonly string _name;
    private readonly RoadProgress _progress;
    private readonly FileStream _file;
    private readonly Stream _content;
    private long _bytesRead;

    public RoadStream(TripSource source, RoadProgress progress)
    {
        (_name, _progress) = (source.Name, progress);
        _file = TableFormats.OpenFile(source);
        _content = TextStream.Unpack(_file);
    }

    /// <summary>Reading past this position is refused. A parser moves it on with each element, which bounds what it holds.</summary>
    public long ElementEnd { get; set; } = long.MaxValue;

    public double Progress => (double)_file.Position / Math.Max(1, _file.Length);

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => _bytesRead; set => throw new NotSupportedException(); }

    public override int Read(Span<byte> buffer)
    {
        _progress.Advance(Progress);
        var count = _content.Read(buffer);
        _bytesRead += count;
        return _bytesRead > RoadLimits.UnpackedBytes ? throw ReadFaults.TooLarge(_name, RoadLimits.UnpackedBytes)
            : _bytesRead > ElementEnd ? throw new InputException($"An element passes the limit of {RoadLimits.XmlElementBytes >> 20} MB.", _name)
            : count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _content.Dispose();
            _file.Dispose();
        }

        base.Dispose(disposing);
    }
}
