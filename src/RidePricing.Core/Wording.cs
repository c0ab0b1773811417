using System.Text.Json;

namespace RidePricing.Core;

/// <summary>Pieces of the messages that users read.</summary>
internal static class Wording
{
    /// <summary>The likeliest intended name, or else all the choices.</summary>
    public static string Suggest(string given, IEnumerable<string> choices)
    {
        var all = choices.ToList();
        var typed = Shorten(given).ToUpperInvariant();
        var nearest = all.MinBy(choice => EditDistance(typed, choice.ToUpperInvariant()));
        if (nearest is null)
        {
            return "There are none to choose from.";
        }

        return EditDistance(typed, nearest.ToUpperInvariant()) <= Math.Max(1, typed.Length / 3)
            ? $"Did you mean \"{nearest}\"?"
            : $"Choose from: {string.Join(", ", all)}.";
    }

    /// <summary>A user's text, cut to a length that fits a message and free of control characters.</summary>
    public static string Shorten(string text, int most = 60) =>
        string.Concat(text.Take(most).Select(c => char.IsControl(c) ? ' ' : c)) + (text.Length > most ? "…" : "");

    public static string Quote(string text) => $"\"{Shorten(text)}\"";

    public static string Count(long count, string singular, string? plural = null) =>
        $"{count:N0} {(count == 1 ? singular : plural ?? singular + "s")}";

    /// <summary>An enum member as users write it: <c>provider-utility</c>.</summary>
    public static string Kebab(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>A camel-case key as a label: <c>maxPickupSeconds</c> becomes "Max pickup seconds".</summary>
    public static string Label(string key) => Capitalise(JsonNamingPolicy.KebabCaseLower.ConvertName(key).Replace('-', ' '));

    public static string Capitalise(string words) => words.Length == 0 ? words : char.ToUpperInvariant(words[0]) + words[1..];

    /// <summary>A label with a small first letter, unless it begins with an abbreviation.</summary>
    public static string WithinSentence(string label) =>
        label is [var initial, var second, ..] && char.IsLower(second) ? char.ToLowerInvariant(initial) + label[1..] : label;

    /// <summary>About four significant digits, with no exponent at everyday sizes.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => "–",
        double.PositiveInfinity => value > 0 ? "∞" : "-∞",
        < 1e-12 => "0",
        >= 1e12 or < 1e-4 => value.ToString("0.##e0"),
        >= 1000 => value.ToString("N0"),
        >= 100 => value.ToString("0.0"),
        >= 10 => value.ToString("0.00"),
        >= 0.1 => value.ToString("0.000"),
        _ => value.ToString("0.0000"),
    };

    public static string Duration(TimeSpan span) => span.TotalSeconds switch
    {
        < 1 => "under 1 s",
        < 90 => $"{span.TotalSeconds:0} s",
        < 5400 => $"{span.TotalMinutes:0} min",
        _ => $"{span.TotalHours:0.#} h",
    };

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 0; i < a.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 0; j < b.Length; j++)
            {
                var best = Math.Min(diagonal + (a[i] == b[j] ? 0 : 1), Math.Min(row[j], row[j + 1]) + 1);
                (diagonal, row[j + 1]) = (row[j + 1], best);
            }
        }

        return row[^1];
    }
}
