using System.Xml;
using RidePricing.Core;

namespace RidePricing.Trips.Roads;

/// <summary>Walks the elements of an XML file in bounded memory. It resolves no entity and opens no other file.</summary>
internal sealed class XmlElements : IDisposable
{
    private const int DeepestNesting = 50;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        IgnoreWhitespace = true,
    };

    private readonly string _name;
    private readonly RoadStream _stream;
    private XmlReader? _reader;
    private bool _isAhead;

    public XmlElements(TripSource source, RoadProgress progress) => (_name, _stream) = (source.Name, new(source, progress));

    public string Name => Reader.LocalName;

    /// <summary>0 for the root.</summary>
    public int Depth => Reader.Depth;

    public int Line => ((IXmlLineInfo)Reader).LineNumber;

    public double Progress => _stream.Progress;

    private XmlReader Reader => _reader ??= XmlReader.Create(_stream, Settings);

    public string? this[string attribute] => Reader.GetAttribute(attribute);

    /// <summary>Moves to the next element. One at this depth or above ends the walk, and waits for the next call.</summary>
    public bool Next(int within = -1)
    {
        while (_isAhead || Step())
        {
            var isElement = Reader.NodeType == XmlNodeType.Element;
            _isAhead = isElement && Depth <= within;
            if (isElement)
            {
                return !_isAhead;
            }
        }

        return false;
    }

    /// <summary>The text that opens the current element.</summary>
    public string Text()
    {
        if (Reader.IsEmptyElement || !Step())
        {
            return "";
        }

        _isAhead = Reader.NodeType == XmlNodeType.Element;
        try
        {
            return Reader.Value;
        }
        catch (XmlException error)
        {
            throw Damaged(error);
        }
    }

    public InputException Refusal(string message) => new([new Problem("", message, Line)], _name);

    public void Dispose()
    {
        _reader?.Dispose();
        _stream.Dispose();
    }

    private bool Step()
    {
        _stream.ElementEnd = _stream.Position + RoadLimits.XmlElementBytes;
        try
        {
            return Reader.Read() && (Depth <= DeepestNesting ? true : throw Refusal($"The elements are nested more than {DeepestNesting} deep."));
        }
        catch (XmlException error)
        {
            throw Damaged(error);
        }
    }

    private InputException Damaged(XmlException error)
    {
        var message = $"The XML is damaged or cut short. {Wording.Shorten(error.Message, 160)}";
        return new([new Problem("", message, error.LineNumber > 0 ? error.LineNumber : null)], _name);
    }
}
