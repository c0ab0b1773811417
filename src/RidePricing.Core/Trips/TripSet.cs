using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RidePricing.Core.Contracts;

namespace RidePricing.Core.Trips;

/// <summary>The trips that a study runs on, in order of time, split once into a training and an evaluation side.</summary>
internal sealed class TripSet
{
    /// <summary>A day with fewer trips than this share of the busiest is too thin to stand for a day.</summary>
    private const double FullDayShare = 0.1;

    private readonly ReadOnlyMemory<Trip> _trips;
    private readonly HashSet<int> _evaluationDays;
    private readonly ConcurrentDictionary<object, Lazy<object>> _derived = new();

    /// <exception cref="InputException">There are too few trips to keep some back for evaluation.</exception>
    public TripSet(ReadOnlyMemory<Trip> trips, GeoArea area)
    {
        if (trips.Length < 2)
        {
            throw new InputException($"The data set holds {Wording.Count(trips.Length, "trip")} in its study area, days and time window, but training and evaluation need at least one each.");
        }

        _trips = trips;
        Area = area;
        var perDay = new SortedDictionary<int, int>();
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes<double>([area.South, area.North, area.West, area.East]));
        for (int from = 0, to = 0; from < trips.Length; from = to)
        {
            while (to < trips.Length && to - from < 1 << 20 && Trips[to].Day == Trips[from].Day)
            {
                to++;
            }

            perDay[Trips[from].Day] = perDay.GetValueOrDefault(Trips[from].Day) + to - from;
            hash.AppendData(MemoryMarshal.AsBytes(Trips[from..to]));
        }

        Hash = Convert.ToHexStringLower(hash.GetHashAndReset());
        var enough = perDay.Values.Max() * FullDayShare;
        _evaluationDays = [.. perDay.Where(day => day.Value >= enough).Where((_, rank) => rank % 2 == 1).Select(day => day.Key)];
    }

    private TripSet(TripSet other, RoadNetwork? roads) =>
        (_trips, _evaluationDays, Area, Hash, Details, Roads) = (other._trips, other._evaluationDays, other.Area, other.Hash, other.Details, roads);

    public ReadOnlySpan<Trip> Trips => _trips.Span;

    public GeoArea Area { get; }

    /// <summary>The SHA-256 of the area and the trips.</summary>
    public string Hash { get; }

    /// <summary>The waits, drivers' pay and providers, if the files gave any. They are no part of <see cref="Hash"/>: no simulation reads them.</summary>
    public TripDetails? Details { get; init; }

    /// <summary>The streets that go with the trips, if any. They are no part of <see cref="Hash"/>.</summary>
    public RoadNetwork? Roads { get; }

    /// <summary>True when whole days are held back, and false when half of one day's trips are.</summary>
    public bool IsSplitByDay => _evaluationDays.Count > 0;

    /// <summary>The same trips on other streets, or on none.</summary>
    public TripSet WithRoads(RoadNetwork? roads) => roads?.Hash == Roads?.Hash ? this : new(this, roads);

    /// <summary>
    /// Whether a trip is held back for evaluation: every second day, or, when there is only one full day, a fixed
    /// random half of the trips. The split never depends on a run's seed.
    /// </summary>
    public bool IsForEvaluation(int index) =>
        IsSplitByDay ? _evaluationDays.Contains(Trips[index].Day) : (RandomSource.Mix((ulong)(index / 2)) & 1) == (ulong)(index & 1);

    /// <summary>Converts the trips that a market can use, and sorts them into the two sides.</summary>
    /// <param name="convert">Returns null for a trip that the market cannot use.</param>
    public TripPool<T> Pool<T>(Func<Trip, T?> convert)
        where T : struct
    {
        List<T> training = [], evaluation = [];
        for (var i = 0; i < _trips.Length; i++)
        {
            if (convert(Trips[i]) is { } usable)
            {
                (IsForEvaluation(i) ? evaluation : training).Add(usable);
            }
        }

        return new([.. training], [.. evaluation]);
    }

    /// <summary>Works something out from the trips once, for all the runs that ask with an equal key.</summary>
    /// <param name="key">What it depends on besides the trips.</param>
    /// <param name="make">Works it out.</param>
    /// <param name="cancellation">The asking run's. When the run that began the work is cancelled, the next begins it anew.</param>
    public T Derive<T>(object key, Func<T> make, CancellationToken cancellation = default)
        where T : class
    {
        while (true)
        {
            var work = _derived.GetOrAdd((typeof(T), key), _ => new(make));
            try
            {
                return (T)work.Value;
            }
            catch (OperationCanceledException)
            {
                _derived.TryRemove(new((typeof(T), key), work));
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}

/// <summary>Trips in a market's own terms, on the two sides of the split.</summary>
internal sealed record TripPool<T>(T[] Training, T[] Evaluation)
{
    public bool HasBothSides => Training.Length > 0 && Evaluation.Length > 0;

    public T[] For(Episode episode) => episode.IsTraining ? Training : Evaluation;

    public T Draw(Episode episode, RandomSource random) => For(episode)[random.Next(For(episode).Length)];
}
