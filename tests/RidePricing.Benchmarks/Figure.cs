namespace RidePricing.Benchmarks;

/// <summary>One measurement, with the target that it is held to, if any.</summary>
internal sealed record Figure(string Name, string Measured, string Target = "", string Verdict = "")
{
    public static Figure Of(string name, double value, string unit) => new(name, Format(value, unit));

    public static Figure AtMost(string name, double value, double? most, string unit) =>
        most is null ? Of(name, value, unit) : new(name, Format(value, unit), $"≤ {Format(most.Value, unit)}", value <= most ? "met" : "missed");

    public static Figure AtLeast(string name, double value, double? least, string unit) =>
        least is null ? Of(name, value, unit) : new(name, Format(value, unit), $"≥ {Format(least.Value, unit)}", value >= least ? "met" : "missed");

    public static Figure Skipped(string name, string reason) => new(name, reason, Verdict: "skipped");

    public string ToRow() => $"| {Name} | {Measured} | {Target} | {Verdict} |";

    private static string Format(double value, string unit) => $"{value.ToString(value >= 100 ? "N0" : value >= 10 ? "0.#" : "0.##")} {unit}".TrimEnd();
}
