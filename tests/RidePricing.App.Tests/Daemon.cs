using System.Collections.Concurrent;
using System.Diagnostics;

namespace RidePricing.App.Tests;

/// <summary>A <c>ridepricing</c> command that runs until it is killed.</summary>
internal sealed class Daemon(Process process) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _log = [];
    private bool _isGone;

    /// <summary>The line with which it said that it was ready.</summary>
    public string Announcement { get; private set; } = "";

    public int Id => process.Id;

    public string Log => string.Join('\n', _log);

    public static async Task<Daemon> StartAsync(string announcement, string[] arguments)
    {
        var process = ProductProcess.Start(arguments);
        var (daemon, ready) = (new Daemon(process), new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously));
        process.ErrorDataReceived += (_, line) =>
        {
            daemon._log.Enqueue(line.Data ?? "");
            if (line.Data is null)
            {
                ready.TrySetException(new InvalidOperationException($"It did not start:\n{daemon.Log}"));
            }
            else if (line.Data.StartsWith(announcement, StringComparison.Ordinal))
            {
                ready.TrySetResult(line.Data);
            }
        };
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
        daemon.Announcement = await ready.Task.WaitAsync(ProductProcess.Patience);
        return daemon;
    }

    /// <summary>Asks it to stop, as a service manager would, and returns its exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        Processes.Signal(process.Id, "TERM");
        return await ExitCodeAsync();
    }

    public async Task<int> ExitCodeAsync()
    {
        await process.WaitForExitAsync().WaitAsync(ProductProcess.Patience);
        return process.ExitCode;
    }

    /// <summary>Kills it, as a crash would.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!_isGone)
        {
            _isGone = true;
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
        }
    }
}
