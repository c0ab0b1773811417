namespace RidePricing.Lab.DataSets;

/// <summary>What an upload has become so far, be it of trips or of roads.</summary>
internal abstract record ImportStatus(string Id, string Name, DataSetState State, DateTime CreatedUtc)
{
    /// <summary>The share of the import that is done, where its reader can tell.</summary>
    public double Progress { get; init; }

    /// <summary>What the import is doing, where its reader says.</summary>
    public string? Step { get; init; }

    /// <summary>Why the import failed or waits.</summary>
    public string? Error { get; init; }

    /// <summary>Set while it waits.</summary>
    public PendingQuestion? Question { get; init; }

    public bool IsActive => State is DataSetState.Queued or DataSetState.Importing;

    /// <summary>Whether the import is over, with nothing made.</summary>
    public bool HasEnded => State is DataSetState.Failed or DataSetState.Cancelled;
}
