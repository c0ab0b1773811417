using System.Numerics;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.Surge;

/// <summary>A request as drawn, before any price.</summary>
internal readonly record struct Request(Vector2 Pickup, Vector2 Dropoff, float DistanceKm);

/// <summary>The area, its regions and its demand: a data set's, or else the synthetic city's.</summary>
internal sealed class City
{
    private static readonly Vector2 SyntheticSizeKm = new(8.6f, 10);

    private readonly SurgeScenario _scenario;
    private readonly Vector2 _sizeKm, _regionsPerKm;

    /// <summary>Per step, the trips that start in it.</summary>
    private readonly TripPool<LocalTrip[]>? _byStep;
    private readonly TripPool<LocalTrip>? _trips;

    public City(SurgeScenario scenario, TripSet? trips)
    {
        _scenario = scenario;
        (Rows, Columns) = (scenario.Regions[0], scenario.Regions[1]);
        _sizeKm = trips?.Area.SizeKm ?? SyntheticSizeKm;
        _regionsPerKm = new Vector2(Columns, Rows) / _sizeKm;
        if (trips is not null)
        {
            _trips = WindowTrips.Of(trips, scenario.Window);
            _byStep = trips.Derive((scenario.Window, scenario.StepSeconds), () => new TripPool<LocalTrip[]>(ByStep(_trips.Training), ByStep(_trips.Evaluation)));
        }

        MoneyScale = scenario.ScaleToFares && _trips is not null ? FarePerKm(_trips) / ((scenario.Prices.Min + scenario.Prices.Max) / 2) : 1;
        MeanCostPerKm = MoneyScale * scenario.VehicleCosts.Average();
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>What the scenario's prices, costs and willingness are multiplied by.</summary>
    public double MoneyScale { get; }

    public double MeanCostPerKm { get; }

    /// <summary>A rough pickup distance where vehicles are short: a quarter of a region's side, but no more than a kilometre.</summary>
    public double TypicalPickupKm => Math.Min(1, Vector2.Sum(Vector2.One / _regionsPerKm) / 8);

    public double MinPrice => _scenario.Prices.Min * MoneyScale;

    public double MaxPrice => _scenario.Prices.Max * MoneyScale;

    public static double FarePerKm(TripPool<LocalTrip> trips) => trips.Training.Sum(trip => (double)trip.Fare) / trips.Training.Sum(trip => (double)trip.DistanceKm);

    /// <summary>The price at a share of the way through the range.</summary>
    public double PriceAt(double share) => MinPrice + (share * (MaxPrice - MinPrice));

    public int RegionOf(Vector2 place) =>
        (Math.Clamp((int)(place.Y * _regionsPerKm.Y), 0, Rows - 1) * Columns) + Math.Clamp((int)(place.X * _regionsPerKm.X), 0, Columns - 1);

    /// <summary>Shares the episode's requests out over its steps.</summary>
    public void DrawCounts(Episode episode, RandomSource random, Span<int> perStep)
    {
        perStep.Clear();
        for (var request = 0; request < _scenario.Requests; request++)
        {
            perStep[_trips is null ? random.Next(perStep.Length) : _trips.Draw(episode, random).Second / _scenario.StepSeconds]++;
        }
    }

    public void DrawRequests(Episode episode, int step, RandomSource random, Span<Request> requests)
    {
        var pool = _byStep?.For(episode)[step];

        // Two hot spots circle the centre, a third of a turn over the window, and take the lead from each other.
        // More trips start in them than end there.
        var time = (step + 0.5f) / _scenario.Steps;
        var (sin, cos) = MathF.SinCos(0.6f + (time * MathF.Tau / 3));
        var (centre, arm) = (_sizeKm / 2, new Vector2(1.8f * cos, 2.1f * sin));
        foreach (ref var request in requests)
        {
            if (pool is not null)
            {
                var trip = pool[random.Next(pool.Length)];
                request = new(trip.Pickup, trip.Dropoff, trip.DistanceKm);
                continue;
            }

            var (pickup, dropoff) = (Place(hotShare: 0.25), Place(hotShare: 0.15));
            request = new(pickup, dropoff, Math.Max(0.3f, Vector2.Sum(Vector2.Abs(dropoff - pickup))));
        }

        Vector2 Place(double hotShare) => random.NextDouble() < hotShare ? Near(centre + (random.NextDouble() < time ? arm : -arm), 0.9f, random) : Near(centre, 1.8f, random);
    }

    /// <summary>The most that a request's rider would pay, and the last step in which the order can be matched.</summary>
    public (double HighestFare, int LastStep) DrawRider(in Request request, int step, RandomSource random)
    {
        var (willingness, wait) = (_scenario.Willingness, _scenario.MaxWaitSteps);
        var highestFare = MoneyScale * (willingness.Base + (willingness.PerKm * request.DistanceKm)) * random.Uniform(1, willingness.Spread);
        return (highestFare, step + wait.Min - 1 + random.Next(wait.Max - wait.Min + 1));
    }

    public Vehicle DrawVehicle(Episode episode, RandomSource random) =>
        new(DrawStart(episode, random), MoneyScale * _scenario.VehicleCosts[random.Next(_scenario.VehicleCosts.Count)]);

    /// <summary>With a data set a vehicle starts where some trip ended, since most of a real area is water or empty.</summary>
    public Vector2 DrawStart(Episode episode, RandomSource random) => _trips?.Draw(episode, random).Dropoff
        ?? _sizeKm * new Vector2((float)random.NextDouble(), (float)random.NextDouble());

    public MapFrames ToMap() => new([.. Enumerable.Range(0, _scenario.Steps).Select(step => _scenario.Window.ClockAt(step * _scenario.StepSeconds))])
    {
        Shape = PlaceShape.Square,
        PlaceSize = Vector2.One / _regionsPerKm,
        Places = [.. Enumerable.Range(0, Rows * Columns).Select(region => new Vector2((region % Columns) + 0.5f, (region / Columns) + 0.5f) / _regionsPerKm)],
    };

    private LocalTrip[][] ByStep(LocalTrip[] trips)
    {
        var groups = trips.ToLookup(trip => trip.Second / _scenario.StepSeconds);
        return [.. Enumerable.Range(0, _scenario.Steps).Select(step => groups[step].ToArray())];
    }

    private Vector2 Near(Vector2 centre, float spreadKm, RandomSource random)
    {
        while (true)
        {
            var place = centre + (spreadKm * new Vector2((float)random.Normal(), (float)random.Normal()));
            if (place.X >= 0 && place.Y >= 0 && place.X < _sizeKm.X && place.Y < _sizeKm.Y)
            {
                return place;
            }
        }
    }
}
