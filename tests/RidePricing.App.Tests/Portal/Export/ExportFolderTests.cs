namespace RidePricing.App.Tests.Portal.Export;

public sealed class ExportFolderTests
{
    [Theory]
    [InlineData("report.html", "This is a file")]
    [InlineData("report.html/below", "can be written to")]
    [InlineData(".", "would overwrite report.html")]
    public async Task An_unusable_folder_is_refused_before_anything_runs(string path, string expected)
    {
        using var folder = new TempFolder();
        var earlier = folder.Write("report.html", "Earlier");
        var run = await ProductProcess.RunAsync("run", "competition/quick-start", "--out", folder.PathOf(path));
        Assert.Equal((2, "", "Earlier"), (run.ExitCode, run.Output, await File.ReadAllTextAsync(earlier)));
        Assert.Contains(expected, run.Error);
    }
}
