using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Files;

/// <summary>Sets one key at the top of an experiment file.</summary>
internal static class KeyEdit
{
    /// <summary>Changing one line keeps the author's comments and layout. Any other layout is written afresh.</summary>
    public static string Set(string text, MapNode document, string key, Node value)
    {
        var (wanted, line) = (document.With(key, value), $"{key}: {YamlText.WriteFlow(value)}");
        var old = Regex.Match(text, $@"^{key}:[^#\r\n]*[^#\s]", RegexOptions.Multiline);
        var edited = old.Success ? text.Remove(old.Index, old.Length).Insert(old.Index, line) : $"{text.TrimEnd()}\n{line}\n";
        return Says(edited, wanted) ? edited : YamlText.Write(wanted);
    }

    private static bool Says(string text, MapNode wanted)
    {
        try
        {
            return YamlText.Write(YamlText.Parse(text)) == YamlText.Write(wanted);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
