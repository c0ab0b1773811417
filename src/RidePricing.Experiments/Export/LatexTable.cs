using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Results;

namespace RidePricing.Experiments.Export;

/// <summary>Means and intervals as booktabs tables: a row per cell, in as many tables as it takes to fit a page.</summary>
internal static class LatexTable
{
    private const int MetricsPerTable = 3;
    private const int CellsPerTable = 40;

    public static void Write(ExperimentResults results, Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(@"% Needs \usepackage{booktabs} and, with pdfLaTeX, \usepackage[T1]{fontenc}.");
        var method = results.Seeds.Count == 1 ? "One seed, so no intervals" : $@"Means $\pm$ 95\,\% intervals over {IntervalCover.Of(results).Over}";
        var demand = results.DataHash is null ? "synthetic demand" : "demand from trip records";
        foreach (var (metrics, cells) in results.Metrics.Chunk(MetricsPerTable).SelectMany(metrics => results.Cells.Chunk(CellsPerTable).Select(cells => (metrics, cells))))
        {
            var rows = cells.Select(cell => Row(Escape(cell.Label), metrics.Select(metric => Value(cell.Metrics.GetValueOrDefault(metric.Name), results.Seeds.Count))));
            writer.WriteLine($$"""

                \begin{table}[htbp]
                \centering\small
                \caption{{{Escape(results.Name)}}. {{method}}; {{demand}}.}
                \begin{tabular}{l{{new string('r', metrics.Length)}}}
                \toprule
                {{Row("Policy", metrics.Select(metric => Escape(metric.Label) + Arrow(metric.Better)))}}
                {{Row("", metrics.Select(metric => metric.Unit.Length == 0 ? "" : $"({Escape(metric.SpokenUnit)})"))}}
                \midrule
                {{string.Join('\n', rows)}}
                \bottomrule
                \end{tabular}
                \end{table}
                """);
        }
    }

    /// <summary>A bracket or star that starts a row would be read as an option of the line break before it.</summary>
    public static string Escape(string text) => string.Concat(text.Select(letter => letter switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",
        '[' or ']' or '*' or '`' => $"{{{letter}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '"' => @"\textquotedbl{}",
        _ => char.IsControl(letter) ? " " : letter.ToString(),
    }));

    private static string Row(string first, IEnumerable<string> rest) => string.Join(" & ", rest.Prepend(first)) + @" \\";

    private static string Arrow(Better better) => better switch
    {
        Better.Higher => @" $\uparrow$",
        Better.Lower => @" $\downarrow$",
        _ => "",
    };

    private static string Value(MetricResult? metric, int seeds)
    {
        if (metric?.Estimate is not { Mean: not double.NaN } estimate)
        {
            return "--";
        }

        var margin = estimate.HasInterval && estimate.High > estimate.Low ? $@" \pm {Number(estimate.High - estimate.Mean)}" : "";
        return $"${Number(estimate.Mean)}{margin}$" + (estimate.Count < seeds ? $" ($n={estimate.Count}$)" : "");
    }

    private static string Number(double value) => Wording.Number(value).Split('e') is [var digits, var exponent]
        ? $@"{digits} \times 10^{{{exponent}}}"
        : Wording.Number(value).Replace(",", "{,}", StringComparison.Ordinal).Replace("∞", @"\infty", StringComparison.Ordinal);
}
