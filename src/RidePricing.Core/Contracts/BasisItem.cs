namespace RidePricing.Core.Contracts;

/// <summary>One thing that a result rests on.</summary>
/// <param name="What">A short name, such as "Travel times".</param>
/// <param name="IsAssumed">False when it was taken from the data.</param>
/// <param name="Text">Whole sentences. Runs that give the same text share one item, so it should hold no figure that differs by seed.</param>
internal sealed record BasisItem(string What, bool IsAssumed, string Text)
{
    public string From => IsAssumed ? "assumed" : "data";
}
