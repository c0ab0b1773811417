using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RidePricing.Core.Contracts;
using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning;

/// <summary>A flat tensor on a device that C# can also read and write. On the CPU, both sides are the same memory.</summary>
internal sealed unsafe class MirroredTensor : IDisposable
{
    private readonly Tensor _host;
    private float* _values;
    private bool _isHostStale;

    public MirroredTensor(int length, Device device)
    {
        Length = length;
        var padded = WholeVectors * Vector<float>.Count;
        _host = zeros(padded, ScalarType.Float32, CPU).DetachFromDisposeScope();
        _values = (float*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(_host.bytes));
        OnDevice = device.type == DeviceType.CPU ? _host : zeros(padded, ScalarType.Float32, device).DetachFromDisposeScope();
    }

    public int Length { get; }

    public Tensor OnDevice { get; }

    /// <summary>The values, valid until disposal. Call <see cref="HostChanged"/> after writing to them.</summary>
    public Span<float> OnHost
    {
        get
        {
            ObjectDisposedException.ThrowIf(_values is null, this);
            if (_isHostStale)
            {
                _host.copy_(OnDevice);
                _isHostStale = false;
            }

            return new Span<float>(_values, Length);
        }
    }

    /// <summary>The values and the zeros that pad them to whole vectors, for a loop that then needs no tail.</summary>
    public Span<Vector<float>> OnHostPadded => new(Unsafe.AsPointer(ref MemoryMarshal.GetReference(OnHost)), WholeVectors);

    private int WholeVectors => ((Length - 1) / Vector<float>.Count) + 1;

    private bool IsMirrored => !ReferenceEquals(_host, OnDevice);

    public void DeviceChanged() => _isHostStale = IsMirrored;

    public void HostChanged()
    {
        if (IsMirrored)
        {
            OnDevice.copy_(_host);
        }
    }

    /// <summary>A view of a stack of matrices that starts at this offset. The caller disposes of it.</summary>
    public Tensor Stack(int offset, int count, int rows, int columns) => OnDevice.as_strided([count, rows, columns], [rows * columns, columns, 1], offset);

    public void Persist(Checkpoint checkpoint, string name)
    {
        checkpoint.Sync(name, OnHost);
        if (checkpoint.IsRestoring)
        {
            HostChanged();
        }
    }

    public void Dispose()
    {
        _values = null;
        OnDevice.Dispose();
        _host.Dispose();
    }
}
