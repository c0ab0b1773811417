namespace RidePricing.Tests.Support;

/// <summary>Things that a test needs from the machine. A test skips without them, except in CI, where it fails.</summary>
internal static class Prerequisite
{
    public static string RepoRoot { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A real trip file, which lives beside the repository and is never committed.</summary>
    public static string SharedTrips(string relativePath) => Shared("trips", relativePath);

    /// <summary>A real road file or folder, which lives there too.</summary>
    public static string SharedRoads(string relativePath) => Shared("roads", relativePath);

    /// <summary>An invented input that the product once got wrong.</summary>
    public static string SharedCase(string relativePath) => Shared("cases", relativePath);

    public static void Require(bool isPresent, string reason)
    {
        Assert.False(!isPresent && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipUnless(isPresent, reason);
    }

    private static string Shared(string folder, string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(RepoRoot, "..", "shared", folder, relativePath));
        Require(Path.Exists(path), $"../shared/{folder}/{relativePath} is absent.");
        return path;
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "RidePricing.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
