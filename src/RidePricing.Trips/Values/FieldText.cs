using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace RidePricing.Trips.Values;

internal static class FieldText
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private static readonly string[] Placeholders = ["NA", "N/A", "#N/A", "NaN", "NaT", "null", "None", "\\N", "-"];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        text.IsEmpty || (text[0] is > 32 and < 127 && text[^1] is > 32 and < 127) ? text : TrimSpaces(text);

    public static string Decode(ReadOnlySpan<byte> text) => (Utf8.IsValid(text) ? Encoding.UTF8 : Windows1252).GetString(text);

    /// <summary>East Asian keyboards type digits and signs at full width.</summary>
    public static string Narrow(string text) => string.Concat(text.Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - 0xFEE0) : letter));

    /// <summary>Whether a field is empty, or holds what databases and data frames write for no value.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> text) => text.IsEmpty || IsPlaceholder(text);

    private static bool IsPlaceholder(ReadOnlySpan<byte> text)
    {
        foreach (var placeholder in Placeholders)
        {
            if (Ascii.EqualsIgnoreCase(text, placeholder))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Trims controls and spaces, with the no-break spaces and byte-order marks that pasting leaves behind.</summary>
    private static ReadOnlySpan<byte> TrimSpaces(ReadOnlySpan<byte> text)
    {
        while (true)
        {
            var rest = text switch
            {
                [<= 32, ..] => text[1..],
                [.., <= 32] => text[..^1],
                [0xC2, 0xA0, ..] => text[2..],
                [.., 0xC2, 0xA0] => text[..^2],
                [0xEF, 0xBB, 0xBF, ..] or [0xE2, 0x80, 0x8B, ..] => text[3..],
                [.., 0xE2, 0x80, 0x8B] => text[..^3],
                _ => text,
            };
            if (rest.Length == text.Length)
            {
                return text;
            }

            text = rest;
        }
    }
}
