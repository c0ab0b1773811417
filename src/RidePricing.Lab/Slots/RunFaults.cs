using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Lab.Slots;

/// <summary>A failure that a run's process has already put into words.</summary>
internal sealed class RunFailedException(string message) : Exception(message);

/// <summary>What a failed run tells its user.</summary>
internal static class RunFaults
{
    /// <summary>Whether the message says it all, so that the log needs no stack.</summary>
    public static bool IsExpected(Exception error) => error is InputException or DivergedException or RunFailedException;

    public static RunFailedException OutOfMemory(RunTask task, int megabytes) =>
        new($"It needs more than the {megabytes:N0} MB that a run may take here. {Remedy(task)} Or ask the operator to raise --run-memory.");

    public static RunFailedException Crash(RunTask task, int exitCode) =>
        new($"Its process crashed in native code, with exit code {exitCode}. That is most often a network or a batch that is too large. {Remedy(task)}");

    // The settings that drive this run's memory belong here.
    private static string Remedy(RunTask task) =>
        $"Lower the size of the market or of the networks{(task.Data is null ? "" : ", or choose fewer trips")}.";
}
