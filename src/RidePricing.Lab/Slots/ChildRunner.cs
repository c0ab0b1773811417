using System.Diagnostics;
using Microsoft.Extensions.Logging;
using RidePricing.Experiments.Running;

namespace RidePricing.Lab.Slots;

/// <summary>Runs in a child process that it reuses, and ends that process when a run will not stop or takes too much memory.</summary>
internal sealed class ChildRunner(IReadOnlyList<string> command, int megabytes, ILogger log) : IRunner
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(50), StopWithin = TimeSpan.FromSeconds(1);

    /// <summary>How a process ends by SIGHUP, SIGINT, SIGKILL and SIGTERM, by Windows' task manager, and by <c>Process.Kill</c> there.</summary>
    private static readonly int[] ExitCodesOfKills = [129, 130, 137, 143, 1, -1];

    private SlotProcess? _child;

    public RunSoFar SoFar { get; private set; } = RunSoFar.Nothing;

    public RunProduct Run(RunTask task, Action<byte[]> saveProgress, CancellationToken stop)
    {
        // What earlier runs have left behind must not count against this one.
        if (_child is not null && (_child.IsGone || _child.Megabytes > Math.Max(RunMemory.Least, megabytes / 2)))
        {
            Dispose();
        }

        var isAnswered = false;
        try
        {
            _child ??= new(command, megabytes, log);
            _child.Send(SlotTag.Run, SlotOrder.Of(task), task.ResumeFrom, task.Policy);
            var answer = AwaitAnswer(_child, task, saveProgress, stop);
            isAnswered = true;
            return answer.Tag switch
            {
                SlotTag.Finished => new(RunResult.FromBytes(answer.First!), answer.Second),
                SlotTag.Stopped => throw new OperationCanceledException(stop),
                _ => throw new RunFailedException(answer.As<string>()),
            };
        }
        finally
        {
            SoFar = RunSoFar.Nothing;
            if (!isAnswered)
            {
                Dispose();
            }
        }
    }

    /// <summary>Ends the process. The next run starts another.</summary>
    public void Dispose()
    {
        _child?.Dispose();
        _child = null;
    }

    /// <summary>Throws when the process is no longer fit for another run.</summary>
    private SlotMessage AwaitAnswer(SlotProcess child, RunTask task, Action<byte[]> saveProgress, CancellationToken stop)
    {
        for (Stopwatch? sinceStop = null; ;)
        {
            switch (child.Receive(LookEvery))
            {
                case { Tag: SlotTag.SoFar } report:
                    var (progress, stage) = report.As<SlotProgress>();
                    SoFar = new(progress, stage, RunResult.FromBytes(report.First!));
                    break;
                case { Tag: SlotTag.Checkpoint } checkpoint:
                    saveProgress(checkpoint.First!);
                    break;
                case { Tag: SlotTag.OutOfMemory }:
                    throw RunFaults.OutOfMemory(task, megabytes);
                case { } answer:
                    return answer;
                case null when child.IsGone:
                    stop.ThrowIfCancellationRequested();
                    throw ExitCodesOfKills.Contains(child.ExitCode)
                        ? new RunKilledException($"Its process was killed, with exit code {child.ExitCode}.")
                        : RunFaults.Crash(task, child.ExitCode);
            }

            if (child.Megabytes > megabytes)
            {
                throw RunFaults.OutOfMemory(task, megabytes);
            }

            if (sinceStop is null && stop.IsCancellationRequested)
            {
                child.Send(SlotTag.Stop);
                sinceStop = Stopwatch.StartNew();
            }
            else if (sinceStop?.Elapsed > StopWithin)
            {
                throw new OperationCanceledException(stop);
            }
        }
    }
}
