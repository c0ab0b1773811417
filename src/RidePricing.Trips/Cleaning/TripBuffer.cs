using System.Runtime.InteropServices;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Cleaning;

/// <summary>
/// Collects trips in blocks, so that growing copies nothing and sorting needs one more copy at most. The blocks lie outside
/// the managed heap: the collector lets garbage grow with that heap, and decoding Parquet leaves gigabytes of it.
/// </summary>
internal sealed unsafe class TripBuffer : IDisposable
{
    private const int BlockTrips = 1 << 15;
    private const int MostBuckets = 1 << 22;

    private readonly List<nint> _blocks = [];
    private uint _first = uint.MaxValue;
    private uint _last;

    public delegate void Visitor(ref Trip trip);

    public int Count { get; private set; }

    public void Add(in Trip trip)
    {
        if (Count % BlockTrips == 0)
        {
            _blocks.Add((nint)NativeMemory.Alloc(BlockTrips, (nuint)sizeof(Trip)));
        }

        ((Trip*)_blocks[^1])[Count++ % BlockTrips] = trip;
        _first = Math.Min(_first, trip.StartSeconds);
        _last = Math.Max(_last, trip.StartSeconds);
    }

    public void ForEach(Visitor visit)
    {
        for (var block = 0; block < _blocks.Count; block++)
        {
            foreach (ref var trip in TripsIn(block))
            {
                visit(ref trip);
            }
        }
    }

    /// <summary>Empties the buffer. It deals the trips into short stretches of time and sorts each, which takes about linear time.</summary>
    public Trip[] TakeSorted(CancellationToken cancellation)
    {
        var shift = 0;
        while ((_last - _first) >> shift >= Math.Min(MostBuckets, 4 * Count))
        {
            shift++;
        }

        var next = new int[((_last - _first) >> shift) + 1];
        ForEach((ref trip) => next[(trip.StartSeconds - _first) >> shift]++);
        for (int bucket = 0, total = 0; bucket < next.Length; bucket++)
        {
            (next[bucket], total) = (total, total + next[bucket]);
        }

        var sorted = GC.AllocateUninitializedArray<Trip>(Count);
        for (var block = 0; block < _blocks.Count; Free(block++))
        {
            foreach (ref var trip in TripsIn(block))
            {
                sorted[next[(trip.StartSeconds - _first) >> shift]++] = trip;
            }
        }

        Dispose();
        for (int bucket = 0, from = 0; bucket < next.Length; from = next[bucket++])
        {
            cancellation.ThrowIfCancellationRequested();
            sorted.AsSpan(from..next[bucket]).Sort(Compare);
        }

        return sorted;
    }

    public void Dispose()
    {
        for (var block = 0; block < _blocks.Count; block++)
        {
            Free(block);
        }

        _blocks.Clear();
        Count = 0;
    }

    private Span<Trip> TripsIn(int block) => new((Trip*)_blocks[block], Math.Min(BlockTrips, Count - (block * BlockTrips)));

    private void Free(int block)
    {
        NativeMemory.Free((void*)_blocks[block]);
        _blocks[block] = 0;
    }

    private static int Compare(Trip a, Trip b) =>
        a.StartSeconds != b.StartSeconds ? a.StartSeconds.CompareTo(b.StartSeconds)
        : a.Pickup.Latitude != b.Pickup.Latitude ? a.Pickup.Latitude.CompareTo(b.Pickup.Latitude)
        : Rest(a).CompareTo(Rest(b));

    private static (float, float, float, float, float, float, byte) Rest(in Trip trip) =>
        (trip.Pickup.Longitude, trip.Dropoff.Latitude, trip.Dropoff.Longitude, trip.DurationSeconds, trip.DistanceKm, trip.Fare, (byte)trip.Estimated);
}
