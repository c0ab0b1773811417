using RidePricing.Lab.DataSets;

namespace RidePricing.Lab.Cities;

/// <summary>A city at one moment, from the import of its trips until all is learned.</summary>
/// <param name="Id">Its data set's, or <see cref="CityInputs.TownId"/>.</param>
/// <param name="Set">Null for the generated town.</param>
internal sealed record CityStatus(string Id, DataSet? Set)
{
    public const string TownName = "The generated town";

    public string Name => Set?.Name ?? TownName;

    /// <summary>Null until its trips, and any roads that came with them, are imported. From then on it takes questions.</summary>
    public CityInputs? Inputs { get; init; }

    /// <summary>Why the roads that came with its trips are not used.</summary>
    public string? RoadsFault { get; init; }

    public CitySurvey? Survey { get; init; }

    public TodaySummary? Today { get; init; }

    /// <summary>Null when there is nothing to wait for but the import of its trips.</summary>
    public FitProgress? Fit { get; init; }
}
