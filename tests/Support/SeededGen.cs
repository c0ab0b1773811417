using CsCheck;

namespace RidePricing.Tests.Support;

/// <summary>CsCheck's own seed fixes only a property's first case, and leaves the others to chance.</summary>
internal static class SeededGen
{
    /// <summary>The same cases in every run, when sampled on one thread. Set <c>PROPERTY_SEED</c> to try others.</summary>
    public static Gen<T> Seeded<T>(this Gen<T> cases) => new Fixed<T>(cases, new PCG(1, ulong.Parse(Environment.GetEnvironmentVariable("PROPERTY_SEED") ?? "1")));

    private sealed class Fixed<T>(Gen<T> cases, PCG random) : Gen<T>
    {
        public override T Generate(PCG pcg, Size? min, out Size size) => cases.Generate(random, min, out size);
    }
}
