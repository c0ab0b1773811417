using System.ComponentModel;
using System.Diagnostics;

namespace RidePricing.Benchmarks;

/// <summary>Runs a baseline in Python. The PYTHON variable chooses the interpreter; by default it is Debian's, which sees Debian's packages.</summary>
internal static class Python
{
    /// <summary>The number that the script prints, or null when it or one of its packages is missing.</summary>
    public static double? Number(params string[] arguments)
    {
        var interpreter = Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
        try
        {
            using var python = Process.Start(new ProcessStartInfo(interpreter, arguments) { RedirectStandardOutput = true })!;
            return double.TryParse(python.StandardOutput.ReadToEnd(), out var number) ? number : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
