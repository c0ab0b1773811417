using TorchSharp;

namespace RidePricing.Learning;

/// <summary>The process-wide state of torch.</summary>
internal static class TorchRuntime
{
    private static readonly Lock Gate = new();

    [ThreadStatic]
    private static bool _isPrepared;

    public static bool HasCuda => torch.cuda.is_available();

    /// <summary>
    /// Keeps torch on the calling thread. Runs already fill the cores, and a sum split among threads is not repeatable.
    /// The limit belongs to a thread, and a run may move from one to another between episodes.
    /// </summary>
    public static void PrepareThread()
    {
        if (!_isPrepared)
        {
            lock (Gate)
            {
                torch.set_num_threads(1);
            }

            _isPrepared = true;
        }
    }
}
