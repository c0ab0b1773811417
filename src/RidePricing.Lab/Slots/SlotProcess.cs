using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace RidePricing.Lab.Slots;

/// <summary>One start of a slot's child process.</summary>
internal sealed class SlotProcess : IDisposable
{
    /// <summary>What the runtime and libtorch take outside the managed heap, with little work to do.</summary>
    private const int NativeMegabytes = 200;

    private readonly Process _process;
    private readonly SlotPipe _pipe;
    private readonly BlockingCollection<SlotMessage> _messages = new(boundedCapacity: 4);
    private readonly Thread _listener;

    public SlotProcess(IReadOnlyList<string> command, int megabytes, ILogger log)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The collector then works harder before the limit, and refuses a huge array before it is touched.
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{(megabytes - NativeMegabytes) * 1_000_000L:X}";

        // A killed runtime leaves its diagnostic pipes behind, and a run needs no secret.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        Array.ForEach(["RIDEPRICING_POSTGRES", "RIDEPRICING_TOKEN", "RIDEPRICING_OIDC_SECRET"], name => start.Environment.Remove(name));
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) =>
        {
            if (!string.IsNullOrWhiteSpace(line.Data))
            {
                log.LogWarning("A run's process says: {Line}", line.Data);
            }
        };
        _process.BeginErrorReadLine();
        _pipe = SlotPipe.Over(_process.StandardOutput.BaseStream, _process.StandardInput.BaseStream);
        _listener = new(Listen) { IsBackground = true };
        _listener.Start();
    }

    /// <summary>Whether it has ended, and all that it said has been received.</summary>
    public bool IsGone => _messages.IsCompleted;

    /// <summary>Resident memory, native code's included; 0 once it has ended.</summary>
    public double Megabytes
    {
        get
        {
            try
            {
                _process.Refresh();
                return _process.WorkingSet64 / 1e6;
            }
            catch (InvalidOperationException)
            {
                return 0;
            }
        }
    }

    /// <summary>Of a process that <see cref="IsGone"/>.</summary>
    public int ExitCode => _process.WaitForExit(TimeSpan.FromSeconds(5)) ? _process.ExitCode : -1;

    /// <summary>A process that cannot hear it is gone, which the caller sees next.</summary>
    public void Send(SlotTag tag, object? value = null, byte[]? first = null, byte[]? second = null)
    {
        try
        {
            _pipe.Send(tag, value, first, second);
        }
        catch (IOException)
        {
        }
    }

    public SlotMessage? Receive(TimeSpan patience) => _messages.TryTake(out var message, patience) ? message : null;

    public void Dispose()
    {
        _process.Kill();
        foreach (var _ in _messages.GetConsumingEnumerable())
        {
            // The listener may be waiting for room.
        }

        _listener.Join();
        _process.WaitForExit();
        _process.Dispose();
        _messages.Dispose();
    }

    private void Listen()
    {
        while (_pipe.Receive() is { } message)
        {
            _messages.Add(message);
        }

        _messages.CompleteAdding();
    }
}
