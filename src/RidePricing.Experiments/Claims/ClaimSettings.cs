using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Claims;

/// <summary>The keys of a claim, apart from those that pick cells and numbers.</summary>
internal sealed record ClaimSettings : IChecked
{
    [Setting("The claim in words", Required = true)]
    public string Text { get; init; } = "";

    [Setting("Where it was published")]
    public string? Source { get; init; }

    [Setting("The model was fitted to this claim")]
    public bool Calibration { get; init; }

    [Setting("Another study makes this claim too, so tallies leave it out")]
    public bool Repeats { get; init; }

    [Setting("The published value")]
    public double? Value { get; init; }

    [Setting("How far from the value ours may lie, in the same unit", 0, 1e15)]
    public double? Tolerance { get; init; }

    [Setting("A published lower bound")]
    public double? AtLeast { get; init; }

    [Setting("A published upper bound")]
    public double? AtMost { get; init; }

    [Setting("The varied setting along which the number rises")]
    public string? Rises { get; init; }

    [Setting("The varied setting along which the number falls")]
    public string? Falls { get; init; }

    public IEnumerable<Problem> Check()
    {
        if (Value.HasValue != Tolerance.HasValue)
        {
            yield return new("", "needs value and tolerance together.");
        }

        if (AtLeast > AtMost)
        {
            yield return new("atLeast", "is above atMost.");
        }
    }
}
