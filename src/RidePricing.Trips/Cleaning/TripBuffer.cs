using System.Runtime.InteropServices;
using RidePricing.Core.Trips;

namespace RidePricing.Trips.Cleaning;

/// <summary>
/// Collects trips in blocks, so that growing copies nothing and sorting needs one more copy at most. The blocks lie outside
/// the managed heap: the collector lets garbage grow with that heap, and decoding Parquet leaves gigabytes of it.
/// </summary>
internal sealed unsafe class TripBuffer(bool hasDetails = false) : IDisposable
{
    private const int BlockTrips = 1 << 15;
    private const int MostBuckets = 1 << 22;

    private readonly List<nint> _blocks = [];
    private uint _first = uint.MaxValue;
    private uint _last;

    public delegate void Visitor(ref Trip trip);

    public int Count { get; private set; }

    public void Add(in Trip trip, TripDetail? detail = null)
    {
        if (Count % BlockTrips == 0)
        {
            _blocks.Add((nint)NativeMemory.Alloc(BlockTrips, (nuint)(sizeof(Trip) + (hasDetails ? sizeof(TripDetail) : 0))));
        }

        if (hasDetails)
        {
            DetailsIn(_blocks.Count - 1)[Count % BlockTrips] = detail ?? TripDetail.None;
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
    /// <param name="providers">The names that the details' numbers stand for. They are sorted too, so that the order of rows leaves no trace.</param>
    /// <param name="cancellation">Stops the sorting.</param>
    public (Trip[] Trips, TripDetails? Details) TakeSorted(IReadOnlyList<string> providers, CancellationToken cancellation)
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
        var details = GC.AllocateUninitializedArray<TripDetail>(hasDetails ? Count : 0);
        string[] names = [.. providers.Order(StringComparer.Ordinal)];
        byte[] renumbered = [0, .. providers.Select(name => (byte)(Array.IndexOf(names, name) + 1))];
        for (var block = 0; block < _blocks.Count; Free(block++))
        {
            var trips = TripsIn(block);
            for (var i = 0; i < trips.Length; i++)
            {
                var place = next[(trips[i].StartSeconds - _first) >> shift]++;
                sorted[place] = trips[i];
                if (hasDetails && DetailsIn(block)[i] is var detail)
                {
                    details[place] = detail with { Provider = renumbered[detail.Provider] };
                }
            }
        }

        Dispose();
        for (int bucket = 0, from = 0; bucket < next.Length; from = next[bucket++])
        {
            cancellation.ThrowIfCancellationRequested();
            if (hasDetails)
            {
                SortTogether(sorted.AsSpan(from..next[bucket]), details.AsSpan(from..next[bucket]));
            }
            else
            {
                sorted.AsSpan(from..next[bucket]).Sort(Compare);
            }
        }

        return (sorted, Array.Exists(details, detail => detail != TripDetail.None) ? new(details, names) : null);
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

    /// <summary>A block holds its details behind its trips.</summary>
    private Span<TripDetail> DetailsIn(int block) => new((Trip*)_blocks[block] + BlockTrips, BlockTrips);

    private void Free(int block)
    {
        NativeMemory.Free((void*)_blocks[block]);
        _blocks[block] = 0;
    }

    /// <summary>Equal trips are put in the order of their details.</summary>
    private static void SortTogether(Span<Trip> trips, Span<TripDetail> details)
    {
        trips.Sort(details, Compare);
        for (int from = 0, to = 1; to <= trips.Length; to++)
        {
            if (to == trips.Length || trips[to] != trips[from])
            {
                details[from..to].Sort((a, b) => (a.WaitSeconds, a.DriverPay, a.Provider).CompareTo((b.WaitSeconds, b.DriverPay, b.Provider)));
                from = to;
            }
        }
    }

    private static int Compare(Trip a, Trip b) =>
        a.StartSeconds != b.StartSeconds ? a.StartSeconds.CompareTo(b.StartSeconds)
        : a.Pickup.Latitude != b.Pickup.Latitude ? a.Pickup.Latitude.CompareTo(b.Pickup.Latitude)
        : Rest(a).CompareTo(Rest(b));

    private static (float, float, float, float, float, float, byte) Rest(in Trip trip) =>
        (trip.Pickup.Longitude, trip.Dropoff.Latitude, trip.Dropoff.Longitude, trip.DurationSeconds, trip.DistanceKm, trip.Fare, (byte)trip.Estimated);
}
