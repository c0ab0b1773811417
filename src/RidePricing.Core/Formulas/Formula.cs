namespace RidePricing.Core.Formulas;

/// <summary>
/// A user's arithmetic over a closed list of names, compiled once. All of it is in doubles, and it can reach nothing else.
/// A comparison gives 1 or 0, and any value but 0 and NaN counts as true.
/// </summary>
internal sealed class Formula
{
    public const int MostCharacters = 2000, MostBrackets = 32;

    private readonly FormulaCompiler.Evaluator _evaluate;
    private readonly bool[] _uses;

    private Formula(string text, IReadOnlyList<string> names)
    {
        var compiler = new FormulaCompiler(text, names);
        (Text, _evaluate, _uses) = (text, compiler.Compile(), compiler.Uses);
    }

    public static IReadOnlyList<FormulaFunction> Functions => FormulaFunction.All;

    public static IReadOnlyList<string> Keywords { get; } = ["and", "or", "not"];

    public string Text { get; }

    /// <exception cref="FormulaException">The text has a mistake, or is past a limit.</exception>
    public static Formula Parse(string text, IReadOnlyList<string> names) => new(text, names);

    /// <summary>The text's first mistake, if it has one, as a problem of the setting at this path.</summary>
    public static IEnumerable<Problem> Check(string text, IReadOnlyList<string> names, string path)
    {
        try
        {
            _ = new FormulaCompiler(text, names);
            return [];
        }
        catch (FormulaException mistake)
        {
            return [mistake.At(path)];
        }
    }

    /// <summary>Whether a formula could spell this name.</summary>
    public static bool IsName(string name) => name.Length > 0 && !char.IsAsciiDigit(name[0]) && name.All(FormulaGrammar.IsNamePart);

    /// <summary>The value, given one for each name, in their order. It allocates nothing, and any thread may call it.</summary>
    public double Evaluate(ReadOnlySpan<double> values) => _evaluate(values);

    /// <summary>Whether the text mentions the name of this index.</summary>
    public bool Uses(int name) => _uses[name];
}
