namespace RidePricing.Markets.Pooling;

/// <summary>For each of EWT's four probes and each shuttle, what the <see cref="Dispatcher"/> knows of the least that its insertion can cost.</summary>
internal readonly struct ProbeFloors(double[] floors)
{
    private const int Probes = 4;

    private int Shuttles => floors.Length / Probes;

    public static ProbeFloors Unknown(int shuttles) => new([.. Enumerable.Repeat(double.NegativeInfinity, Probes * shuttles)]);

    public Span<double> Of(int probe) => floors.AsSpan(probe * Shuttles, Shuttles);

    /// <summary>A copy for a branch of the future, in which one shuttle may have a new route.</summary>
    public ProbeFloors Branch(int? rerouted)
    {
        var copy = new ProbeFloors([.. floors]);
        for (var probe = 0; probe < Probes && rerouted is { } shuttle; probe++)
        {
            copy.Of(probe)[shuttle] = double.NegativeInfinity;
        }

        return copy;
    }
}
