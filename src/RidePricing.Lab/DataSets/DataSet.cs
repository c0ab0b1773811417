using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

internal enum DataSetState
{
    Queued,
    Importing,

    /// <summary>The files were refused, but are kept, since other options may do.</summary>
    Waiting,
    Ready,
    Failed,
    Cancelled,
}

/// <summary>A data set, or the import that is to make one, at one moment.</summary>
internal sealed record DataSet(string Id, string Name, DataSetState State, DateTime CreatedUtc) : ImportStatus(Id, Name, State, CreatedUtc)
{
    public ImportAnswers Answers { get; init; } = ImportAnswers.None;

    /// <summary>What experiments launched from now on run on.</summary>
    public StudySelection? Selection { get; init; }

    public bool HasDefaultSelection { get; init; }

    public ImportReport? Report { get; init; }

    /// <summary>How many of the kept trips lie in the study area, days and time window.</summary>
    public int? StudyTrips { get; init; }

    public string? Hash { get; init; }

    /// <summary>The sign of its money, given or implied by its layout. It is no part of the hash.</summary>
    public string? Currency { get; init; }

    /// <summary>The road network that experiments launched from now on drive on, if their market uses one.</summary>
    public string? RoadsId { get; init; }

    /// <summary>The share of the study's trips that those roads cover.</summary>
    public double? RoadShare { get; init; }
}
