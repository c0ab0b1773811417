using RidePricing.Core.Trips;

namespace RidePricing.Core.Contracts;

/// <summary>One episode of a run, counted from 0 in training and again in evaluation.</summary>
internal readonly record struct Episode(bool IsTraining, int Index)
{
    public static Episode Training(int index) => new(true, index);

    public static Episode Evaluation(int index) => new(false, index);
}

/// <summary>What a run is given besides its settings.</summary>
/// <param name="Seed">The root of all its randomness.</param>
/// <param name="Trips">The data set, or null for the market's synthetic demand.</param>
/// <param name="Device">Where tensors live: <c>cpu</c> or <c>cuda</c>.</param>
/// <param name="Cancellation">Long loops look at this now and then, as <see cref="Reach"/> does.</param>
internal sealed record RunContext(int Seed, TripSet? Trips = null, string Device = "cpu", CancellationToken Cancellation = default)
{
    /// <summary>Hears of long work that no episode counts for, such as a fit, and of "" when that is over.</summary>
    public IProgress<string>? Stage { get; init; }

    public EpisodeProgress Progress { get; init; } = new();

    /// <summary>For each turn of a loop that may be long: ends a cancelled run, and moves the progress.</summary>
    public void Reach(double done, double total)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress.Reach(done, total);
    }

    /// <summary>A stream for something drawn once per run, such as network weights.</summary>
    public RandomSource Random(string name) => new(Seed, name);

    /// <summary>A stream for one episode. Evaluation never shares a stream with training.</summary>
    public RandomSource Random(string name, Episode episode) => new(Seed, name, episode.IsTraining ? episode.Index + 1L : -1L - episode.Index);
}
