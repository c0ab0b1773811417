using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Surge.Bound;

/// <summary>A request with all that its rider keeps private.</summary>
internal readonly record struct Rider(Request Request, int Step, double HighestFare, int LastStep);

/// <summary>The vehicles and riders that every policy meets in an episode.</summary>
internal sealed record SurgeForesight(IReadOnlyList<Vehicle> Vehicles, IReadOnlyList<Rider> Riders)
{
    /// <summary>Draws in the order of <see cref="SurgeSimulator.Play"/>.</summary>
    public static SurgeForesight Of(SurgeScenario scenario, City city, RunContext run, Episode episode)
    {
        var (demand, supply) = (run.Random("demand", episode), run.Random("supply", episode));
        var (counts, riders) = (new int[scenario.Steps], new List<Rider>(scenario.Requests));
        city.DrawCounts(episode, demand, counts);
        for (var step = 0; step < counts.Length; step++)
        {
            var requests = new Request[counts[step]];
            city.DrawRequests(episode, step, demand, requests);
            foreach (var request in requests)
            {
                var (highestFare, lastStep) = city.DrawRider(request, step, demand);
                riders.Add(new(request, step, highestFare, lastStep));
            }
        }

        return new([.. Enumerable.Range(0, scenario.Vehicles).Select(_ => city.DrawVehicle(episode, supply))], riders);
    }
}
