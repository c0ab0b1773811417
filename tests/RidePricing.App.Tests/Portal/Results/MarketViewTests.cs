using System.Numerics;
using RidePricing.App.Portal.Results;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Comparisons;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Running;
using RidePricing.Markets;

namespace RidePricing.App.Tests.Portal.Results;

public sealed class MarketViewTests
{
    private static readonly Metric Paid = new("paid", "Paid", "", "");

    /// <summary>Cell c with seed s has the price 10 c + 100 s and the service rate c / 10. Odd cells alone have maps.</summary>
    private static readonly ExperimentResults Sweep = new(
        ExperimentReader.Read(
            "{ market: competition, seeds: 2, policies: [{ algorithm: nash }], sweep: { scenario.scheme: [ips, cps], scenario.requests: [30, 10, 20] } }", null, MarketCatalog.BuiltIn),
        from cell in Enumerable.Range(0, 6)
        from seed in Enumerable.Range(1, 2)
        let metrics = new Dictionary<string, double> { ["price"] = (10 * cell) + (100 * seed), ["serviceRate"] = cell / 10.0 }
        select new RunOutcome(cell, seed, new RunResult([], [new TrialResult(metrics, []) { Map = cell % 2 == 1 ? new(["a"]) : null }])),
        null);

    [Fact]
    public void A_trade_off_has_a_curve_and_a_hue_for_each_scheme_in_order_of_the_numeric_setting()
    {
        var traces = ViewCharts.TradeOff(Sweep, new("", "price", "serviceRate")).Traces;

        Assert.Equal([("independent pricing", 0), ("competitive pricing", 1)], traces.Select(trace => (trace.Label, trace.Style.Hue)));
        Assert.Equal([(160, 10), (170, 20), (150, 0)], traces[0].Points.Select(point => (point.X, point.Y)));
        Assert.Equal(160 + (12.706 * 50), traces[0].Points[0].XHigh!.Value, 0.1);
    }

    [Fact]
    public void Many_cells_are_sliced_across_the_curves_and_keep_their_curves_look()
    {
        var slices = CellSlice.Of(Sweep.Cells, 4);

        Assert.Equal(["30 requests", "20 requests", "10 requests"], slices.Select(slice => slice.Label));
        Assert.Equal([Sweep.Cells[0], Sweep.Cells[3]], slices[0].Cells);
        Assert.Equal(Curve.Of(Sweep.Cells).Select(curve => curve.Style), slices[0].Cells.Select(cell => CellStyles.Of(Sweep, slices[0].Cells)[cell]));
        Assert.Equal(["1 to 2 of 3", "3 to 3 of 3"], CellSlice.Of([.. Sweep.Cells.Take(3)], 2).Select(slice => slice.Label));
    }

    [Fact]
    public void Bars_of_change_are_paired_by_seed_with_the_start_of_their_own_curve()
    {
        var chart = ViewCharts.Bars(Sweep, new("", ["price"]), [Sweep.Cells[0], Sweep.Cells[5]], showsChange: true);

        Assert.Equal(["independent pricing", "competitive pricing"], chart.Categories);

        // Other requests are other demand, so the test is Welch's: ± 4.303 · √(5000 / 2 + 5000 / 2).
        Assert.Equal([(-314, 294), (-294, 314)], chart.Traces[0].Points.Select(point => (Math.Round(point.Low), Math.Round(point.High))));
    }

    [Fact]
    public void A_headline_names_a_winner_only_with_those_that_tie_with_it()
    {
        (string, CellResults, CellResults) Between(string label, int from, int to) => (label, Sweep.Cells[from], Sweep.Cells[to]);
        var price = new Metric("price", "Price", "", "");

        Assert.Equal("Price rises most with B. Not clearly behind: C.", CurveChanges.Headline(Sweep, price, [Between("A", 0, 1), Between("B", 0, 3), Between("C", 2, 5)]));
        Assert.Null(CurveChanges.Headline(Sweep, price with { Better = Better.Lower }, [Between("A", 0, 1), Between("B", 0, 3)]));
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 4)]
    public void A_reference_series_is_dashed_and_drawn_once_if_the_cells_share_it(double spread, int traceCount)
    {
        var experiment = ExperimentReader.Read("{ market: competition, seeds: 1, policies: [{ algorithm: nash }, { algorithm: premium }] }", null, MarketCatalog.BuiltIn);
        string[] names = [.. experiment.Market.Series.Take(2).Select(series => series.Name)];
        TrialResult Trial(int cell) => new(new Dictionary<string, double>(), [new(names[0], [1], [cell]), new(names[1], [1], [5 + (cell * spread)])]);
        var results = new ExperimentResults(experiment, Enumerable.Range(0, 2).Select(cell => new RunOutcome(cell, 1, new RunResult([], [Trial(cell)]))), null);

        var traces = ViewCharts.Series(results, new("", names), results.Cells).Traces;

        Assert.Equal(traceCount, traces.Count);
        Assert.All(traces, trace => Assert.Equal(trace.Points[0].Y >= 5, trace.Style.Dash.Length > 0));
    }

    [Fact]
    public void A_map_is_compared_with_one_on_its_own_curve_and_seed() => Assert.Equal(new MapChoice(3, 1), new MapChoice(5, 1).Baseline(Sweep));

    [Fact]
    public void A_timeline_of_many_places_and_frames_ranks_the_places_and_averages_the_frames()
    {
        var values = new float[120 * 20];
        (values[(2 * 20) + 4], values[(119 * 20) + 7]) = (6, -10);

        var timeline = Timeline.Of(MapOf(120, 20, values), Paid);

        Assert.Equal(["Place 8", "Place 5"], timeline.Rows.Select(row => row.Place));
        Assert.Equal((-5f, 3f, "2"), (timeline.Rows[0].Values[59], timeline.Rows[1].Values[1], timeline.Times[1]));
        Assert.False(timeline.IsBlank);
        Assert.True(Timeline.Of(MapOf(2, 1, [0, float.NaN]), Paid).IsBlank);
    }

    private static MapFrames MapOf(int frames, int places, float[] values) =>
        new([.. Enumerable.Range(0, frames).Select(frame => $"{frame}")]) { Places = new Vector2[places], Layers = [new(Paid.Name, values)] };
}
