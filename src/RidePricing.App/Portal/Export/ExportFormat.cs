using System.IO.Compression;
using System.Text;
using RidePricing.Experiments.Export;
using RidePricing.Experiments.Results;
using RidePricing.Lab.Bundles;

namespace RidePricing.App.Portal.Export;

/// <summary>What every export is made from: the results, and the records that say where they came from.</summary>
internal sealed record ExportSource(ExperimentResults Results, Bundle Bundle);

/// <summary>One file that an experiment can become. The menu, the API and <c>run --out</c> all offer this list.</summary>
internal sealed record ExportFormat(string FileName, string MediaType, string Title, string Meaning, Action<ExportSource, Stream> Write)
{
    private const string Csv = "text/csv; charset=utf-8";

    public static ExportFormat Charts { get; } = new("charts.zip", "application/zip", "Charts", "An SVG image of each", WriteCharts);

    /// <summary>All the others can be made again from this one.</summary>
    public static ExportFormat Bundle { get; } =
        new("bundle.zip", "application/zip", "Bundle", "Runs and trained policies, for another portal", (source, stream) => BundleFormat.Write(source.Bundle, stream));

    public static IReadOnlyList<ExportFormat> All { get; } =
    [
        new("report.html", "text/html; charset=utf-8", "Report", "One file to send or print; opens offline", HtmlReport.Write),
        Charts,
        Of("table.tex", "application/x-tex", "Table for a paper", "Means and intervals in LaTeX", LatexTable.Write),
        Of("summary.csv", Csv, "Summary", "Means and intervals", TidyCsv.WriteSummary),
        Of("metrics.csv", Csv, "Metrics", "The value of every seed", TidyCsv.WriteMetrics),
        Of("series.csv", Csv, "Series", "Every point over an episode", TidyCsv.WriteSeries),
        Of("learning-curves.csv", Csv, "Learning curves", "Every training episode", TidyCsv.WriteLearningCurves),
        Of("results.json", "application/json", "Results", "Metrics, intervals and claims", (results, stream) => stream.Write(Encoding.UTF8.GetBytes(ResultsDocument.Of(results).ToJson()))),
        Of("points.json", "application/json", "All points", "Metrics, series and curves of every seed", PointsJson.Write),
        Bundle,
    ];

    /// <summary>The extension in capitals, such as "CSV".</summary>
    public string Kind => Path.GetExtension(FileName)[1..].ToUpperInvariant();

    public string DownloadName(string experimentName) => $"{FileNames.Slug(experimentName, "experiment")}-{FileName}";

    private static ExportFormat Of(string fileName, string mediaType, string title, string meaning, Action<ExperimentResults, Stream> write) =>
        new(fileName, mediaType, title, meaning, (source, stream) => write(source.Results, stream));

    private static void WriteCharts(ExportSource source, Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (name, svg) in ChartSet.Images(source.Results))
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(svg);
        }
    }
}
