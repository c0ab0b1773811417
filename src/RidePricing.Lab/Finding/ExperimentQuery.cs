using RidePricing.Lab.Store;

namespace RidePricing.Lab.Finding;

internal enum ExperimentOrder
{
    Newest,
    Oldest,
    Name,
    Market,
    State,
    Author,
    Runs,
}

/// <summary>Which experiments to list. A filter that is null or empty lets all through.</summary>
internal sealed record ExperimentQuery
{
    /// <summary>Words that must all occur, in the name, notes, tags, author, id or file.</summary>
    public string? Text { get; init; }

    public string? Market { get; init; }

    public ExperimentState? State { get; init; }

    public string? Tag { get; init; }

    public string? Author { get; init; }

    /// <summary>Lists the archive instead.</summary>
    public bool Archived { get; init; }

    public ExperimentOrder Order { get; init; }

    public int Skip { get; init; }

    public int Take { get; init; } = 50;
}

/// <summary>One page of a search, with how many match in all, and the tags and authors that there are to filter by.</summary>
internal sealed record FoundExperiments(IReadOnlyList<ExperimentRecord> Page, int Total, IReadOnlyList<string> Tags, IReadOnlyList<string> Authors);
