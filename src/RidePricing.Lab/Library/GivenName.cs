using RidePricing.Core;

namespace RidePricing.Lab.Library;

/// <summary>The names that users give to what they keep.</summary>
internal static class GivenName
{
    public const int MaxLength = 100;

    /// <summary>The name without the space around it.</summary>
    /// <exception cref="InputException">It is blank, too long, or not one line of text.</exception>
    public static string Check(string? name) => name?.Trim() is { Length: > 0 and <= MaxLength } trimmed && !trimmed.Any(char.IsControl)
        ? trimmed
        : throw new InputException($"Give a name of 1 to {MaxLength} characters, on one line.");

    public static bool AreSame(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);
}
