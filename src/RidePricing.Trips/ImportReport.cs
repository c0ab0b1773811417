using RidePricing.Core.Trips;

namespace RidePricing.Trips;

/// <summary>The kept trips, in order of time and then of their other fields, and the account of every row.</summary>
internal sealed record ImportedTrips(Trip[] Trips, ImportReport Report);

/// <summary>What became of an import's rows. Scripts read this as JSON, so its names must stay.</summary>
internal sealed record ImportReport
{
    /// <summary>Rows below the header that are not blank: those kept plus those dropped.</summary>
    public long Rows { get; init; }

    public long Kept { get; init; }

    /// <summary>A count per reason, the commonest first.</summary>
    public IReadOnlyDictionary<string, long> Dropped { get; init; } = new Dictionary<string, long>();

    /// <summary>The first few dropped rows of each reason.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<RowPlace>> Examples { get; init; } = new Dictionary<string, IReadOnlyList<RowPlace>>();

    /// <summary>How many kept trips have an estimated duration, distance or fare.</summary>
    public IReadOnlyDictionary<string, long> Estimated { get; init; } = new Dictionary<string, long>();

    /// <summary>The earliest start, on the city's clock.</summary>
    public DateTime First { get; init; }

    public DateTime Last { get; init; }

    public double MeanDistanceKm { get; init; }

    public double MeanDurationSeconds { get; init; }

    public double MeanFare { get; init; }

    /// <summary>The column that each value came from, in the first file.</summary>
    public IReadOnlyDictionary<string, string> Mapping { get; init; } = new Dictionary<string, string>();

    /// <summary>The units, time zone and date order of the first file.</summary>
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    /// <summary>Sentences on what was inferred and how estimates were made.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<FileReport> Files { get; init; } = [];

    /// <summary>The sign that the layouts of all files imply, if they do.</summary>
    public string? ImpliedCurrency() => Files.Select(file => Columns.KnownLayout.CurrencyOf(file.Layout)).Distinct().ToList() is [var sign] ? sign : null;
}

internal sealed record RowPlace(string File, long Line);

/// <summary>How one file was read. <paramref name="Layout"/> names the publisher's layout, when it is a known one.</summary>
internal sealed record FileReport(
    string Name, string? Layout, long Rows, long Kept, IReadOnlyDictionary<string, string> Mapping, IReadOnlyDictionary<string, string> Units);
