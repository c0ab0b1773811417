using RidePricing.Core;
using RidePricing.Experiments.Results;
using RidePricing.Experiments.Sensitivity;

namespace RidePricing.App.Commands;

/// <summary>"What it rests on" as lines of text: the basis, then each tornado with its sentence.</summary>
internal static class RestsOnText
{
    private const int PlotWidth = 24, MostValueLength = 16;

    public static IEnumerable<string> Lines(ExperimentResults results) => !results.HasGrounds ? [] :
    [
        "",
        "What it rests on",
        .. results.Basis.Select(item => $"{item.What} ({item.From}): {item.Text}"),
        .. results.Sensitivity?.Tornadoes.SelectMany(Chart) ?? [],
        .. results.Sensitivity?.Notes ?? [],
    ];

    private static IEnumerable<string> Chart(Tornado tornado)
    {
        var (least, most, assumed) = (tornado.Least, tornado.Most, tornado.Assumed.Mean);
        int Column(double answer) => most > least ? (int)Math.Round(PlotWidth * (answer - least) / (most - least)) : 0;
        string Plot(double answer) => string.Concat(Enumerable.Range(0, PlotWidth + 1).Select(column =>
            column == Column(assumed) ? '│' : double.IsFinite(answer) && (column - Column(assumed)) * (column - Column(answer)) <= 0 ? '█' : ' '));

        var rows = tornado.Bars.SelectMany(bar => new[] { (bar.Setting, End: bar.Low), (Setting: "", End: bar.High) })
            .Select(row => (row.Setting, Value: Wording.Shorten(row.End.Value.Display(), MostValueLength), row.End.Answer))
            .Prepend((Setting: "as assumed", Value: "", Answer: tornado.Assumed)).ToList();
        var (settingWidth, valueWidth) = (rows.Max(row => row.Setting.Length), rows.Max(row => row.Value.Length));
        return
        [
            "",
            tornado.Sentence,
            .. rows.Where(_ => double.IsFinite(assumed))
                .Select(row => $"  {row.Setting.PadRight(settingWidth)} {row.Value.PadLeft(valueWidth)} "
                    + $"{Plot(row.Answer.Mean)} {tornado.Describe(row.Answer)}"),
        ];
    }
}
