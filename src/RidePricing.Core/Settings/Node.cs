using System.Text.Json.Nodes;

namespace RidePricing.Core.Settings;

/// <summary>A value of a YAML or JSON document that remembers its line. Nodes never change; edits return copies.</summary>
internal abstract record Node(int? Line)
{
    public abstract JsonNode? ToJson();

    /// <summary>The value on one line, for labels and messages.</summary>
    public abstract string Display();
}

/// <summary>One value. <paramref name="IsText"/> says that it was quoted, and so is no number, switch or null.</summary>
internal sealed record ScalarNode(string Text, bool IsText = false, int? Line = null) : Node(Line)
{
    public bool IsNull => !IsText && Text is "" or "~" or "null";

    public double? Number =>
        !IsText && double.TryParse(Text, System.Globalization.NumberStyles.Float, null, out var value) && double.IsFinite(value) ? value : null;

    public bool? Switch => !IsText && bool.TryParse(Text, out var value) ? value : null;

    public override JsonNode? ToJson() => IsNull ? null : Number is { } number ? number : Switch is { } on ? on : JsonValue.Create(Text);

    public override string Display() => Number?.ToString() ?? Text;
}

internal sealed record ListNode(IReadOnlyList<Node> Items, int? Line = null) : Node(Line)
{
    public override JsonNode ToJson() => new JsonArray([.. Items.Select(item => item.ToJson())]);

    public override string Display() => $"[{string.Join(", ", Items.Select(item => item.Display()))}]";
}

internal sealed record MapEntry(string Key, Node Value, int? Line = null);

internal sealed record MapNode(IReadOnlyList<MapEntry> Entries, int? Line = null) : Node(Line)
{
    public static readonly MapNode Empty = new([]);

    /// <summary>The value of a key; null when it is absent or left empty.</summary>
    public Node? this[string key] => Entries.FirstOrDefault(entry => entry.Key == key)?.Value is { } value and not ScalarNode { IsNull: true } ? value : null;

    public string? Text(string key) => (this[key] as ScalarNode)?.Text;

    /// <summary>A copy with the key set, in its old place, or removed when the value is null.</summary>
    public MapNode With(string key, Node? value)
    {
        var entries = Entries.ToList();
        var index = entries.FindIndex(entry => entry.Key == key);
        if (index >= 0)
        {
            entries.RemoveAt(index);
        }

        if (value is not null)
        {
            entries.Insert(index < 0 ? entries.Count : index, new MapEntry(key, value, value.Line));
        }

        return this with { Entries = entries };
    }

    /// <summary>As <see cref="With"/>, along a dotted path. Groups are made on the way and dropped once empty.</summary>
    public MapNode WithPath(string path, Node? value)
    {
        if (path.Split('.', 2) is not [var head, var rest])
        {
            return With(path, value);
        }

        var inner = (this[head] as MapNode ?? new MapNode([], value?.Line)).WithPath(rest, value);
        return With(head, inner.Entries.Count == 0 ? null : inner);
    }

    public Node? AtPath(string path) => path.Split('.', 2) is [var head, var rest] ? (this[head] as MapNode)?.AtPath(rest) : this[path];

    public MapNode Without(params string[] keys) => this with { Entries = [.. Entries.Where(entry => !keys.Contains(entry.Key))] };

    public override JsonNode ToJson() => new JsonObject(Entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson())));

    public override string Display() => $"{{{string.Join(", ", Entries.Select(entry => $"{entry.Key}: {entry.Value.Display()}"))}}}";
}
