using RidePricing.Core;

namespace RidePricing.Experiments.Comparisons;

/// <summary>What to compare: the whole state of a comparison, as its URL holds it. A cell's key is <c>EXPERIMENT.INDEX</c>, counted from 0.</summary>
public sealed record ComparisonDefinition
{
    internal const int MostExperiments = 20;
    internal const int MostCells = 400;

    /// <summary>The experiments that take part with all their cells.</summary>
    internal IReadOnlyList<string> Experiments { get; init; } = [];

    /// <summary>The keys of further cells.</summary>
    internal IReadOnlyList<string> Cells { get; init; } = [];

    /// <summary>The key of the cell that the others are measured against; the first by default.</summary>
    internal string? Baseline { get; init; }

    internal string? Metric { get; init; }

    /// <summary>The metric that <see cref="Metric"/> is plotted against.</summary>
    internal string? Against { get; init; }

    /// <summary>Whether the best cell comes first, rather than the file's first.</summary>
    internal bool IsRanked { get; init; }

    /// <summary>Every experiment that the comparison reads.</summary>
    internal IReadOnlyList<string> ExperimentIds() => [.. Experiments.Concat(Cells.Select(key => key.Split('.')[0])).Distinct()];

    /// <summary>Reads what <see cref="ToQuery"/> wrote, given the decoded value of each parameter.</summary>
    internal static ComparisonDefinition FromQuery(Func<string, string?> parameter)
    {
        string? One(string name) => parameter(name) is { Length: > 0 } text ? text : null;
        string[] Many(string name) => [.. (One(name) ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Distinct()];
        return new()
        {
            Experiments = Many("experiments"),
            Cells = Many("cells"),
            Baseline = One("baseline"),
            Metric = One("metric"),
            Against = One("against"),
            IsRanked = One("sort") == "best",
        };
    }

    /// <summary>The query of the page's and the API's URL, without its question mark.</summary>
    internal string ToQuery()
    {
        (string Name, IEnumerable<string?> Values)[] parameters =
            [("experiments", Experiments), ("cells", Cells), ("baseline", [Baseline]), ("metric", [Metric]), ("against", [Against]), ("sort", [IsRanked ? "best" : null])];
        return string.Join('&',
            from parameter in parameters
            let text = string.Join(',', parameter.Values.OfType<string>().Select(Uri.EscapeDataString))
            where text.Length > 0
            select $"{parameter.Name}={text}");
    }

    internal static string KeyOf(string experimentId, int index) => $"{experimentId}.{index}";

    internal bool Includes(string experimentId, int index) => Experiments.Contains(experimentId) || Cells.Contains(KeyOf(experimentId, index));

    /// <summary>A copy that takes exactly these of an experiment's cells. A baseline that is no longer among the cells is forgotten.</summary>
    internal ComparisonDefinition Taking(string experimentId, IReadOnlyList<int> indices, int cellCount)
    {
        bool IsOwn(string key) => key.Split('.')[0] == experimentId;
        var isWhole = indices.Count == cellCount;
        string[] keys = [.. indices.Select(index => KeyOf(experimentId, index))];
        return this with
        {
            Experiments = [.. isWhole ? Experiments.Union([experimentId]) : Experiments.Except([experimentId])],
            Cells = [.. Cells.Where(key => !IsOwn(key)), .. isWhole ? [] : keys],
            Baseline = Baseline is not null && IsOwn(Baseline) && !keys.Contains(Baseline) ? null : Baseline,
        };
    }

    internal void CheckSize(int cellCount)
    {
        if (ExperimentIds().Count > MostExperiments || cellCount > MostCells)
        {
            throw new InputException($"A comparison holds at most {MostCells} cells from {MostExperiments} experiments. Choose fewer.");
        }
    }
}
