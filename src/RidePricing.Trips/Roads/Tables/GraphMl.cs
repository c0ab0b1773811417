using System.Text;
using RidePricing.Core;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Roads.Tables;

/// <summary>A GraphML file, seen as a table of nodes and one of edges whose columns are its keys.</summary>
internal sealed record GraphMl(RoadTable Nodes, RoadTable Edges, string? Crs)
{
    public static GraphMl Open(TripSource source, RoadProgress progress)
    {
        List<Key> keys = [];
        string? crs = null;
        var isDirected = true;
        var nodes = 0;
        using var xml = new XmlElements(source, progress);
        while (xml.Next())
        {
            if (xml.Name == "key" && xml["id"] is { } id)
            {
                keys.Add(keys.Count < ImportLimits.Columns
                    ? new(id, xml["for"] ?? "all", Wording.Shorten(xml["attr.name"] ?? id))
                    : throw xml.Refusal($"There are more keys than the limit of {ImportLimits.Columns:N0}."));
            }
            else if (xml.Name == "default" && keys.Count > 0)
            {
                keys[^1] = keys[^1] with { Default = Wording.Shorten(xml.Text().Trim()) };
            }
            else if (xml.Name == "graph")
            {
                isDirected = xml["edgedefault"] != "undirected";
            }
            else if (xml.Name == "node" && ++nodes > RoadLimits.Nodes)
            {
                throw RoadLimits.Passed(RoadLimits.Nodes, "nodes", source.Name);
            }
            else if (xml is { Name: "data", Depth: <= 2 } && keys.Find(key => key.Id == xml["key"]) is { Name: "crs" })
            {
                crs = xml.Text();
            }
        }

        // In OSMnx's undirected graphs the keys "from" and "to" give a street's direction, and must outrank the attributes.
        var (from, to) = isDirected ? ("from_node", "to_node") : ("source", "target");
        var edges = TableOf("edge", [new("source", "", from), new("target", "", to), new("directed", "", "directed", $"{isDirected}")]);
        var places = TableOf("node", [new("id", "", "node_index")]);
        return places.Columns.AreNodes
            ? new(places, edges, crs)
            : throw new InputException("The nodes have no coordinates. They need the keys x and y (or lon and lat), as OSMnx saves them.", source.Name);

        RoadTable TableOf(string element, Key[] attributes)
        {
            Key[] columns = [.. attributes, .. keys.Where(key => key.For == element || key.For == "all")];
            var table = new Table(source.Name, 1, () => new Elements(new(source, progress), element, columns));
            return new(table, new([.. columns.Select(column => column.Name)]), HeadRows: 0, DecimalMark.Point);
        }
    }

    /// <summary>A key of the file or, where it is for nothing, an attribute of the element itself.</summary>
    private sealed record Key(string Id, string For, string Name, string Default = "");

    private sealed class Elements(XmlElements xml, string element, Key[] columns) : IRowSource
    {
        private readonly string[] _fields = new string[columns.Length];

        public long Line { get; private set; }

        public int FieldCount => _fields.Length;

        public bool IsBroken => false;

        public double Progress => xml.Progress;

        public ReadOnlySpan<byte> this[int field] => (uint)field < _fields.Length ? FieldText.Trim(Encoding.UTF8.GetBytes(_fields[field])) : [];

        public bool Read()
        {
            do
            {
                if (!xml.Next())
                {
                    return false;
                }
            }
            while (xml.Name != element);

            Line = xml.Line;
            for (var i = 0; i < columns.Length; i++)
            {
                _fields[i] = (columns[i].For == "" ? xml[columns[i].Id] : null) ?? columns[i].Default;
            }

            for (var depth = xml.Depth; xml.Next(depth);)
            {
                var id = xml.Name == "data" ? xml["key"] : null;
                if (Array.FindIndex(columns, key => key.For != "" && key.Id == id) is >= 0 and var column)
                {
                    _fields[column] = xml.Text() is { Length: <= ImportLimits.LineBytes } text
                        ? text
                        : throw xml.Refusal($"The value is longer than the limit of {ImportLimits.LineBytes >> 20} MB.");
                }
            }

            return true;
        }

        public void Dispose() => xml.Dispose();
    }
}
