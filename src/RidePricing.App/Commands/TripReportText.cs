using RidePricing.Core;
using RidePricing.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Values;

namespace RidePricing.App.Commands;

/// <summary>An import's report for the terminal.</summary>
internal static class TripReportText
{
    private const int MostFilesShown = 20;

    /// <summary>Names come from the file, and must not steer the terminal.</summary>
    public static string Printable(string line) => string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static string Write(ImportReport report, IEnumerable<string> warnings)
    {
        List<string> lines =
        [
            $"Kept {report.KeptText()}, from {report.First:yyyy-MM-dd HH:mm} to {report.Last:yyyy-MM-dd HH:mm}.",
            $"The mean trip goes {report.MeanDistanceKm:N2} km, takes {report.MeanDurationSeconds / 60:N1} minutes and costs {report.MeanFare:N2}.",
            .. report.Centre is { } centre ? [$"The centre lies at {TimeZones.Describe(centre)}."] : Array.Empty<string>(),
            .. warnings.SelectMany(warning => (string[])["", warning]),
        ];
        Section("Dropped", report.Dropped.Select(reason => ($"{reason.Value,10:N0}", $"{DropReasons.Explain(reason.Key)} ({Places(report.Examples[reason.Key].Take(3))})")));
        Section("Estimated", report.Estimated.Select(value => ($"{value.Value,10:N0}", value.Key)));
        foreach (var file in report.Files.Count > MostFilesShown ? Merged(report.Files) : report.Files)
        {
            var about = string.Join(", ", new[] { file.Layout, report.Files.Count > 1 ? $"kept {file.Kept:N0} of {file.Rows:N0}" : null }.OfType<string>());
            Section(about.Length > 0 ? $"{file.Name} ({about})" : file.Name,
            [
                .. file.Mapping.Select(column => ($"{column.Key,-16}", file.Units.TryGetValue(column.Key, out var unit) ? $"{column.Value}, in {unit}" : column.Value)),
                .. file.Units.Where(unit => !file.Mapping.ContainsKey(unit.Key)).Select(unit => ($"{unit.Key,-16}", unit.Value)),
                ($"{"unused",-16}", file.Unused.Count == 0 ? "none" : string.Join(", ", file.Unused.Select(name => Wording.Shorten(name)))),
            ]);
        }

        lines.AddRange(report.Notes.Count > 0 ? ["", .. report.Notes] : []);

        return string.Join(Environment.NewLine, lines.Select(Printable));

        void Section(string title, IEnumerable<(string Label, string Text)> rows)
        {
            List<string> body = [.. rows.Select(row => $"  {row.Label}  {row.Text}")];
            lines.AddRange(body.Count > 0 ? ["", title, .. body] : []);
        }

        string Places(IEnumerable<RowPlace> places) => string.Join("; ", places.GroupBy(place => place.File).Select(file =>
            $"{(report.Files.Count > 1 ? file.Key + ", " : "")}{(file.Count() > 1 ? "lines" : "line")} {string.Join(", ", file.Select(place => place.Line))}"));
    }

    /// <summary>Files that were read alike, as one.</summary>
    private static IEnumerable<FileReport> Merged(IEnumerable<FileReport> files) =>
        files.GroupBy(file => string.Join('\n', [.. file.Mapping.Concat(file.Units).Select(pair => pair.ToString()), .. file.Unused]))
            .Select(alike => alike.First() with
            {
                Name = alike.First().Name + (alike.Count() > 1 ? $" and {alike.Count() - 1:N0} more" : ""),
                Rows = alike.Sum(file => file.Rows),
                Kept = alike.Sum(file => file.Kept),
            });
}
