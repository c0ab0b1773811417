using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Markets.Pooling;

namespace RidePricing.Benchmarks;

/// <summary>The four figures are for a city of 20 shuttles and 500 requests, since the paper's case is tiny.</summary>
internal sealed class PoolingBenchmark() : MarketSubject("pooling", "value-network", "lookahead")
{
    private const int Vehicles = 20, RequestsPerVehicle = 25;

    protected override string Scenario => City(Vehicles);

    protected override (string Small, string TenTimes, string Of) Growth => (Scenario, City(10 * Vehicles), "the requests and vehicles");

    protected override Targets Targets => new(Growth: 25);

    protected override IEnumerable<Figure> MeasureMore()
    {
        yield return Figure.AtMost("an online offer by `lookahead`, 20 vehicles", 1000 * EpisodeSeconds(Scenario, "lookahead") / (Vehicles * RequestsPerVehicle), 10, "ms");
        yield return Figure.AtMost("the paper's case, solved exactly", 1000 * EpisodeSeconds("", "exact-dp"), 1000, "ms");
        var (perSecond, stops) = Insertion();
        yield return Figure.AtLeast($"insertion alone, 100 four-seat vehicles with {stops:0.#} stops ahead of each", perSecond, 14_000, "requests/s");
    }

    private static string City(int vehicles) =>
        $"information: online, vehicles: {vehicles}, requests: {vehicles * RequestsPerVehicle}, initialRequests: {vehicles}, intervalMinutes: {2.4 / vehicles}, areaMiles: 2.5, targetWait: 8";

    /// <summary>A busy fleet in its steady state, driving included, with no limit on the position shift to shorten the search.</summary>
    private static (double PerSecond, double Stops) Insertion()
    {
        const double MilesBetweenRequests = 0.0033;
        var (dispatcher, source, random) = (new Dispatcher(new(new() { Capacity = 4, MaxPositionShift = 100 })), new RequestSource(1, null), new RandomSource(1, "benchmark"));
        Shuttle[] fleet = [.. source.Draw(Episode.Training(0), random, 100).Select(trip => new Shuttle(trip.Origin))];
        var spent = default(RiderMiles);
        var seconds = CpuSecondsEach(() =>
        {
            foreach (ref var shuttle in fleet.AsSpan())
            {
                shuttle = shuttle.Drive(MilesBetweenRequests, ref spent);
            }

            var request = source.Draw(Episode.Training(0), random);
            var insertion = dispatcher.Cheapest(fleet, request);
            fleet[insertion.Vehicle] = Dispatcher.Insert(fleet[insertion.Vehicle], request, insertion);
        });
        return (1 / seconds, fleet.Average(shuttle => shuttle.Route.Length));
    }
}
