using System.Runtime.CompilerServices;

namespace RidePricing.Markets.City.Vehicles;

/// <summary>
/// Many queues of vehicles, in which the earliest comes first, and of equals the lowest number. Each is a sorted array with its
/// first vehicle at the end: shifting a few cache lines costs less than a heap's jumps, even with thousands at one node.
/// </summary>
internal sealed class NodeQueues
{
    public const long Empty = long.MaxValue;
    public const int None = -1;
    private const int FirstCapacity = 8;

    /// <summary>A search reads many tops and few queues, so these lie apart.</summary>
    private readonly long[] _tops;
    private readonly (long[]? Keys, int Count)[] _queues;

    public NodeQueues(int queues)
    {
        (_tops, _queues) = (GC.AllocateUninitializedArray<long>(queues), new (long[]?, int)[queues]);
        Array.Fill(_tops, Empty);
    }

    /// <summary>A time and a vehicle as one number that sorts by both.</summary>
    public static long Key(int ms, int vehicle) => ((long)ms << 32) | (uint)vehicle;

    public static int TimeOf(long key) => (int)(key >> 32);

    public static int VehicleOf(long key) => (int)key;

    /// <summary>The key of a queue's first vehicle, or <see cref="Empty"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Top(int queue) => _tops[queue];

    /// <summary><see cref="Top"/> of a row of queues.</summary>
    public ReadOnlySpan<long> Tops(int first, int count) => _tops.AsSpan(first, count);

    /// <summary>A queue's keys, from the last to the first.</summary>
    public ReadOnlySpan<long> Backwards(int queue) => _queues[queue].Keys.AsSpan(0, _queues[queue].Count);

    public void Add(int queue, long key)
    {
        ref var own = ref _queues[queue];
        if (own.Keys is null || own.Count == own.Keys.Length)
        {
            Array.Resize(ref own.Keys, Math.Max(FirstCapacity, 2 * own.Count));
        }

        var keys = own.Keys.AsSpan(0, ++own.Count);
        var place = CountLater(keys[..^1], key);
        keys[place..^1].CopyTo(keys[(place + 1)..]);
        keys[place] = key;
        _tops[queue] = keys[^1];
    }

    public void Remove(int queue, long key)
    {
        ref var own = ref _queues[queue];
        var keys = own.Keys.AsSpan(0, own.Count--);
        if (key != _tops[queue])
        {
            var place = CountLater(keys, key);
            keys[(place + 1)..].CopyTo(keys[place..]);
        }

        _tops[queue] = keys.Length == 1 ? Empty : keys[^2];
    }

    /// <summary>A binary search with no branch to mispredict.</summary>
    private static int CountLater(ReadOnlySpan<long> keys, long key)
    {
        var count = 0;
        for (var length = keys.Length; length > 0; length /= 2)
        {
            var isLater = (int)((key - keys[count + (length / 2)]) >> 63);
            count += isLater & (length - (length / 2));
        }

        return count;
    }
}
