using System.Xml.Linq;
using RidePricing.Core;

namespace RidePricing.App.Portal.Export;

/// <summary>The few shapes that charts need. They use attributes and no style sheet, which drawing programs and LaTeX converters read best.</summary>
internal sealed class SvgCanvas
{
    public const string Ink = "#1a2230";
    public const string Muted = "#566273";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly List<XElement> _shapes = [];

    /// <summary>An estimate, since the reader's font is not known.</summary>
    public static double WidthOf(string text) => Math.Ceiling(text.Sum(letter => letter switch
    {
        ' ' or ',' or '.' or 'i' or 'l' or 'j' or 't' or 'f' or 'r' or '-' => 3.8,
        'm' or 'w' or 'M' or 'W' or '%' or >= '\u2e80' => 11.5,
        _ => char.IsUpper(letter) ? 8.8 : 6.7,
    }));

    public void Stroke(string path, string colour, double width, IReadOnlyList<int>? dash = null) => Add(
        "path", ("d", path), ("fill", "none"), ("stroke", colour), ("stroke-width", width), ("stroke-linejoin", "round"),
        ("stroke-dasharray", dash is [_, ..] ? string.Join(' ', dash) : null));

    public void Fill(string path, string colour, double opacity = 1) => Add("path", ("d", path), ("fill", colour), ("fill-opacity", opacity));

    public void Dot(double x, double y, double radius, string colour) => Add("circle", ("cx", x), ("cy", y), ("r", radius), ("fill", colour));

    public void Text(double x, double y, string text, string anchor = "start", string colour = Muted, bool isUpright = false) =>
        Add("text", ("x", x), ("y", y), ("text-anchor", anchor), ("fill", colour), ("transform", isUpright ? $"rotate(-90 {x} {y})" : null)).Add(Plain(text));

    public void Heading(double x, double y, string text) => Add("text", ("x", x), ("y", y), ("fill", Ink), ("font-size", 15), ("font-weight", "bold")).Add(Plain(text));

    public string ToSvg(double width, double height, string title)
    {
        var svg = Element("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"), ("role", "img"), ("font-family", "Helvetica, Arial, sans-serif"), ("font-size", 12));
        svg.Add(new XElement(Svg + "title", Plain(title)), Element("rect", ("width", width), ("height", height), ("fill", "#fff")), _shapes);
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>XML has no way to write control characters or half a surrogate pair.</summary>
    private static string Plain(string text) => string.Concat(Wording.Shorten(text, text.Length).EnumerateRunes().Where(letter => letter.Value is not (0xfffe or 0xffff)));

    private static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new(Svg + name, attributes.Where(attribute => attribute.Value is not null).Select(attribute => new XAttribute(attribute.Name, attribute.Value!)));

    private XElement Add(string name, params (string Name, object? Value)[] attributes)
    {
        _shapes.Add(Element(name, attributes));
        return _shapes[^1];
    }
}
