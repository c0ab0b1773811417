using System.Runtime.CompilerServices;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;

namespace RidePricing.Experiments.Costs;

/// <summary>What a run is expected to take.</summary>
/// <param name="Seconds">Its own processor time.</param>
/// <param name="SharedSeconds">What its process spends once for all such runs: starting, loading libtorch, fitting a city.</param>
/// <param name="Megabytes">The peak of a process that holds only this run.</param>
internal readonly record struct RunCost(double Seconds, double SharedSeconds, double Megabytes)
{
    private const double RunSeconds = 0.01, ProcessSeconds = 0.8, TorchSeconds = 0.6, SecondsPerTrip = 0.3e-6;
    private const double ProcessMegabytes = 80, TorchMegabytes = 110;

    /// <summary>Nothing is simulated. The trips must have passed the market's check; null stands for synthetic demand.</summary>
    public static RunCost Of(RunSpec spec, TripSet? trips)
    {
        Workload In(object scenario) => spec.Market.Cost?.Invoke(spec.Algorithm, scenario, spec.Settings, trips) ?? new();
        var own = In(spec.Scenario);

        // A stress test's agents come one at a time, while the trained one is still held.
        List<Workload> trials = [.. spec.Trials.Select(trial => ReferenceEquals(trial, spec.Scenario) ? own : In(trial))];
        var bytes = own.Bytes + trials.Where(trial => !ReferenceEquals(trial, own)).Select(trial => trial.Bytes).DefaultIfEmpty().Max();
        var count = (double)(trips?.Trips.Length ?? 0);
        return new(
            RunSeconds + (spec.PolicyHash is null ? own.TrainingSeconds : 0) + trials.Sum(trial => EvaluationSeconds(trial, spec.EvaluationEpisodes)),
            ProcessSeconds + (own.UsesTorch ? TorchSeconds : 0) + (count * SecondsPerTrip) + trials.Append(own).Max(trial => trial.SharedSeconds),
            ProcessMegabytes + (own.UsesTorch ? TorchMegabytes : 0) + ((bytes + (count * Unsafe.SizeOf<Trip>())) / 1e6));
    }

    private static double EvaluationSeconds(Workload trial, int episodes) => trial.StartSeconds
        + (trial.EpisodeSeconds * (trial.IsDeterministic ? 1 : trial.EvaluationDays * Math.Ceiling((double)episodes / trial.EvaluationDays)));
}
