using System.Runtime.InteropServices;
using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning.Autograd;

/// <summary>Lets C# work on a tensor where it lies. For a small network, a call into torch costs far more than its arithmetic.</summary>
internal static class HostMemory
{
    public static bool IsOnHost(this Tensor tensor) => tensor.device_type == DeviceType.CPU && tensor.is_contiguous();

    /// <summary>The values of a tensor that <see cref="IsOnHost"/>. The caller keeps the tensor alive while it uses them.</summary>
    public static Span<float> Floats(this Tensor tensor) => MemoryMarshal.Cast<byte, float>(tensor.bytes);
}
