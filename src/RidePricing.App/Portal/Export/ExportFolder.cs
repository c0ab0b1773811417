using RidePricing.Core;

namespace RidePricing.App.Portal.Export;

/// <summary>The folder of <c>run --out</c>.</summary>
internal sealed class ExportFolder
{
    private const string ChartsFolder = "charts";

    private ExportFolder(string root) => Root = root;

    public string Root { get; }

    /// <summary>The bundle goes first, in case the disk fills up. The charts go unpacked.</summary>
    private static IEnumerable<ExportFormat> Files => ExportFormat.All.Where(format => format != ExportFormat.Charts).OrderBy(format => format != ExportFormat.Bundle);

    /// <summary>Makes the folder and tries it, so that hours of training do not end with nowhere to go.</summary>
    /// <exception cref="InputException">It cannot be written to, or holds earlier results.</exception>
    public static ExportFolder Check(string path)
    {
        try
        {
            var root = Directory.CreateDirectory(path).FullName;
            if (Files.Select(format => format.FileName).Append(ChartsFolder).FirstOrDefault(name => Path.Exists(Path.Combine(root, name))) is { } taken)
            {
                throw new InputException($"--out would overwrite {taken} in this folder. Choose another, or move the earlier results away.", path);
            }

            File.Create(Path.Combine(root, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
            return new(root);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = string.IsNullOrWhiteSpace(path) ? "The name is empty." : File.Exists(path) ? "This is a file." : error.Message;
            throw new InputException($"--out needs a folder that can be written to. {cause}", path);
        }
    }

    public void Write(ExportSource source)
    {
        try
        {
            Directory.CreateDirectory(Root);
            foreach (var format in Files)
            {
                using var file = new FileStream(Path.Combine(Root, format.FileName), FileMode.CreateNew);
                format.Write(source, file);
            }

            var charts = Directory.CreateDirectory(Path.Combine(Root, ChartsFolder)).FullName;
            foreach (var (name, svg) in ChartSet.Images(source.Results))
            {
                File.WriteAllText(Path.Combine(charts, name), svg);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Not all results could be written. {error.Message}", Root);
        }
    }
}
