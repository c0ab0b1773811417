namespace RidePricing.Core;

/// <summary>One fault in a user's input: where it is and what would do.</summary>
/// <param name="Path">The setting concerned, such as <c>scenario.fleets</c>; empty for the input as a whole.</param>
/// <param name="Message">What is wrong, written to follow the path.</param>
/// <param name="Line">The line in the file, when there is one.</param>
internal sealed record Problem(string Path, string Message, int? Line = null)
{
    /// <summary>The problem as one line, led by the name of the file and the line in it.</summary>
    public string Describe(string? source = null)
    {
        var place = string.Join(", ", new[] { source, Line is { } line ? $"line {line}" : null }.OfType<string>());
        var what = Path.Length == 0 ? Message : $"{Path} {Message}";
        return place.Length == 0 ? what : $"{place}: {what}";
    }
}

/// <summary>Input that the product refuses. The message is written for the user.</summary>
internal class InputException(IReadOnlyList<Problem> problems, string? source = null)
    : Exception(string.Join('\n', problems.Select(problem => problem.Describe(source))))
{
    public InputException(string message, string? source = null)
        : this([new Problem("", message)], source)
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
