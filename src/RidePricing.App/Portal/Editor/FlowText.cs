using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;

namespace RidePricing.App.Portal.Editor;

/// <summary>A value as one line of YAML, for a text field.</summary>
internal static class FlowText
{
    /// <summary>The levels of an experiment that may lie above a field.</summary>
    private const int OuterLevels = 6;

    public static string Write(Node? node) => node is null ? "" : (node as ScalarNode)?.Text ?? YamlText.WriteFlow(node);

    /// <summary>Reads what was typed. Text that is no YAML yet is kept as text, for validation to point at.</summary>
    public static Node Read(string text)
    {
        try
        {
            if (YamlText.ParseValue(text) is var value and not ScalarNode { IsNull: true } && Depth(value) <= YamlText.MaxDepth - OuterLevels)
            {
                return value;
            }
        }
        catch (InputException)
        {
            // Half-typed values such as "[80, " end up here at most keystrokes.
        }

        return new ScalarNode(text, IsText: true);
    }

    /// <summary>As <see cref="Read"/>, where the outer square brackets may be left out.</summary>
    public static Node ReadList(string text) => Read(text) as ListNode ?? Read($"[{text}]") as ListNode ?? Read(text);

    private static int Depth(Node node) => node switch
    {
        ListNode list => 1 + list.Items.Select(Depth).DefaultIfEmpty().Max(),
        MapNode map => 1 + map.Entries.Select(entry => Depth(entry.Value)).DefaultIfEmpty().Max(),
        _ => 0,
    };
}
