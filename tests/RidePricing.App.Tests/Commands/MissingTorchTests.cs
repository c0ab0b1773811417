using System.Diagnostics;
using System.Text.Json.Nodes;

namespace RidePricing.App.Tests.Commands;

public sealed class MissingTorchTests : IDisposable
{
    /// <summary>One of each way in which a learner first meets torch, and a policy that never does.</summary>
    private static readonly string[] Studies =
    [
        "{ market: competition, policies: [nash, dqn, ppo, { name: paper, algorithm: dqn, variant: published }] }",
        "{ market: surge, scenario: { requests: 100 }, policies: [myopic, ddpg, { name: paper, algorithm: ddpg, variant: published }] }",
        "{ market: subsidy, policies: [stay, rac, { name: paper, algorithm: rac, variant: published }] }",
        "{ market: mixed-fleet, scenario: { cells: 7, requests: 100 }, policies: [stay, ma, { name: paper, algorithm: ma, variant: published }] }",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("libc10.so", "libc10.so: cannot open", 4)]
    [InlineData("libtorch_cpu.so", "This build has no libtorch_cpu.so", 1)]
    public async Task A_library_that_is_missing_is_named_and_the_json_stays_whole(string missing, string expected, int studies)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It names Linux's libraries.");
        var program = CopyWithout(missing);
        foreach (var study in Studies.Take(studies))
        {
            string[] arguments = [program, "run", _folder.Write("study.yaml", study), "--json", "--set", "seeds=1", "--set", "evaluationEpisodes=1"];
            var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var run = await ProductProcess.FinishAsync(process, ProductProcess.Patience);
            Assert.Equal(1, run.ExitCode);
            var cells = JsonNode.Parse(run.Output)!["cells"]!.AsArray();
            var failures = run.Error.Split('\n').Where(line => line.Contains(" failed: ")).ToList();
            Assert.Equal(cells.Count - 1, failures.Count);
            Assert.All(failures, failure => Assert.Contains(expected, failure));
        }
    }

    /// <summary>Large files are linked, not copied. Returns the copy's main assembly.</summary>
    private string CopyWithout(string missing)
    {
        var source = Path.GetDirectoryName(ProductProcess.Assembly)!;
        foreach (var file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories).Where(file => Path.GetFileName(file) != missing))
        {
            var copy = Path.Combine(_folder.Path, "program", Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            if (Path.GetFileName(file).StartsWith("ridepricing.", StringComparison.Ordinal))
            {
                File.Copy(file, copy);
            }
            else
            {
                File.CreateSymbolicLink(copy, file);
            }
        }

        return Path.Combine(_folder.Path, "program", "ridepricing.dll");
    }
}
