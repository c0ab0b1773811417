namespace RidePricing.Cities.Routing;

/// <summary>The numbers from 0 up to a count, grouped by a key in two flat arrays. Within a bucket they rise.</summary>
internal sealed class Buckets
{
    private readonly int[] _starts, _items;

    public Buckets(int buckets, int count, Func<int, int> bucketOf)
    {
        (_starts, _items) = (new int[buckets + 1], new int[count]);
        for (var item = 0; item < count; item++)
        {
            _starts[bucketOf(item)]++;
        }

        for (var bucket = 0; bucket < buckets; bucket++)
        {
            _starts[bucket + 1] += _starts[bucket];
        }

        for (var item = count - 1; item >= 0; item--)
        {
            _items[--_starts[bucketOf(item)]] = item;
        }
    }

    public ReadOnlySpan<int> this[int bucket] => _items.AsSpan(_starts[bucket], _starts[bucket + 1] - _starts[bucket]);
}
