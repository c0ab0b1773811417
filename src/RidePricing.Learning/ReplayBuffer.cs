using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Learning;

/// <summary>The most recent rows of experience. What a row holds is up to the learner.</summary>
internal sealed class ReplayBuffer(int capacity, int width)
{
    private readonly float[] _rows = new float[checked(capacity * width)];
    private long _added;

    public int Count => (int)Math.Min(_added, capacity);

    public ReadOnlySpan<float> this[int index] => _rows.AsSpan(index * width, width);

    /// <summary>The row for the caller to fill. Once the buffer is full, it replaces the oldest.</summary>
    public Span<float> Add() => _rows.AsSpan((int)(_added++ % capacity) * width, width);

    public ReadOnlySpan<float> Sample(RandomSource random) => this[random.Next(Count)];

    public void Persist(Checkpoint checkpoint, string name)
    {
        checkpoint.Sync($"{name}.added", ref _added);
        checkpoint.Sync($"{name}.rows", _rows.AsSpan(0, Count * width));
    }
}
