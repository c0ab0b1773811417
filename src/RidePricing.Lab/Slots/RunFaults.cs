using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Costs;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.Lab.Slots;

/// <summary>A failure that a run's process has already put into words.</summary>
internal sealed class RunFailedException(string message) : Exception(message);

/// <summary>What a failed run tells its user.</summary>
internal static class RunFaults
{
    /// <summary>Whether the message says it all, so that the log needs no stack.</summary>
    public static bool IsExpected(Exception error) => error is InputException or DivergedException or RunFailedException;

    public static RunFailedException OutOfMemory(RunTask task, int megabytes) =>
        new($"It needs more than the {megabytes:N0} MB that a run may take here.{Suspects(task)} The operator can raise --run-memory.");

    public static RunFailedException Crash(RunTask task, int exitCode) =>
        new($"Its process crashed in native code, with exit code {exitCode}. Too much memory is the usual cause.{Suspects(task)}");

    private static string Suspects(RunTask task) =>
        CostlySettings.Blame(CostlySettings.ForMemory(RunSpec.FromJson(task.Spec, MarketCatalog.BuiltIn))) is { Length: > 0 } blame ? blame
        : task.Data is null ? " No setting stands out."
        : " No setting stands out, so try a smaller study area or fewer days.";
}
