using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

internal enum DataSetState
{
    Queued,
    Importing,
    Ready,
    Failed,
    Cancelled,
}

/// <summary>A data set, or the import that is to make one, at one moment.</summary>
internal sealed record DataSet(string Id, string Name, DataSetState State, DateTime CreatedUtc)
{
    /// <summary>The share of the import that is done.</summary>
    public double Progress { get; init; }

    /// <summary>Why the import failed.</summary>
    public string? Error { get; init; }

    public ImportReport? Report { get; init; }

    /// <summary>How many of the kept trips lie in the study area, days and time window.</summary>
    public int? StudyTrips { get; init; }

    public string? Hash { get; init; }

    public bool IsActive => State is DataSetState.Queued or DataSetState.Importing;
}
