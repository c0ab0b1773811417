using RidePricing.App.Portal.Results;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Statistics;
using RidePricing.Experiments.Results;
using Spectre.Console;

namespace RidePricing.App.Commands;

/// <summary>Results as text: a column per cell, in as many tables as the width needs, then the claims.</summary>
internal static class ResultsTable
{
    private const int WidthWhenRedirected = 120;
    private const int MetricColumnWidth = 36;
    private const int CellColumnWidth = 20;

    public static string Render(ExperimentResults results)
    {
        using var text = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No, ColorSystem = ColorSystemSupport.NoColors });
        console.Profile.Width = Console.IsOutputRedirected ? WidthWhenRedirected : Math.Max(60, Console.WindowWidth);
        console.Profile.Capabilities.Unicode = true;
        console.WriteLine(Wording.Shorten(results.Name, 200));
        foreach (var line in AnswerLines(results))
        {
            console.Write(Plain(line + "\n"));
        }

        console.WriteLine(
            (results.Seeds.Count == 1 ? "One seed, so no intervals" : $"Means ± 95 % intervals over {IntervalCover.Of(results).Over}")
            + (results.DataHash is null ? "; synthetic demand." : $"; trips {results.DataHash[..12]}."));
        if (results.Roads is { } roads)
        {
            var credit = roads.Credit.Length > 0 ? $" Map data {roads.Credit}." : "";
            console.Write(Plain($"Roads: {roads.Name} ({roads.Hash[..12]}).{credit}\n"));
        }

        foreach (var cells in results.Cells.Chunk((console.Profile.Width - MetricColumnWidth) / CellColumnWidth))
        {
            console.Write(MetricTable(results.Metrics, cells));
        }

        if (results.Gains.Count > 0)
        {
            console.Write(GainsTable(results.Gains, results.Currency));
            console.Write(Plain($"{WhoGains.Note}\n"));
        }

        if (FittedParameter.RowsOf(results) is [_, ..] fits)
        {
            var table = Framed(["Policy", "Fitted", "Range", "Mean", "Per seed"]);
            foreach (var (cell, parameter) in fits)
            {
                AddRow(table, [cell, parameter.Name, parameter.Range, parameter.Estimate.ToString(), parameter.ValuesText()]);
            }

            console.Write(table);
        }

        if (results.Claims.Count > 0)
        {
            var table = Framed(["Claim", "Published", "Ours", "Verdict"]).ShowRowSeparators();
            foreach (var claim in results.Claims)
            {
                AddRow(table, [claim.Text + (claim.IsCalibration ? " (calibration)" : ""), claim.Published, claim.Measured, claim.VerdictText]);
            }

            console.Write(table);
        }

        foreach (var line in RestsOnText.Lines(results))
        {
            console.Write(Plain(line + "\n"));
        }

        foreach (var warning in results.Warnings)
        {
            console.Write(Plain($"Warning: {warning.Text}\n"));
        }

        return text.ToString().TrimEnd();
    }

    private static IEnumerable<string> AnswerLines(ExperimentResults results)
    {
        string?[] lines = [results.Question, .. results.Answer.Statements.Select(statement => statement.Sentence), results.Answer.OmittedNote, ""];
        return lines.OfType<string>();
    }

    private static Table MetricTable(IEnumerable<Metric> metrics, CellResults[] cells)
    {
        var table = Framed(["Metric", .. cells.Select(cell => string.Join('\n', cell.Settings.Select(setting => setting.Phrase).Prepend(cell.Policy)))]);
        foreach (var column in table.Columns.Skip(1))
        {
            column.RightAligned();
        }

        foreach (var metric in metrics)
        {
            AddRow(table, [metric.AxisTitle(), .. cells.Select(cell => new EstimateText(ViewCharts.Score(metric, cell)).ToString())]);
        }

        return table;
    }

    private static Table GainsTable(IReadOnlyList<WhoGains> gains, string currency)
    {
        var table = Framed(GainsRows.Headings(gains)).ShowRowSeparators();
        foreach (var column in table.Columns.Skip(1))
        {
            column.RightAligned();
        }

        foreach (var row in GainsRows.Of(gains, currency))
        {
            AddRow(table, row);
        }

        return table;
    }

    private static Table Framed(IEnumerable<string> headings) => new Table().RoundedBorder().AddColumns([.. headings.Select(heading => new TableColumn(Plain(heading)))]);

    private static void AddRow(Table table, IEnumerable<string> values) => table.AddRow(values.Select(Plain));

    /// <summary>Users' text is neither markup nor terminal commands.</summary>
    private static Text Plain(string value) => new(string.Concat(value.Where(letter => letter == '\n' || !char.IsControl(letter))));
}
