using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Experiments.Running;

/// <summary>Plays a finished run's first evaluation episode again, for its rides. They are too many, and too near real trips, to be stored.</summary>
internal static class RideReplay
{
    /// <param name="spec">The run, of a market that <see cref="Market.ListsRides"/>.</param>
    /// <param name="trial">One of its trials.</param>
    /// <param name="trips">Its data set.</param>
    /// <param name="policy">What it learned, if anything.</param>
    /// <param name="cancellation">Ends the replay.</param>
    public static List<RideRow> Of(RunSpec spec, int trial, TripSet? trips, byte[]? policy, CancellationToken cancellation = default)
    {
        using var agent = spec.Algorithm.Create(spec.Trials[trial], spec.Settings, new(spec.Seed, trips, Cancellation: cancellation));
        if (policy is not null)
        {
            agent.PersistPolicy(Checkpoint.FromBytes(policy));
        }

        var recorder = new Recorder(wantsSeries: false) { Rides = [] };
        agent.Evaluate(Episode.Evaluation(0), recorder);
        return recorder.Rides;
    }
}
