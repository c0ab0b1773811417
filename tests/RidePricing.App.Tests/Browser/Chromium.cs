namespace RidePricing.App.Tests.Browser;

/// <summary>Finds the system's Chromium, so that the tests download no browser.</summary>
internal static class Chromium
{
    private const string PathSetting = "RIDEPRICING_CHROMIUM";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];

    /// <summary>The browser's executable. Without one, the calling test is skipped.</summary>
    public static string Require()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = Environment.GetEnvironmentVariable(PathSetting)
            ?? Names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Prerequisite.Require(path is not null, $"Chromium is not on the PATH, and {PathSetting} is not set.");
        return path!;
    }
}
