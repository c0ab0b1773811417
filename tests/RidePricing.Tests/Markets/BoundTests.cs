using System.Numerics;
using CsCheck;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Bounds;
using RidePricing.Markets.MixedFleet;
using RidePricing.Markets.MixedFleet.Bound;
using RidePricing.Markets.Surge;
using RidePricing.Markets.Surge.Bound;

namespace RidePricing.Tests.Markets;

public class BoundTests
{
    private static readonly TripSet Trips = Quick.TwoClusters(1500);
    private static readonly Episode First = Episode.Evaluation(0);

    [Fact]
    public void No_policy_passes_the_bound_on_profit() =>
        Gen.Select(Gen.Int[1, 60], Gen.Int[1, 600], Gen.Int[1, 4], Gen.Int[1, 4], OneOf("[0]", "[1.5]", "[1, 2, 3, 4, 5, 6]"), OneOf(25, 200), Gen.Bool)
            .Seeded().Sample((vehicles, requests, rows, wait, costs, speed, hasTrips) => AssertNonePasses("profit", hasTrips, $$"""
                market: surge
                scenario: { vehicles: {{vehicles}}, requests: {{requests}}, regions: [{{rows}}, 2], maxWaitSteps: { max: {{wait}} },
                  vehicleCosts: {{costs}}, speedKmh: {{speed}}, scaleToFares: {{(hasTrips ? "true" : "false")}}, window: { to: "13:20" } }
                policies:
                  - bound
                  - { algorithm: fixed, episodes: 1 }
                  - { algorithm: sde, episodes: 1 }
                  - { algorithm: greedy, episodes: 1 }
                  - { algorithm: myopic, episodes: 2 }
                  - { algorithm: ddpg, episodes: 1 }
                """), iter: 20, threads: 1);

    [Fact]
    public void No_policy_passes_the_bound_on_gmv() =>
        Gen.Select(Gen.Int[0, 40], Gen.Int[1, 40], Gen.Int[1, 600], Gen.Int[1, 25], OneOf(0, 0.2, 1), OneOf(4, 10), Gen.Bool)
            .Seeded().Sample((drivers, autonomous, requests, cells, patient, minutes, hasTrips) => AssertNonePasses("gmv", hasTrips, $$"""
                market: mixed-fleet
                scenario: { drivers: {{drivers}}, autonomous: {{autonomous}}, requests: {{requests}}, cells: {{cells + 4}}, cellEdgeKm: 1,
                  patientShare: {{patient}}, stepMinutes: {{minutes}}, window: { to: "17:00" } }
                policies:
                  - bound
                  - stay
                  - logit
                  - flow
                  - { algorithm: macf-1, episodes: 3, operatorHidden: [8], driverHidden: [8], batch: 32 }
                """), iter: 20, threads: 1);

    [Fact]
    public void The_bound_on_profit_is_at_least_the_best_of_all_prices_and_matchings_and_not_far_above()
    {
        double optima = 0, bounds = 0;
        Gen.Select(Gen.Int[1, 3], Gen.Int[2, 7], Gen.Int[1, 2], OneOf(0.0, 0.3), Gen.Int[1, 1000]).Seeded().Sample((vehicles, requests, rows, cost, seed) =>
        {
            var scenario = new SurgeScenario
            {
                Vehicles = vehicles,
                Requests = requests,
                Regions = [rows, 1],
                Window = new() { From = new(13, 0), To = new(13, 15) },
                StepSeconds = 300,
                SpeedKmh = 100,
                VehicleCosts = [cost, 2 * cost],
            };
            var city = new RidePricing.Markets.Surge.City(scenario, null);
            var episode = SurgeForesight.Of(scenario, city, new RunContext(seed, null), First);
            var (optimum, bound) = (new SurgeSearch(scenario, city, episode).Optimum(), Solve(new SurgeRelaxation(scenario, city, episode)));
            Assert.InRange(optimum, 0, bound);
            (optima, bounds) = (optima + optimum, bounds + bound);
        }, iter: 100, threads: 1);
        Assert.InRange(optima / bounds, 0.85, 1);
    }

    [Fact]
    public void The_bound_on_gmv_is_at_least_the_best_of_all_relocations_and_not_far_above()
    {
        double optima = 0, bounds = 0;
        var route = Gen.Select(Gen.Int[0, 2], Gen.Int[0, 2], Gen.Int[1, 30], Gen.Int[1, 2])
            .Select((from, to, fare, steps) => new MixedFleet.Route(from, to, fare, Count: 4, Minutes: 10 * steps, LastStep: 3));
        Gen.Select(route.Array[4], Gen.Int[1, 2], Gen.Int[2, 9], Gen.Int[1, 1000]).Seeded().Sample((routes, vehicles, requests, seed) =>
        {
            var scenario = new MixedFleetScenario
            {
                Drivers = 0,
                Autonomous = vehicles,
                Requests = requests,
                PatientShare = 0.5,
                Window = new() { From = new(16, 0), To = new(16, 40) },
            };
            var run = new RunContext(seed, MixedFleet.Towns.Of(routes));
            using var search = new FleetSearch(scenario, run);
            var optimum = search.Optimum();
            var bound = Solve(new FleetRelaxation(scenario, HexCity.Of(scenario, run.Trips), FleetForesight.Of(scenario, run, First)));
            Assert.InRange(optimum, 0, bound);
            (optima, bounds) = (optima + optimum, bounds + bound);
        }, iter: 100, threads: 1);
        Assert.InRange(optima / bounds, 0.85, 1);
    }

    [Fact]
    public void Where_the_best_gmv_is_known_a_long_search_finds_it()
    {
        // Trips end three cells from the riders. A vehicle that heads straight back serves in steps 0, 3, 7, 11, 15, 19 and 23.
        var scenario = new MixedFleetScenario { Drivers = 30, Autonomous = 0, Requests = 2400 };
        var run = new RunContext(1, MixedFleet.Towns.Of(new(0, 3, Fare: 10, Count: 2400), new(1, 2, Fare: 0, Count: 1, FirstStep: 23)));
        var relaxation = new FleetRelaxation(scenario, HexCity.Of(scenario, run.Trips), FleetForesight.Of(scenario, run, First));
        var bound = DualDescent.LowestBound(relaxation, iterations: 6000, new(1));
        Assert.InRange(bound / (30 * 7 * 10), 1, 1.01);
    }

    [Fact]
    public void In_a_long_episode_the_bound_on_profit_feels_a_short_fleet_and_has_settled()
    {
        var cells = Quick.Run("""
            market: surge
            scenario: { requests: 3000, regions: [2, 2] }
            policies: [bound, { name: longer, algorithm: bound, iterations: 1500 }]
            sweep: { scenario.vehicles: [30, 3000] }
            seeds: 1
            evaluationEpisodes: 1
            """);
        Assert.InRange(cells[0].Mean("profit") / cells[1].Mean("profit"), 0.2, 0.6);
        Assert.InRange(cells[0].Mean("profit") / cells[2].Mean("profit"), 0.99, 1.01);
    }

    [Fact]
    public void A_scenario_past_the_limit_is_refused() =>
        Assert.Contains("past its limit", Quick.Refusal("{ market: mixed-fleet, scenario: { requests: 5000000 }, policies: [bound] }"));

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    private static double Solve(Relaxation relaxation) => DualDescent.LowestBound(relaxation, new BoundSettings().Iterations, new(1));

    /// <summary>Each seed plays one episode, so no mean hides an episode that passes.</summary>
    private static void AssertNonePasses(string metric, bool hasTrips, string file)
    {
        var cells = Quick.Run($"{file}\nseeds: 2\nevaluationEpisodes: 1", hasTrips ? Trips : null);
        Assert.All(cells.Skip(1), policy => Assert.All(
            policy.Metrics[metric].Values.Zip(cells[0].Metrics[metric].Values),
            pair => Assert.True(pair.First <= pair.Second, $"{policy.Policy}: {pair.First} > {pair.Second}")));
    }

    /// <summary>Tries every price that a rider would just take, and every matching, with pickups as the market has them.</summary>
    private sealed class SurgeSearch(SurgeScenario scenario, RidePricing.Markets.Surge.City city, SurgeForesight episode)
    {
        private readonly (Vehicle Vehicle, int IdleAt)[] _fleet = [.. episode.Vehicles.Select(vehicle => (vehicle, 0))];
        private readonly Dictionary<(int Step, int Region), double> _prices = [];
        private readonly bool[] _isServed = new bool[episode.Riders.Count];

        public double Optimum() => BestPrices([.. episode.Riders.GroupBy(QuoteOf)]);

        private (int, int) QuoteOf(Rider rider) => (rider.Step, city.RegionOf(rider.Request.Pickup));

        private static double HighestPrice(Rider rider) => rider.HighestFare / rider.Request.DistanceKm;

        private double BestPrices(IGrouping<(int, int), Rider>[] quotes) => quotes is not [var quote, .. var rest] ? BestMatching(0, 0)
            : quote.Select(rider => Math.Clamp(HighestPrice(rider), city.MinPrice, city.MaxPrice)).Distinct().Max(price =>
            {
                _prices[quote.Key] = price;
                return BestPrices(rest);
            });

        private double BestMatching(int step, int index)
        {
            if (step == scenario.Steps || index == _fleet.Length)
            {
                return step == scenario.Steps ? 0 : BestMatching(step + 1, 0);
            }

            var (best, (vehicle, idleAt)) = (BestMatching(step, index + 1), _fleet[index]);
            foreach (var (place, rider) in episode.Riders.Index())
            {
                var (request, price) = (rider.Request, _prices[QuoteOf(rider)]);
                if (idleAt <= step && !_isServed[place] && rider.Step <= step && step <= rider.LastStep
                    && price <= HighestPrice(rider) && city.RegionOf(vehicle.Place) == city.RegionOf(request.Pickup))
                {
                    var km = request.DistanceKm + (double)Vector2.Sum(Vector2.Abs(vehicle.Place - request.Pickup));
                    (_isServed[place], _fleet[index]) = (true, (vehicle with { Place = request.Dropoff }, step + scenario.StepsToDrive(km)));
                    best = Math.Max(best, (price * request.DistanceKm) - (vehicle.CostPerKm * km) + BestMatching(step, index + 1));
                    (_isServed[place], _fleet[index]) = (false, (vehicle, idleAt));
                }
            }

            return best;
        }
    }

    /// <summary>Plays the simulator itself once for every sequence of moves, which it counts through like an odometer.</summary>
    private sealed class FleetSearch(MixedFleetScenario scenario, RunContext run) : FleetAgent(scenario, run)
    {
        private readonly List<(int Taken, int Possible)> _choices = [];
        private int _made;

        public double Optimum()
        {
            for (var best = 0.0; ;)
            {
                var recorder = new Recorder(wantsSeries: false);
                _made = 0;
                Evaluate(First, recorder);
                best = Math.Max(best, recorder.Metrics()["gmv"]);
                var last = _choices.FindLastIndex(choice => choice.Taken + 1 < choice.Possible);
                if (last < 0)
                {
                    return best;
                }

                _choices[last] = (_choices[last].Taken + 1, _choices[last].Possible);
                _choices.RemoveRange(last + 1, _choices.Count - last - 1);
            }
        }

        protected override void Steer(Episode episode, RidePricing.Core.RandomSource random, FleetBooks books)
        {
            for (var cell = 0; cell < City.Cells && State.Step < Scenario.Steps - 1; cell++)
            {
                int[] moves = [.. Enumerable.Range(0, HexCity.Moves).Where(move => City.Destinations(cell)[move] != HexCity.NoCell)];
                for (var vehicle = 0; vehicle < State.IdleOf(cell, State.Autonomous); vehicle++, _made++)
                {
                    if (_made == _choices.Count)
                    {
                        _choices.Add((0, moves.Length));
                    }

                    State.RelocationsOf(cell, State.Autonomous)[moves[_choices[_made].Taken]]++;
                }
            }
        }
    }
}
