using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;

namespace RidePricing.Lab.Bundles;

/// <summary>Decides what of a run on a data set may leave the team. It works on the stored files, so it covers those of every release.</summary>
internal static class RiderPrivacy
{
    /// <summary>What a report or a shared page on a data set says of itself.</summary>
    public const string PageNote = "Totals only. Single trips, and the parts of maps that few trips stand behind, are left out to keep riders private.";

    public static RunWarning MapNote { get; } = new(
        "riders-private",
        $"To keep riders private, the bundle left out routes, stops, and map cells that were not known to hold {PublicMaps.FewestTrips} trips or more.");

    /// <summary>The bundle as others may see it. Synthetic demand needs no hiding.</summary>
    /// <param name="whole">What the team has.</param>
    /// <param name="loadTrips">Called once, for the first map. Where it gives null, no map leaves.</param>
    public static Bundle Screen(Bundle whole, Func<TripSet?> loadTrips)
    {
        if (whole.Experiment.Trips is null)
        {
            return whole;
        }

        var maps = new Lazy<PublicMaps?>(() => loadTrips() is { } trips ? new(trips) : null);
        return whole with
        {
            Load = (run, file) => file switch
            {
                RunFile.Result => whole.Load(run, file) is { } result ? Screen(result, maps) : null,
                RunFile.Policy => whole.Load(run, file),

                // The training state holds a learner's memory of single requests.
                _ => null,
            },
        };
    }

    private static byte[] Screen(byte[] stored, Lazy<PublicMaps?> maps)
    {
        TrialResult Screened(TrialResult trial) =>
            trial.Map is null ? trial : trial with { Map = maps.Value?.Of(trial.Map), Warnings = [.. trial.Warnings.Union([MapNote])] };

        var result = RunResult.FromBytes(stored);
        return result.Trials.All(trial => trial.Map is null) ? stored : (result with { Trials = [.. result.Trials.Select(Screened)] }).ToBytes();
    }
}
