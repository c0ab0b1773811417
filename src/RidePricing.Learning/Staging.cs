using static TorchSharp.torch;

namespace RidePricing.Learning;

/// <summary>Reusable room for batches of one width, laid out as [member][row][value].</summary>
internal sealed class Staging(int members, int width, Device device) : IDisposable
{
    private MirroredTensor _store = new(1, device);

    public int Rows { get; private set; }

    public Span<float> Values => _store.OnHost[..(members * Rows * width)];

    /// <summary>Makes room for this many rows of each member. What was there is lost.</summary>
    public Span<float> Resize(int rows)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 1);
        var length = checked(members * rows * width);
        if (_store.Length < length)
        {
            _store.Dispose();
            _store = new MirroredTensor(length, device);
        }

        Rows = rows;
        return Values;
    }

    public Matrix Of(int member) => Matrix.InStack(_store, 0, member, Rows, width);

    /// <summary>The values on the device. The caller disposes of the view.</summary>
    public Tensor Upload()
    {
        _store.HostChanged();
        return _store.Stack(0, members, Rows, width);
    }

    public void Dispose() => _store.Dispose();
}
