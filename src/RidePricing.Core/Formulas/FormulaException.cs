namespace RidePricing.Core.Formulas;

/// <summary>A mistake in a formula, and the characters to underline.</summary>
/// <param name="position">Counted from 0; the text's length when something is missing at its end.</param>
/// <param name="length">How many characters are at fault.</param>
/// <param name="reason">What is wrong there.</param>
internal sealed class FormulaException(int position, int length, string reason) : InputException($"The formula {Fault(position, reason)}")
{
    public int Position { get; } = position;

    public int Length { get; } = length;

    public string Reason { get; } = reason;

    /// <summary>The mistake as a problem of the setting that holds the formula.</summary>
    public Problem At(string path) => new(path, Fault(Position, Reason));

    private static string Fault(int position, string reason) => $"has a mistake at character {position + 1}: {reason}";
}
