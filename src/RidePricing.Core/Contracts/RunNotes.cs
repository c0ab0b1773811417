namespace RidePricing.Core.Contracts;

/// <summary>Something that a reader of the results should know before trusting them.</summary>
/// <param name="Code">For scripts, such as <c>fit-at-limit</c>.</param>
/// <param name="Text">Whole sentences. Runs that raise the same text share one warning, so it should hold no figure that differs by seed.</param>
internal sealed record RunWarning(string Code, string Text);

/// <summary>The value that a fit gave a parameter, and the range that it could choose from.</summary>
internal sealed record FittedValue(string Name, double Value, double Min, double Max)
{
    /// <summary>A search comes near a limit without touching it, so the outer hundredth of the range counts.</summary>
    private const double Margin = 0.01;

    /// <summary>"min" or "max" when it ended at that limit, and else null.</summary>
    public string? Limit => ((Value - Min) / (Max - Min)) switch
    {
        <= Margin => "min",
        >= 1 - Margin => "max",
        _ => null,
    };
}
