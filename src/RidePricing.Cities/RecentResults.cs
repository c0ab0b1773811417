namespace RidePricing.Cities;

/// <summary>The last few results of long work. Callers with one key share the work, and if its doer fails or is cancelled, the next takes over.</summary>
internal sealed class RecentResults<TKey, TValue>(int capacity)
    where TKey : IEquatable<TKey>
    where TValue : class
{
    private static readonly TimeSpan CancellationPoll = TimeSpan.FromMilliseconds(50);

    /// <summary>The most recently used last.</summary>
    private readonly List<Entry> _entries = [];

    public TValue Get(TKey key, Func<TValue> make, CancellationToken cancellation)
    {
        var entry = Touch(key);
        while (!entry.Turn.TryEnter(CancellationPoll))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            return entry.Value ??= make();
        }
        finally
        {
            entry.Turn.Exit();
        }
    }

    private Entry Touch(TKey key)
    {
        lock (_entries)
        {
            var entry = _entries.Find(known => known.Key.Equals(key)) ?? new(key);
            _entries.Remove(entry);
            _entries.Add(entry);
            _entries.RemoveRange(0, Math.Max(0, _entries.Count - capacity));
            return entry;
        }
    }

    private sealed class Entry(TKey key)
    {
        public TKey Key => key;

        public Lock Turn { get; } = new();

        public TValue? Value { get; set; }
    }
}
