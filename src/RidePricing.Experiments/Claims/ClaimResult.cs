namespace RidePricing.Experiments.Claims;

internal enum Verdict
{
    /// <summary>The interval allows both answers, or there are too few finished seeds for one.</summary>
    Inconclusive,
    Holds,
    DoesNotHold,
}

/// <summary>A published claim beside what the runs measured.</summary>
/// <param name="Text">The claim in words.</param>
/// <param name="Source">Where it was published, such as a figure.</param>
/// <param name="IsCalibration">The model was fitted to this claim, so its holding confirms nothing.</param>
/// <param name="Published">What was claimed, in short.</param>
/// <param name="Measured">What the runs gave, or why they gave nothing.</param>
/// <param name="Verdict">Whether the one bears out the other.</param>
internal sealed record ClaimResult(string Text, string? Source, bool IsCalibration, string Published, string Measured, Verdict Verdict)
{
    /// <summary>Another study makes the same claim.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>Whether it is a test of a paper, and the one place where that is counted.</summary>
    public bool Counts => !IsCalibration && !IsRepeat && Source != "ours";

    public string VerdictText => Core.Wording.Kebab(Verdict).Replace('-', ' ');
}
