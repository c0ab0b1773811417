using RidePricing.Core;
using TorchSharp;

namespace RidePricing.Learning;

/// <summary>The process-wide state of torch.</summary>
internal static class TorchRuntime
{
    private static readonly Lock Gate = new();

    [ThreadStatic]
    private static bool _isPrepared;

    /// <summary>Asks torch only in a build with CUDA's libraries, since loading it takes a second and much memory.</summary>
    public static bool HasCuda => TorchLibraries.IsCudaBuild && TorchLibraries.CanLoad && torch.cuda.is_available();

    /// <summary>Turns <c>auto</c>, <c>cpu</c> or <c>cuda</c> into the device to use.</summary>
    /// <exception cref="InputException">CUDA is asked for but is not there.</exception>
    public static string ChooseDevice(string wanted) => wanted != "cpu" && HasCuda ? "cuda"
        : wanted != "cuda" ? "cpu"
        : throw new InputException(TorchLibraries.IsCudaBuild
        ? "CUDA is asked for, but no usable GPU was found. Install an NVIDIA driver for CUDA 12.8, or use --device cpu."
        : "CUDA is asked for, but this build has only the CPU's libtorch. Build it with -p:Cuda=true on a machine with an NVIDIA GPU, or use --device cpu.");

    /// <summary>
    /// Keeps torch on the calling thread. Runs already fill the cores, and a sum split among threads is not repeatable.
    /// The limit belongs to a thread, and a run may move from one to another between episodes.
    /// </summary>
    /// <exception cref="InputException">libtorch cannot be loaded. So this comes before any other use of torch.</exception>
    public static void PrepareThread()
    {
        if (!_isPrepared)
        {
            TorchLibraries.Require();
            lock (Gate)
            {
                torch.set_num_threads(1);
            }

            _isPrepared = true;
        }
    }
}
