using System.Diagnostics;

namespace RidePricing.App.Tests;

/// <summary>Finds and signals the processes that a test has started, and their children.</summary>
internal static class Processes
{
    public static void RequireLinux() => Assert.SkipUnless(OperatingSystem.IsLinux(), "It finds processes through /proc.");

    /// <summary>None on systems other than Linux.</summary>
    public static List<int> ChildrenOf(int parent) => !OperatingSystem.IsLinux() ? [] :
    [
        .. Directory.GetDirectories("/proc").Select(folder => int.TryParse(Path.GetFileName(folder), out var id) ? id : 0)
            .Where(id => IsAlive(id) && StatusOf(id)?[1] == $"{parent}"),
    ];

    public static bool IsAlive(int id) => StatusOf(id) is [not "Z", ..];

    public static void Signal(int id, string name)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {id}"]);
        kill.WaitForExit();
    }

    public static async Task WaitUntilAsync(Func<bool> isReady)
    {
        for (var clock = Stopwatch.StartNew(); !isReady(); await Task.Delay(50))
        {
            Assert.True(clock.Elapsed < ProductProcess.Patience, "Gave up waiting.");
        }
    }

    /// <summary>The fields after the name: the state, the parent, and so on.</summary>
    private static string[]? StatusOf(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Split(") ")[^1].Split(' ');
        }
        catch (IOException)
        {
            return null;
        }
    }
}
