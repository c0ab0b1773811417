using RidePricing.App.Portal.Charts;
using RidePricing.App.Portal.Results;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Export;
using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Export;

/// <summary>The portal's charts of an experiment, laid out in full where the page has pickers.</summary>
/// <param name="results">The experiment.</param>
/// <param name="mostSlices">How many groups of cells to draw, where they do not fit one chart.</param>
internal sealed class ChartSet(ExperimentResults results, int mostSlices)
{
    /// <summary>Whether some cells were left out of the charts asked for so far.</summary>
    public bool IsCut { get; private set; }

    /// <summary>Every chart as SVG, under a file name of its own.</summary>
    public static IEnumerable<(string Name, string Svg)> Images(ExperimentResults results)
    {
        var set = new ChartSet(results, int.MaxValue);
        (string Kind, IEnumerable<ChartModel> Charts)[] groups = [("view", set.Views()), ("metric", set.Metrics()), ("learning", set.LearningCurves()), ("series", set.Series())];
        return groups.SelectMany(group => group.Charts.Select((chart, i) => ($"{group.Kind}-{i + 1:00}-{FileNames.Slug(chart.Title, "chart")}.svg", SvgChart.Draw(chart))));
    }

    /// <summary>The charts with which the market answers its own question.</summary>
    public IEnumerable<ChartModel> Views() => results.Market.Views.SelectMany(view => view switch
    {
        TradeOffView tradeOff when results.Cells.Count > 1 => [ViewCharts.TradeOff(results, tradeOff)],
        BarsView bars => Sliced(results.Cells, cells => [ViewCharts.Bars(results, bars, cells, showsChange: false)]),
        SeriesView series => Sliced(results.Cells, cells => [ViewCharts.Series(results, series, cells)]),
        _ => [],
    }).Where(chart => !chart.IsEmpty);

    public IEnumerable<ChartModel> Metrics() => results.Metrics.Select(metric => ResultCharts.Overview(results, metric)).Where(chart => !chart.IsEmpty);

    public IEnumerable<ChartModel> LearningCurves() => Sliced([.. results.Cells.Where(cell => cell.OwnsTraining)], cells => ResultCharts.LearningCurves(results, cells));

    public IEnumerable<ChartModel> Series() => Sliced(results.Cells, cells => ResultCharts.ReportedSeries(results).Select(series => ResultCharts.Series(results, cells, series)));

    private IEnumerable<ChartModel> Sliced(IReadOnlyList<CellResults> cells, Func<IReadOnlyList<CellResults>, IEnumerable<ChartModel>> draw)
    {
        var slices = CellSlice.Of(cells, ResultCharts.MostLines);
        IsCut |= slices.Count > mostSlices;
        return from slice in slices.Take(mostSlices)
               from chart in draw(slice.Cells)
               where !chart.IsEmpty
               select slice.Label.Length == 0 ? chart : chart with { Title = $"{chart.Title} ({slice.Label})" };
    }
}
