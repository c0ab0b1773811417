using System.Numerics;

namespace RidePricing.Core;

/// <summary>
/// A named stream of random numbers (xoshiro256++ by Blackman and Vigna). <see cref="Random"/> does not promise
/// the same sequence from one .NET release to the next, and results must be repeatable from their seed.
/// </summary>
internal sealed class RandomSource
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong _a, _b, _c, _d;

    /// <summary>Streams that differ in seed, name or index are independent.</summary>
    public RandomSource(long seed, string name, long index = 0)
    {
        var key = Mix((ulong)seed);
        foreach (var letter in name)
        {
            key = Mix(key ^ letter);
        }

        _a = Mix(Mix(key) ^ (ulong)index);
        _b = Mix(_a);
        _c = Mix(_b);
        _d = Mix(_c);
    }

    /// <summary>The SplitMix64 scrambler: nearby inputs give unrelated outputs.</summary>
    public static ulong Mix(ulong value)
    {
        value += GoldenGamma;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(_a + _d, 23) + _a;
        var shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform among 0 … count − 1.</summary>
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public double Uniform(double min, double max) => min + ((max - min) * NextDouble());

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        while (true)
        {
            double x = Uniform(-1, 1), y = Uniform(-1, 1), square = (x * x) + (y * y);
            if (square is > 0 and < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }

    public double LogNormal(double mean, double sigma) => mean * Math.Exp((sigma * Normal()) - (sigma * sigma / 2));

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }
}
