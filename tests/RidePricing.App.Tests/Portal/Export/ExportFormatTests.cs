using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using CsCheck;
using Microsoft.VisualBasic.FileIO;
using RidePricing.App.Portal.Charts;
using RidePricing.App.Portal.Export;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Export;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Bundles;

namespace RidePricing.App.Tests.Portal.Export;

public sealed class ExportFormatTests
{
    private const string Awkward = "=1+2,\"<script>a</script>\" ../\\input{x} 5% & é";

    private static readonly double[] Oddities = [-1.5, double.NaN, double.PositiveInfinity, double.NegativeInfinity];

    /// <summary>Four seeds with odd scores, and a fifth that failed.</summary>
    private static ExportSource Odd => Source("P", 5, seed => seed == 5 ? null : Result(Oddities[seed - 1], Oddities));

    [Fact]
    public void The_tables_hold_the_closed_form_with_a_column_for_each_setting()
    {
        var source = Run("policies: [{ name: C, algorithm: counter, episodes: 2, noise: 1 }]\nsweep: { policy.bonus: [-10, 0] }\nstress: { scenario.level: [1, 5] }\nseeds: [3, 5]");
        var metrics = Rows(source, "metrics.csv");
        Assert.Equal(["policy", "algorithm", "policy.bonus", "scenario.level", "seed", "metric", "unit", "value"], metrics[0]);
        Assert.Equal(8, metrics.Count - 1);
        Assert.All(metrics.Skip(1), row => Assert.Equal(Number(row[2]) + Number(row[3]) + 2 + Number(row[4]), Number(row[7])));

        // Two values 2 apart have a standard error of 1, and t(1) is 12.706.
        var summary = Rows(source, "summary.csv")[1];
        Assert.Equal(("2", "-3"), (summary[6], summary[7]));
        Assert.Equal(-3 + 12.706, Number(summary[9]), 3);

        var curves = Rows(source, "learning-curves.csv");
        Assert.Equal((8, false), (curves.Count - 1, curves[0].Contains("scenario.level")));
        Assert.All(Rows(source, "series.csv").Skip(1), row => Assert.Equal(Number(row[3]) * Number(row[7]), Number(row[8])));
    }

    [Fact]
    public void Undefined_infinite_and_missing_values_stay_apart()
    {
        Assert.Equal(["-1.5", "NaN", "Inf", "-Inf", ""], Rows(Odd, "metrics.csv").Skip(1).Select(row => row[^1]));
        var runs = JsonNode.Parse(Text(Odd, "points.json"))!["cells"]![0]!["runs"]!.AsArray();
        Assert.Equal(["-1.5", "NaN", "Infinity", "-Infinity", null], runs.Select(run => run!["metrics"]!["score"]?.ToString()));
        Assert.Equal("[-1.5,\"NaN\",\"Infinity\",\"-Infinity\"]", runs[0]!["series"]!["ramp"]!["y"]!.ToJsonString());
        Assert.Equal("[-1.5,null,null,null,null]", JsonNode.Parse(Text(Odd, "results.json"))!["cells"]![0]!["metrics"]!["score"]!["values"]!.ToJsonString());
        Assert.Contains(@"P & -- \\", Text(Odd, "table.tex"));
        Assert.Contains(@"$-\infty$", Text(Source("P", 1, _ => Result(double.NegativeInfinity, [])), "table.tex"));

        var report = Text(Odd, "report.html");
        Assert.All(["<svg", "These results are incomplete", "seed 5: It broke"], expected => Assert.Contains(expected, report));
        Assert.DoesNotMatch("NaN|Infinity", report);
    }

    [Fact]
    public void Every_format_can_be_written_before_any_run_has_finished() =>
        Assert.All(ExportFormat.All, format => Assert.NotEmpty(Bytes(Source("P", 2, _ => null), format.FileName)));

    [Fact]
    public void Names_stay_text_in_every_format()
    {
        var source = Source(Awkward, 2, seed => Result(seed, [1, 2]));
        Assert.Equal("'" + Awkward, Rows(source, "metrics.csv")[1][0]);
        Assert.Equal(Awkward, (string?)JsonNode.Parse(Text(source, "points.json"))!["cells"]![0]!["policy"]);
        Assert.Contains(@"\textbackslash{}input\{x\} 5\% \& é & $1.500 \pm 6.353$ \\", Text(source, "table.tex"));
        Assert.DoesNotContain(@"\input", Text(source, "table.tex"));
        Assert.DoesNotMatch("<script|<link|<img|src=|href=|url\\(", Text(source, "report.html"));
        Assert.Contains("&lt;script&gt;", Text(source, "report.html"));
        Assert.Equal("1-2-script-a-script-input-x-5-é-report.html", ExportFormat.All[0].DownloadName(Awkward));

        using var zip = new ZipArchive(new MemoryStream(Bytes(source, "charts.zip")));
        Assert.Equal(["metric-01-score.svg", "learning-01-score.svg", "series-01-ramp.svg"], zip.Entries.Select(entry => entry.FullName));
        Assert.Contains(Awkward, XDocument.Load(zip.Entries[2].Open()).Descendants().Select(element => element.Value));
    }

    [Fact]
    public void No_text_starts_a_formula_whichever_separator_the_spreadsheet_splits_at() => Gen.String[Gen.Char["=+-@\"',; \t\r\na1"], 0, 10].Seeded().Sample(
        text =>
        {
            var field = CsvWriter.Text(text);
            Assert.All(field.Split(';', '\t', '\r', '\n'), cell => Assert.DoesNotMatch("^[ \"]*[=+@-]", cell));
            Assert.Equal(text.Replace("'", ""), (field is ['"', .. var quoted, '"'] ? quoted.Replace("\"\"", "\"") : field).Replace("'", ""));
        },
        iter: 2000, threads: 1);

    [Fact]
    public void Any_text_makes_a_plain_file_name_and_a_well_formed_image() => Gen.String[0, 300].Seeded().Sample(
        text =>
        {
            Assert.Matches(@"\A[^\x00-\x2c./\\:*?<>|]{1,60}\z", FileNames.Slug(text, "x"));
            Assert.Equal("svg", XElement.Parse(SvgChart.Draw(new(text, text, text, [new(text, TraceKind.Line, default, [new(0, 1)])]))).Name.LocalName);
        },
        threads: 1);

    [Fact]
    public void Values_of_any_size_are_drawn_inside_the_image() => Gen.Double.Array[1, 6].Seeded().Sample(
        values => Assert.All(values.Where(double.IsFinite), value =>
        {
            var scale = new SvgScale(values, 0, 100);
            Assert.InRange(scale.Pixel(value), 0, 100);
            Assert.InRange(scale.Ticks.Count(), 2, 10);
        }),
        iter: 2000, threads: 1);

    [Fact]
    public void A_series_of_100_000_points_is_exported_whole_and_drawn_thin_with_its_spikes()
    {
        double[] values = [.. Enumerable.Range(0, 100_000).Select(i => i % 9973 == 777 ? 1000 : Math.Sin(i))];
        var source = Source("P", 1, _ => Result(1, values));
        Assert.Equal(values, Text(source, "series.csv").Split("\r\n")[1..^1].Select(row => Number(row.Split(',')[^1])));
        Assert.Equal(values, JsonNode.Parse(Text(source, "points.json"))!["cells"]![0]!["runs"]![0]!["series"]!["ramp"]!["y"].Deserialize<double[]>());

        var line = XElement.Parse(ChartSet.Images(source.Results).Last().Svg).Elements().Select(shape => (string?)shape.Attribute("d")).MaxBy(path => path?.Length)!;
        double[] heights = [.. line[1..].Split(' ').Chunk(2).Select(point => Number(point[1]))];
        Assert.InRange(heights.Length, 100, 2000);
        Assert.Equal(values.Count(value => value == 1000), heights.Count(height => height == heights.Min()));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static RunResult Result(double score, double[] ramp) => new(
        [new("score", [1], [score])],
        [new(new Dictionary<string, double> { ["score"] = score }, [new Series("ramp", [.. ramp.Select((_, i) => (double)i)], ramp)])]);

    private static ExportSource Run(string yaml)
    {
        var experiment = ToyMarket.Read(yaml);
        var bundle = new BatchBundle(experiment, yaml, null);
        return new(new Batch(experiment) { OnEnded = bundle.Add }.Run(threads: 1), bundle.ToBundle());
    }

    private static ExportSource Source(string name, int seeds, Func<int, RunResult?> resultOf)
    {
        var yaml = $"name: '{name}'\npolicies: [{{ name: '{name}', algorithm: counter }}]\nseeds: {seeds}";
        var experiment = ToyMarket.Read(yaml);
        var bundle = new BatchBundle(experiment, yaml, null);
        var outcomes = experiment.Seeds.Select(seed => resultOf(seed) is { } result ? new RunOutcome(0, seed, result) : new(0, seed, null, "It broke")).ToList();
        outcomes.ForEach(outcome => bundle.Add(new(outcome, null, "cpu", DateTime.UtcNow, DateTime.UtcNow)));
        return new(new ExperimentResults(experiment, outcomes, null), bundle.ToBundle());
    }

    private static byte[] Bytes(ExportSource source, string file)
    {
        using var stream = new MemoryStream();
        ExportFormat.All.Single(format => format.FileName == file).Write(source, stream);
        return stream.ToArray();
    }

    private static string Text(ExportSource source, string file) => Encoding.UTF8.GetString(Bytes(source, file));

    private static List<string[]> Rows(ExportSource source, string file)
    {
        using var parser = new TextFieldParser(new MemoryStream(Bytes(source, file))) { Delimiters = [","], TrimWhiteSpace = false };
        var rows = new List<string[]>();
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }
}
