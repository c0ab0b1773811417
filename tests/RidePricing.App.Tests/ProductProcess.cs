using System.Diagnostics;

namespace RidePricing.App.Tests;

internal sealed record CommandOutput(int ExitCode, string Output, string Error);

/// <summary>Starts the real <c>ridepricing</c> executable.</summary>
internal static class ProductProcess
{
    /// <summary>Generous, since it guards against hangs and measures nothing.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    public static string Assembly
    {
        get
        {
            var framework = new DirectoryInfo(AppContext.BaseDirectory);
            return Path.Combine(Prerequisite.RepoRoot, "src", "RidePricing.App", "bin", framework.Parent!.Name, framework.Name, "ridepricing.dll");
        }
    }

    public static Process Start(params string[] arguments) =>
        Process.Start(new ProcessStartInfo("dotnet", [Assembly, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    public static Task<CommandOutput> RunAsync(params string[] arguments) => FinishAsync(Start(arguments), Patience);

    /// <summary>Reads a process to its end, and disposes of it.</summary>
    public static async Task<CommandOutput> FinishAsync(Process started, TimeSpan patience)
    {
        using var process = started;
        try
        {
            var streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()).WaitAsync(patience);
            await process.WaitForExitAsync();
            return new(process.ExitCode, streams[0], streams[1]);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
