using System.Text;

namespace RidePricing.Trips.Values;

/// <summary>Works out what each of a column's few different labels means once, and not for every row.</summary>
internal sealed class LabelCache<T>(Func<string, T> meaning)
{
    private const int MostLabels = 1000, LongestLabel = 128;

    private readonly Dictionary<string, T> _known = [];

    public T this[ReadOnlySpan<byte> text]
    {
        get
        {
            text = text[..Math.Min(text.Length, LongestLabel)];
            Span<char> key = stackalloc char[text.Length];
            Encoding.Latin1.GetChars(text, key);
            var known = _known.GetAlternateLookup<ReadOnlySpan<char>>();
            if (!known.TryGetValue(key, out var value))
            {
                value = meaning(FieldText.Decode(text));
                if (_known.Count < MostLabels)
                {
                    known[key] = value;
                }
            }

            return value;
        }
    }
}
