using MudBlazor;
using RidePricing.Lab.DataSets;
using RidePricing.Trips;

namespace RidePricing.App.Portal.Data;

/// <summary>How the pages word a data set.</summary>
internal static class DataSetText
{
    /// <summary>From Monday.</summary>
    public static readonly IReadOnlyList<DayOfWeek> Week = [.. Enumerable.Range(1, 7).Select(day => (DayOfWeek)(day % 7))];

    public static string Short(DayOfWeek day) => day.ToString()[..3];

    public static string State(DataSet set) => set.State switch
    {
        DataSetState.Importing => $"Importing, {set.Progress:P0}",
        DataSetState.Waiting => "Needs an answer",
        var state => state.ToString(),
    };

    public static Color Tone(DataSet set) => Tone(set.State);

    public static Color Tone(DataSetState state) => state switch
    {
        DataSetState.Ready => Color.Success,
        DataSetState.Importing => Color.Info,
        DataSetState.Waiting => Color.Warning,
        DataSetState.Failed => Color.Error,
        _ => Color.Secondary,
    };

    public static string Period(ImportReport report) =>
        report.First.Date == report.Last.Date ? $"{report.First:yyyy-MM-dd}" : $"{report.First:yyyy-MM-dd} to {report.Last:yyyy-MM-dd}";

    /// <summary>A map with no background does not show where on earth it is, so the nearest well-known city is named.</summary>
    public static string Centre(Core.Trips.GeoPoint centre) => $"The centre of the trips, marked on the map, lies at {Trips.Values.TimeZones.Describe(centre)}.";

    /// <summary>A few rows in a million must not read as none, nor the rest as all.</summary>
    public static string Share(long count, long rows) => ((double)count / rows) switch
    {
        > 0 and < 0.0001 => "< 0.01 %",
        > 0.9999 and < 1 => "> 99.99 %",
        var share => $"{share:P2}",
    };

    /// <summary>Rounded down, so that nearly all trips do not read as all.</summary>
    public static string Covered(double share) => $"{Math.Floor((share * 1000) + 1e-6) / 1000:P1}";

    public static string ExampleLines(ImportReport report, string reason) => string.Join("; ", report.Examples.GetValueOrDefault(reason, []).GroupBy(place => place.File)
        .Select(file => (report.Files.Count > 1 ? $"{file.Key}: " : "") + string.Join(", ", file.Select(place => place.Line))));

    public static string Size(long bytes) => bytes switch
    {
        < 1 << 20 => $"{Math.Ceiling(bytes / 1024.0):N0} KB",
        < 1 << 30 => $"{bytes / (double)(1 << 20):0.0} MB",
        _ => $"{bytes / (double)(1 << 30):0.#} GB",
    };
}
