using System.Runtime.CompilerServices;

namespace RidePricing.Markets.City.Vehicles;

/// <summary>
/// Many priority queues of vehicles in two flat arrays: pairing heaps (Fredman, Sedgewick, Sleator and Tarjan). A vehicle is
/// in one queue at most. The earliest comes first, and of equals the lowest number.
/// </summary>
internal sealed class NodeQueues
{
    public const long Empty = long.MaxValue;
    public const int None = -1;

    private readonly long[] _tops;
    private readonly Entry[] _entries;

    public NodeQueues(int queues, int vehicles)
    {
        (_tops, _entries) = (GC.AllocateUninitializedArray<long>(queues), new Entry[vehicles]);
        Array.Fill(_tops, Empty);
    }

    /// <summary>A time and a vehicle as one number that sorts by both.</summary>
    public static long Key(int ms, int vehicle) => ((long)ms << 32) | (uint)vehicle;

    public static int TimeOf(long key) => (int)(key >> 32);

    public static int VehicleOf(long key) => (int)key;

    /// <summary>The key of a queue's first vehicle, or <see cref="Empty"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Top(int queue) => _tops[queue];

    /// <summary>The first of the vehicles right below one in its heap. None of those is earlier than it.</summary>
    public int FirstBelow(int vehicle) => _entries[vehicle].Child;

    public int NextBeside(int vehicle) => _entries[vehicle].Next;

    public void Add(int queue, int vehicle, int ms)
    {
        _entries[vehicle] = new() { Key = Key(ms, vehicle), Child = None, Next = None };
        _tops[queue] = _entries[_tops[queue] == Empty ? vehicle : Meld(VehicleOf(_tops[queue]), vehicle)].Key;
    }

    public void Remove(int queue, int vehicle)
    {
        var (root, entry) = (VehicleOf(_tops[queue]), _entries[vehicle]);
        var below = MeldAll(entry.Child);
        if (vehicle == root)
        {
            _tops[queue] = below == None ? Empty : _entries[below].Key;
            return;
        }

        ref var previous = ref _entries[entry.Previous];
        (previous.Child == vehicle ? ref previous.Child : ref previous.Next) = entry.Next;
        if (entry.Next != None)
        {
            _entries[entry.Next].Previous = entry.Previous;
        }

        if (below != None)
        {
            Meld(root, below);
        }
    }

    /// <summary>Hangs the later of two heaps below the earlier, and returns the new root.</summary>
    private int Meld(int one, int other)
    {
        var (upper, lower) = _entries[one].Key < _entries[other].Key ? (one, other) : (other, one);
        ref var root = ref _entries[upper];
        (_entries[lower].Next, _entries[lower].Previous) = (root.Child, upper);
        if (root.Child != None)
        {
            _entries[root.Child].Previous = lower;
        }

        (root.Child, root.Next) = (lower, None);
        return upper;
    }

    /// <summary>Melds a row of heaps in pairs, and then the pairs from last to first.</summary>
    private int MeldAll(int first)
    {
        var pairs = None;
        while (first != None)
        {
            var second = _entries[first].Next;
            var rest = second == None ? None : _entries[second].Next;
            var pair = second == None ? first : Meld(first, second);
            (_entries[pair].Next, pairs, first) = (pairs, pair, rest);
        }

        var root = None;
        while (pairs != None)
        {
            var rest = _entries[pairs].Next;
            _entries[pairs].Next = None;
            (root, pairs) = (root == None ? pairs : Meld(root, pairs), rest);
        }

        return root;
    }

    private struct Entry
    {
        public long Key;

        /// <summary><see cref="Previous"/> is the parent of a first child, and else the sibling before.</summary>
        public int Child, Next, Previous;
    }
}
