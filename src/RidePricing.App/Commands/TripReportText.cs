using RidePricing.Core;
using RidePricing.Trips;
using RidePricing.Trips.Cleaning;

namespace RidePricing.App.Commands;

/// <summary>An import's report for the terminal.</summary>
internal static class TripReportText
{
    public static string Write(ImportReport report)
    {
        List<string> lines =
        [
            $"Kept {report.Kept:N0} of {Wording.Count(report.Rows, "row")}, from {report.First:yyyy-MM-dd HH:mm} to {report.Last:yyyy-MM-dd HH:mm}.",
            $"The mean trip goes {report.MeanDistanceKm:N2} km, takes {report.MeanDurationSeconds / 60:N1} minutes and costs {report.MeanFare:N2}.",
        ];
        Section("Dropped", report.Dropped.Select(reason => ($"{reason.Value,10:N0}", $"{DropReasons.Explain(reason.Key)} ({Places(report.Examples[reason.Key].Take(3))})")));
        Section("Estimated", report.Estimated.Select(value => ($"{value.Value,10:N0}", value.Key)));
        foreach (var file in report.Files)
        {
            var about = string.Join(", ", new[] { file.Layout, report.Files.Count > 1 ? $"kept {file.Kept:N0} of {file.Rows:N0}" : null }.OfType<string>());
            Section(about.Length > 0 ? $"{file.Name} ({about})" : file.Name,
            [
                .. file.Mapping.Select(column => ($"{column.Key,-16}", file.Units.TryGetValue(column.Key, out var unit) ? $"{column.Value}, in {unit}" : column.Value)),
                .. file.Units.Where(unit => !file.Mapping.ContainsKey(unit.Key)).Select(unit => ($"{unit.Key,-16}", unit.Value)),
            ]);
        }

        lines.AddRange(report.Notes.Count > 0 ? ["", .. report.Notes] : []);

        // Names come from the file, and must not steer the terminal.
        return string.Join(Environment.NewLine, lines.Select(line => string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))));

        void Section(string title, IEnumerable<(string Label, string Text)> rows)
        {
            List<string> body = [.. rows.Select(row => $"  {row.Label}  {row.Text}")];
            lines.AddRange(body.Count > 0 ? ["", title, .. body] : []);
        }

        string Places(IEnumerable<RowPlace> places) => string.Join("; ", places.GroupBy(place => place.File).Select(file =>
            $"{(report.Files.Count > 1 ? file.Key + ", " : "")}{(file.Count() > 1 ? "lines" : "line")} {string.Join(", ", file.Select(place => place.Line))}"));
    }
}
