using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Lab.TryOuts;

/// <summary>One training episode of a policy, and the same episode under the market's baseline.</summary>
/// <param name="Baseline">The baseline's name.</param>
/// <param name="Rows">The market's metrics that the policy reported, the most telling first.</param>
/// <param name="Values">How many values the policy was asked for.</param>
/// <param name="Clipped">How many of them lay out of range.</param>
/// <param name="NotFinite">How many left their control neutral.</param>
/// <param name="Survey">What the policy saw.</param>
/// <param name="Notes">How the episode differs from a launch.</param>
internal sealed record TryOut(
    string Baseline, IReadOnlyList<TryOutRow> Rows, long Values, long Clipped, long NotFinite, SignalSurvey Survey, IReadOnlyList<string> Notes);

internal sealed record TryOutRow(Metric Metric, double Policy, double Baseline);

/// <summary>The spread of each signal in one episode, and the range of each control, in the order of their declarations.</summary>
internal sealed record SignalSurvey(IReadOnlyList<SignalSpread> Signals, IReadOnlyList<ControlRange> Ranges);

/// <summary>A signal's 1st percentile, median and 99th percentile.</summary>
internal readonly record struct SignalSpread(double Low, double Typical, double High);
