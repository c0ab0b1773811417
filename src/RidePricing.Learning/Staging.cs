using static TorchSharp.torch;

namespace RidePricing.Learning;

/// <summary>The reusable tensor through which batches of one width enter torch.</summary>
internal sealed class Staging(int members, int width, Device device) : IDisposable
{
    private MirroredTensor? _store;
    private Tensor? _view;
    private int _rows;

    /// <summary>The values as a [member][row][value] tensor, valid until the next call.</summary>
    public Tensor Upload(ReadOnlySpan<float> values, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 1);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, members * rows * width);
        if (_store is null || _store.Length < values.Length)
        {
            _store?.Dispose();
            _store = new MirroredTensor(values.Length, device);
        }

        if (_view is null || rows != _rows)
        {
            _view?.Dispose();
            (_view, _rows) = (_store.Stack(0, members, rows, width), rows);
        }

        values.CopyTo(_store.OnHost);
        _store.HostChanged();
        return _view;
    }

    public void Dispose()
    {
        _view?.Dispose();
        _store?.Dispose();
    }
}
