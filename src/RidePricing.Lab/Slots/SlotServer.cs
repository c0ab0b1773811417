using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Markets;

namespace RidePricing.Lab.Slots;

/// <summary>The child process of a slot: it runs what its parent sends, and dies the moment that the parent's pipe closes.</summary>
internal sealed class SlotServer : IDisposable
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(200);

    private readonly SlotPipe _pipe = SlotPipe.Over(Console.OpenStandardInput(), Console.OpenStandardOutput());
    private readonly DirectRunner _runner = new(MarketCatalog.BuiltIn);
    private readonly BlockingCollection<(SlotMessage Order, CancellationToken Stop)> _orders = [];

    public void Serve()
    {
        Console.SetOut(Console.Error);

        // Ctrl+C reaches every process of a terminal, and the parent knows what to make of it.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        VolunteerForTheKernelsKiller();
        new Thread(Listen) { IsBackground = true }.Start();
        foreach (var (order, stop) in _orders.GetConsumingEnumerable())
        {
            Answer(order, stop);
        }
    }

    public void Dispose()
    {
        _runner.Dispose();
        _orders.Dispose();
    }

    /// <summary>When Linux runs out of memory, it should end a run and not the portal.</summary>
    private static void VolunteerForTheKernelsKiller()
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                File.WriteAllText("/proc/self/oom_score_adj", "1000");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The parent's own watch on memory remains.
        }
    }

    private static bool IsOutOfMemory(Exception? error) =>
        error is not null && (error is OutOfMemoryException || error.Message.Contains("can't allocate memory") || IsOutOfMemory(error.InnerException));

    private void Listen()
    {
        CancellationTokenSource? current = null;
        while (_pipe.Receive() is { } message)
        {
            if (message.Tag == SlotTag.Run)
            {
                current?.Dispose();
                current = new();
                _orders.Add((message, current.Token));
            }
            else
            {
                current?.Cancel();
            }
        }

        // An orderly exit would wait for whatever native code is doing.
        Process.GetCurrentProcess().Kill();
    }

    private void Answer(SlotMessage order, CancellationToken stop)
    {
        try
        {
            var product = Run(order, stop);
            _pipe.Send(SlotTag.Finished, null, product.Result.ToBytes(), product.Policy);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            _pipe.Send(SlotTag.Stopped);
        }
        catch (Exception error) when (IsOutOfMemory(error))
        {
            _pipe.Send(SlotTag.OutOfMemory);
        }
        catch (Exception error)
        {
            if (!RunFaults.IsExpected(error))
            {
                Console.Error.WriteLine(error);
            }

            _pipe.Send(SlotTag.Failed, error.Message);
        }
    }

    private RunProduct Run(SlotMessage message, CancellationToken stop)
    {
        var (version, task) = message.As<SlotOrder>();
        if (version != Product.Version)
        {
            throw new InputException($"RidePricing {Product.Version} was installed over the running {version}. Restart that, and retry the run.");
        }

        using var done = new CancellationTokenSource();
        var reporting = KeepReportingAsync(done.Token);
        try
        {
            return _runner.Run(task with { ResumeFrom = message.First, Policy = message.Second }, bytes => _pipe.Send(SlotTag.Checkpoint, null, bytes), stop);
        }
        finally
        {
            done.Cancel();
            reporting.GetAwaiter().GetResult();
        }
    }

    private async Task KeepReportingAsync(CancellationToken done)
    {
        while (true)
        {
            await Task.Delay(ReportEvery, done).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (done.IsCancellationRequested)
            {
                return;
            }

            var (progress, stage, curves) = _runner.SoFar;
            _pipe.Send(SlotTag.SoFar, new SlotProgress(double.IsFinite(progress) ? progress : 0, stage), curves.ToBytes());
        }
    }
}
