using System.Text.RegularExpressions;

namespace RidePricing.Experiments.Export;

internal static partial class FileNames
{
    /// <summary>At three bytes a letter, this leaves room for the rest of a name under the usual limit of 255.</summary>
    private const int MaxLetters = 60;

    /// <summary>A user's text as part of a file name: its letters and digits, in any script, joined by hyphens.</summary>
    public static string Slug(string text, string otherwise) =>
        string.Concat(NotLetters().Replace(text, "-").TrimStart('-').Take(MaxLetters)).TrimEnd('-').ToLowerInvariant() is { Length: > 0 } slug ? slug : otherwise;

    [GeneratedRegex(@"[^\p{L}\p{M}\p{Nd}]+")]
    private static partial Regex NotLetters();
}
