using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Trips;

/// <summary>The kept trips, in order of time and then of their other fields, and the account of every row.</summary>
internal sealed record ImportedTrips(Trip[] Trips, ImportReport Report)
{
    /// <summary>Null unless a file gives waits, drivers' pay or providers.</summary>
    public TripDetails? Details { get; init; }
}

/// <summary>What became of an import's rows. Scripts read this as JSON, so its names must stay.</summary>
internal sealed record ImportReport
{
    /// <summary>Rows below the header that are not blank: those kept plus those dropped.</summary>
    public long Rows { get; init; }

    /// <summary>Trips. They are as many as <see cref="KeptRows"/>, unless rows count trips.</summary>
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

    /// <summary>A stored report lists only the first of very many.</summary>
    public IReadOnlyList<FileReport> Files { get; init; } = [];

    public int FileCount { get => Math.Max(field, Files.Count); init; }

    public long KeptRows => Rows - Dropped.Values.Sum();

    /// <summary>The columns, of any file, that no value came from.</summary>
    public IReadOnlyList<string> Unused { get; init; } = [];

    /// <summary>The median pickup. Reports of release 1.0 have none.</summary>
    public GeoPoint? Centre { get; init; }

    public IReadOnlyList<ImportWarning> Warnings { get; init; } = [];

    /// <summary>Such as "8 of 12 rows", or "260 trips from 6 of 8 rows".</summary>
    public string KeptText() => $"{(Kept == KeptRows ? "" : $"{Wording.Count(Kept, "trip")} from ")}{KeptRows:N0} of {Wording.Count(Rows, "row")}";

    /// <summary>The sign that the layouts of all files imply, if they do.</summary>
    public string? ImpliedCurrency() => Files.Select(file => Columns.KnownLayout.CurrencyOf(file.Layout)).Distinct().ToList() is [var sign] ? sign : null;
}

/// <summary>A doubt about an import that went through.</summary>
/// <param name="Code">For scripts, such as <c>twelve-hour-clock</c>.</param>
/// <param name="Text">Whole sentences, which name neither a flag nor a field of a form.</param>
/// <param name="Option">The path in <see cref="ImportOptions"/> that would settle it, if one would.</param>
internal sealed record ImportWarning(string Code, string Text, string? Option = null);

internal sealed record RowPlace(string File, long Line);

/// <summary>How one file was read. <paramref name="Layout"/> names the publisher's layout, when it is a known one.</summary>
internal sealed record FileReport(
    string Name, string? Layout, long Rows, long Kept, IReadOnlyDictionary<string, string> Mapping, IReadOnlyDictionary<string, string> Units)
{
    public IReadOnlyList<string> Unused { get; init; } = [];
}
