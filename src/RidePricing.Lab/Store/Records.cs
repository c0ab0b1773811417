using System.Text.Json.Serialization;
using LiteDB;
using RidePricing.Experiments.Running;

namespace RidePricing.Lab.Store;

// These classes are the stored format: renaming a property or an enum member needs a migration.

internal enum ExperimentState
{
    Queued,
    Running,
    Finished,
    Failed,
    Cancelled,
}

internal enum RunState
{
    Queued,
    Running,
    Finished,
    Failed,
    Cancelled,

    /// <summary>Its process stopped under it. It is in the queue again, and goes on from its last checkpoint.</summary>
    Interrupted,
}

internal sealed class ExperimentRecord
{
    public string Id { get; set; } = "";

    public string Name { get; set; } = "";

    public string Market { get; set; } = "";

    /// <summary>The experiment file as it was submitted.</summary>
    public string Source { get; set; } = "";

    public TripReference? Trips { get; set; }

    /// <summary>What <c>fitToData</c> set at the launch, as a <c>DataFit</c> writes it; null when it set nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Fit { get; set; }

    public DateTime CreatedUtc { get; set; }

    public string Author { get; set; } = "";

    public string Notes { get; set; } = "";

    public List<string> Tags { get; set; } = [];

    /// <summary>Left out of lists unless they ask for it.</summary>
    public bool IsArchived { get; set; }

    /// <summary>The id of the experiment whose trained policies this one evaluates; null when it trains its own.</summary>
    public string? PoliciesFrom { get; set; }

    /// <summary>It has an <c>external</c> policy, and so was uploaded. An import works this out from the file, and takes no bundle's word.</summary>
    [JsonIgnore]
    public bool IsComputedElsewhere { get; set; }

    /// <summary>The number of the turn that one of its runs had last; 0 before the first.</summary>
    [JsonIgnore]
    public long LastTurn { get; set; }

    /// <summary>How many runs are in each <see cref="RunState"/>, by its number, so that lists need not read the runs.</summary>
    public int[] RunsByState { get; set; } = new int[Enum.GetValues<RunState>().Length];

    [BsonIgnore]
    public int RunCount => RunsByState.Sum();

    [BsonIgnore]
    public int EndedCount => Count(RunState.Finished) + Count(RunState.Failed) + Count(RunState.Cancelled);

    [BsonIgnore]
    public bool IsActive => EndedCount < RunCount;

    [BsonIgnore]
    public ExperimentState State =>
        IsActive ? (Count(RunState.Queued) == RunCount ? ExperimentState.Queued : ExperimentState.Running)
        : Count(RunState.Cancelled) > 0 ? ExperimentState.Cancelled
        : Count(RunState.Failed) > 0 ? ExperimentState.Failed : ExperimentState.Finished;

    public int Count(RunState state) => RunsByState[(int)state];
}

internal sealed class RunRecord
{
    public string Id { get; set; } = "";

    public string ExperimentId { get; set; } = "";

    /// <summary>Its place in the experiment's queue order.</summary>
    public int Index { get; set; }

    public int CellIndex { get; set; }

    /// <summary>The cell's label.</summary>
    public string Cell { get; set; } = "";

    public int Seed { get; set; }

    /// <summary>The resolved settings, as JSON.</summary>
    public string Spec { get; set; } = "";

    public string? DataHash { get; set; }

    public RunState State { get; set; }

    /// <summary>Counts the starts. Only the latest attempt may report, so a replaced one changes nothing.</summary>
    public int Attempt { get; set; }

    /// <summary>How often in a row its process has died under it with no checkpoint in between.</summary>
    public int Crashes { get; set; }

    public string? Error { get; set; }

    public string? ProductVersion { get; set; }

    public string? Device { get; set; }

    /// <summary><c>cpu</c> or <c>gpu</c>.</summary>
    public string Queue { get; set; } = "cpu";

    /// <summary>The name of the worker that took it last.</summary>
    public string? Worker { get; set; }

    public string? WorkerId { get; set; }

    /// <summary>Its policy is in the data folder: learned when it finished, or there from the start when it only evaluates.</summary>
    public bool HasPolicy { get; set; }

    /// <summary>The processor time that was expected of it at its launch.</summary>
    [JsonIgnore]
    public double? EstimatedSeconds { get; set; }

    public DateTime? StartedUtc { get; set; }

    public DateTime? EndedUtc { get; set; }

    [BsonIgnore]
    public bool IsWaiting => State is RunState.Queued or RunState.Interrupted;
}

/// <summary>A data set as it was when an experiment was launched.</summary>
internal sealed record TripReference
{
    public string DataSetId { get; set; } = "";

    public string Name { get; set; } = "";

    /// <summary>The study area, days and time window, in whatever text the trip library reads back.</summary>
    public string Selection { get; set; } = "";

    public string Hash { get; set; } = "";

    /// <summary>The roads that were attached, if the market drives on them. They are found by their hash.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RoadReference? Roads { get; set; }

    /// <summary>The sign of the data set's money at the launch or the export. The data set's own goes before it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Currency { get; set; }
}
