using System.ComponentModel;
using System.Diagnostics;

namespace RidePricing.App.Tests;

/// <summary>Runs the Python package's tests against this build. The PYTHON variable chooses the interpreter.</summary>
public class PythonTests
{
    private const string ListMissing = """
        import importlib.util
        print(*(name for name in ("gymnasium", "numpy", "pandas", "pytest", "stable_baselines3") if not importlib.util.find_spec(name)))
        """;

    private static readonly string Interpreter =
        Environment.GetEnvironmentVariable("PYTHON") ?? (OperatingSystem.IsWindows() ? "python" : "python3");

    [Fact]
    public async Task The_python_package_passes_its_tests()
    {
        var missing = await RunAsync("-c", ListMissing);
        Prerequisite.Require(missing?.ExitCode == 0, $"There is no {Interpreter}. Set PYTHON to an interpreter.");
        Prerequisite.Require(missing!.Output.Trim() is "", $"{Interpreter} lacks {missing.Output.Trim()}. Install them, or set PYTHON to another.");

        var tests = (await RunAsync("-m", "pytest", Path.Combine(Prerequisite.RepoRoot, "tests", "python"), "--quiet", "--tb=short"))!;
        Assert.True(tests.ExitCode == 0, tests.Output + tests.Error);
    }

    /// <summary>Null when there is no such interpreter.</summary>
    private static async Task<CommandOutput?> RunAsync(params string[] arguments)
    {
        var start = new ProcessStartInfo(Interpreter, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["RIDEPRICING"] = ProductProcess.Assembly;
        try
        {
            return await ProductProcess.FinishAsync(Process.Start(start)!, 4 * ProductProcess.Patience);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
