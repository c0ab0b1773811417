namespace RidePricing.Core;

/// <summary>The sign of a data set's money, such as $ or CHF. It only labels amounts: nothing is converted.</summary>
internal static class CurrencySign
{
    public const string Meaning = "The sign of the fares' money, such as $, € or CHF";

    /// <summary>The unit of money that has no sign, as that of synthetic demand.</summary>
    public const string PlainUnit = "money units";

    private const int MostLetters = 5;

    /// <summary>What is wrong with a sign, to follow its name; null when nothing is.</summary>
    public static string? FaultIn(string? sign) => sign is null || (sign.Length is > 0 and <= MostLetters && sign.All(IsAllowed))
        ? null
        : $"is {Wording.Quote(sign)}, but must be a sign such as $, € or CHF: up to {MostLetters} letters and currency symbols.";

    /// <summary>A symbol goes between the sign and the digits, as in -$5. Letters go after them, as in -5 CHF.</summary>
    public static string Put(string sign, string number) =>
        sign.Length == 0 || !number.Any(char.IsDigit) ? number
        : !IsSymbol(sign[^1]) ? $"{number}\u00a0{sign}"
        : number.Insert(number[0] is '+' or '-' ? 1 : 0, sign);

    private static bool IsAllowed(char letter) => char.IsLetter(letter) || IsSymbol(letter) || letter is '.' or '/';

    private static bool IsSymbol(char letter) => char.GetUnicodeCategory(letter) == System.Globalization.UnicodeCategory.CurrencySymbol;
}
