using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Surge;

/// <summary>Where a ride leaves its vehicle, and from which step, with what it earns.</summary>
internal readonly record struct RideOutcome(int Region, int IdleAt, double Profit);

/// <summary>
/// What one more idle vehicle in a region would add to the profit of the rest of the episode. Such a vehicle serves an
/// order that went without, or else waits; following it backwards through an episode gives its value in every step.
/// </summary>
internal sealed class VehicleValues(int steps, int regions)
{
    private readonly double[] _values = new double[steps * regions];
    private readonly RideOutcome?[] _missed = new RideOutcome?[steps * regions];

    public double At(int step, int region) => step < steps ? _values[(step * regions) + region] : 0;

    /// <summary>What a ride adds to its vehicle's value, against waiting in the region.</summary>
    public double ChangeBy(int step, int region, RideOutcome ride) => At(ride.IdleAt, ride.Region) - At(step + 1, region);

    /// <summary>The ride that one more vehicle would have had in this step, if any.</summary>
    public void Note(int step, int region, RideOutcome? missed) => _missed[(step * regions) + region] = missed;

    public void LearnFromEpisode(int episodesSeen)
    {
        var rate = 2.0 / (episodesSeen + 1);
        var latest = new double[_values.Length];
        double Latest(int step, int region) => step < steps ? latest[(step * regions) + region] : 0;
        for (var slot = latest.Length - 1; slot >= 0; slot--)
        {
            var (step, region) = Math.DivRem(slot, regions);

            // After a ride, the running estimate stands in for one episode's luck.
            latest[slot] = _missed[slot] is { } ride ? ride.Profit + At(ride.IdleAt, ride.Region) : Latest(step + 1, region);
            _values[slot] += rate * (latest[slot] - _values[slot]);
        }
    }

    public void Persist(Checkpoint checkpoint) => checkpoint.Sync("vehicleValues", _values.AsSpan());
}
