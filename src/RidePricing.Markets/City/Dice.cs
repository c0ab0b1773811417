using RidePricing.Core;

namespace RidePricing.Markets.City;

/// <summary>
/// Random numbers that are looked up by what they are for, not drawn in turn. A rider or driver then has the same luck
/// whatever happened to the others, so two policies differ by as little chance as can be.
/// </summary>
internal readonly record struct Dice(ulong Key)
{
    public Dice(RandomSource random)
        : this(random.NextBits())
    {
    }

    public Dice For(int purpose) => new(RandomSource.Mix(Key + (ulong)purpose));

    /// <summary>Uniform in [0, 1).</summary>
    public float Uniform(int purpose) => (int)(For(purpose).Key >> 40) * (1f / (1 << 24));

    public T Pick<T>(int purpose, T[] items) => items[(int)Math.BigMul(For(purpose).Key, (ulong)items.Length, out _)];
}
