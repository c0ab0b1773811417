using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using RidePricing.Core;
using RidePricing.Core.Settings;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace RidePricing.Experiments.Files;

/// <summary>Reads YAML, and so JSON, into nodes within fixed limits, and writes nodes as tidy YAML.</summary>
internal static partial class YamlText
{
    public const int MaxLength = 1 << 20;
    public const int MaxDepth = 16;

    /// <summary>Counted with every alias expanded, which is what makes a small file large.</summary>
    public const int MaxValues = 200_000;

    private const int LineWidth = 100;
    private static readonly JsonSerializerOptions Quoting = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static MapNode Parse(string text, string? source = null) => ParseValue(text, source) switch
    {
        MapNode map => map,
        ScalarNode { IsNull: true } => MapNode.Empty,
        var other => throw new InputException([new("", "Expected keys and values, such as \"market: competition\".", other.Line)], source),
    };

    public static Node ParseValue(string text, string? source = null)
    {
        if (text.Length > MaxLength)
        {
            throw TooLarge(source);
        }

        var parser = new Parser(new StringReader(text.TrimStart('\uFEFF')));
        try
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
            {
                return new ScalarNode("");
            }

            var root = new NodeBuilder(parser).Read(0);
            parser.Consume<DocumentEnd>();
            return parser.Accept<DocumentStart>(out var second) ? throw Refusal(second, "A second document starts here; a file holds only one.") : root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var line = (int?)((error as YamlException)?.End ?? parser.Current?.End)?.Line;

            // The library gives this fault no place.
            if (error.Message.EndsWith("tab as indentation.", StringComparison.Ordinal))
            {
                line = FirstTabbedLine(text, from: (int?)parser.Current?.End.Line ?? 1);
            }

            var cause = error is LimitException ? error.Message : $"This is not valid YAML. {(error is YamlException ? error.Message : "Look for an unclosed bracket or quote.")}";
            throw new InputException([new("", cause, line)], source);
        }
    }

    public static InputException TooLarge(string? source) => new($"The experiment is larger than the limit of {MaxLength >> 20} MB.", source);

    public static string Write(MapNode map)
    {
        var text = new StringBuilder();
        WriteBlock(text, map, "", "");
        return text.ToString();
    }

    /// <summary>A value on one line, in a form that reads back as the same value.</summary>
    public static string WriteFlow(Node node) => node switch
    {
        ListNode list => $"[{string.Join(", ", list.Items.Select(WriteFlow))}]",
        MapNode { Entries.Count: 0 } => "{}",
        MapNode map => $"{{ {string.Join(", ", map.Entries.Select(entry => $"{WriteText(entry.Key)}: {WriteFlow(entry.Value)}"))} }}",
        ScalarNode { IsNull: true } => "null",
        ScalarNode { Number: not null } or ScalarNode { Switch: not null } => ((ScalarNode)node).Text.Trim(),
        _ => WriteText(((ScalarNode)node).Text),
    };

    private static int? FirstTabbedLine(string text, int from) =>
        text.Split('\n').Index().Skip(from - 1).Where(line => line.Item.TrimStart(' ').StartsWith('\t')).Select(line => (int?)line.Index + 1).FirstOrDefault();

    private static string WriteText(string text) =>
        PlainText().IsMatch(text) && new ScalarNode(text) is { IsNull: false, Switch: null } ? text : JsonSerializer.Serialize(text, Quoting);

    private static void WriteBlock(StringBuilder text, MapNode map, string firstIndent, string indent)
    {
        foreach (var (index, entry) in map.Entries.Index())
        {
            text.Append(index == 0 ? firstIndent : indent).Append(WriteText(entry.Key)).Append(':');
            if (entry.Value is MapNode { Entries.Count: > 0 } inner && (indent.Length == 0 || !FitsLine(inner, indent)))
            {
                WriteBlock(text.Append('\n'), inner, indent + "  ", indent + "  ");
            }
            else if (entry.Value is ListNode list && list.Items.Any(item => item is MapNode) && (indent.Length == 0 || !FitsLine(list, indent)))
            {
                WriteItems(text.Append('\n'), list, indent);
            }
            else
            {
                text.Append(' ').Append(WriteFlow(entry.Value)).Append('\n');
            }
        }
    }

    private static void WriteItems(StringBuilder text, ListNode list, string indent)
    {
        foreach (var item in list.Items)
        {
            if (item is MapNode map && !FitsLine(map, indent))
            {
                WriteBlock(text, map, indent + "  - ", indent + "    ");
            }
            else
            {
                text.Append(indent).Append("  - ").Append(WriteFlow(item)).Append('\n');
            }
        }
    }

    private static bool FitsLine(Node node, string indent) => WriteFlow(node).Length + indent.Length < LineWidth;

    private static LimitException Refusal(ParsingEvent at, string message) => new(at.Start, message);

    [GeneratedRegex(@"^\p{L}([\p{L}\d ._()/+-]*[\p{L}\d._()/+-])?\z")]
    private static partial Regex PlainText();

    private sealed class LimitException(Mark at, string message) : YamlException(at, at, message);

    private sealed class NodeBuilder(IParser parser)
    {
        private readonly Dictionary<AnchorName, (Node Node, int Values, int Characters, int Height)> _anchors = [];
        private int _values, _characters, _deepest;

        public Node Read(int depth)
        {
            var start = parser.Consume<ParsingEvent>();
            if (start is AnchorAlias alias)
            {
                var target = _anchors.TryGetValue(alias.Value, out var known) ? known : throw Refusal(start, $"The alias *{Wording.Shorten(alias.Value.Value)} names no earlier anchor.");
                Spend(start, target.Values, target.Characters, depth + target.Height);
                return target.Node;
            }

            var (valuesBefore, charactersBefore, deepestBefore) = (_values, _characters, _deepest);
            _deepest = depth;
            Spend(start, 1, (start as Scalar)?.Value.Length ?? 0, depth);
            var line = (int)start.Start.Line;
            Node node = start switch
            {
                Scalar scalar => new ScalarNode(scalar.Value, scalar.Style != ScalarStyle.Plain, line),
                SequenceStart => ReadList(depth, line),
                _ => ReadMap(depth, line),
            };
            if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            {
                _anchors[anchored.Anchor] = (node, _values - valuesBefore, _characters - charactersBefore, _deepest - depth);
            }

            _deepest = Math.Max(_deepest, deepestBefore);
            return node;
        }

        private ListNode ReadList(int depth, int line)
        {
            var items = new List<Node>();
            while (!parser.TryConsume<SequenceEnd>(out _))
            {
                items.Add(Read(depth + 1));
            }

            return new(items, line);
        }

        private MapNode ReadMap(int depth, int line)
        {
            List<MapEntry> entries = [], merged = [];
            var keys = new HashSet<string>();
            while (!parser.TryConsume<MappingEnd>(out _))
            {
                var at = parser.Current!;
                var key = Read(depth + 1) as ScalarNode ?? throw Refusal(at, "A key must be plain text.");
                var value = Read(depth + 1);
                if (key is { Text: "<<", IsText: false } && value is MapNode defaults)
                {
                    merged.AddRange(defaults.Entries);
                }
                else
                {
                    entries.Add(keys.Add(key.Text) ? new(key.Text, value, key.Line) : throw Refusal(at, $"The key {Wording.Quote(key.Text)} is given twice."));
                }
            }

            return new([.. merged.Where(entry => keys.Add(entry.Key)), .. entries], line);
        }

        private void Spend(ParsingEvent at, int values, int characters, int depth)
        {
            _values += values;
            _characters += characters;
            _deepest = Math.Max(_deepest, depth);
            if (depth > MaxDepth)
            {
                throw Refusal(at, $"The nesting is deeper than the limit of {MaxDepth} levels.");
            }

            if (_values > MaxValues || _characters > MaxLength)
            {
                throw Refusal(at, $"With its aliases expanded, the file passes the limit of {MaxValues:N0} values or {MaxLength >> 20} MB.");
            }
        }
    }
}
