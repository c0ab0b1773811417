namespace RidePricing.Trips.Rows;

/// <summary>A file that is open only while it is read, so that an archive's directory is read once and needs no owner.</summary>
internal sealed class LentFile(Func<Stream> open, long length) : ReadOnlyStream
{
    private Stream? _file;

    public override bool CanSeek => true;

    public override long Length => length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        _file ??= open();
        _file.Position = Position;
        var count = _file.Read(buffer);
        Position += count;
        return count;
    }

    /// <summary>Closes the file until the next read.</summary>
    public void GiveBack()
    {
        _file?.Dispose();
        _file = null;
    }

    protected override void Dispose(bool disposing)
    {
        GiveBack();
        base.Dispose(disposing);
    }
}
