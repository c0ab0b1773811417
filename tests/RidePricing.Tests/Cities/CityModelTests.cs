using System.Numerics;
using RidePricing.Cities;
using RidePricing.Cities.Fitting;
using RidePricing.Cities.Town;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Tests.Cities;

public sealed class CityModelTests
{
    private static readonly TownPlan SmallPlan = new() { Nodes = 200, Days = 2, TripsPerDay = 3000 };
    private static readonly TripSet Small = GeneratedTown.Generate(SmallPlan);

    internal static CityModel Fit(TripSet trips) => CityModel.Of(trips, TravelTimes.Fitted, null, default);

    private static TripSet Change(TripSet trips, Func<Trip, int, Trip> change) =>
        new TripSet(trips.Trips.ToArray().Select(change).OrderBy(trip => trip.StartSeconds).ToArray(), trips.Area).WithRoads(trips.Roads);

    private static Prediction[] Predictions(CityModel model) => [.. Small.Trips.ToArray().Select(model.Predict)];

    [Fact]
    public void The_fit_finds_the_slow_bridges_that_the_road_file_does_not_know()
    {
        var (streets, roads) = (new TownStreets(new()), GeneratedTown.Trips.Roads!);
        var (pace, truth) = (Fit(GeneratedTown.Trips).PaceAt(12, isWeekend: false), streets.TrueSeconds());
        double Seconds(int edge) => pace.Factor * pace.Table.SecondsPerTick * pace.Table.TicksOf(edge);

        var slowest = Enumerable.Range(0, roads.Edges.Length).OrderByDescending(edge => Seconds(edge) / roads.Edges[edge].Seconds).Take(4);
        Assert.Equal(streets.Bridges, slowest.Order());
        Assert.All(streets.Bridges, bridge => Assert.InRange(Seconds(bridge) / truth[bridge], 0.7, 1.2));
    }

    [Fact]
    public void Without_roads_the_river_shows_as_a_slow_band()
    {
        var (streets, town) = (new TownStreets(new()), GeneratedTown.Trips);
        var model = Fit(town.WithRoads(null));
        var river = streets.Places[town.Roads!.Edges[streets.Bridges[0]].From].X + (streets.BlockKm / 2);
        int Node(float east) => model.NodeAt(town.Area.FromKm(streets.Centre with { X = east }));
        double SecondsPerKm(float east)
        {
            var (from, to) = (Node(east - 0.4f), Node(east + 0.4f));
            return model.PaceAt(12, isWeekend: false).Seconds(from, to) / Vector2.Distance(model.Graph.Places[from], model.Graph.Places[to]);
        }

        Assert.All([-3, -2, -1.2f, 1.2f, 2], aside => Assert.InRange(SecondsPerKm(river + aside) / SecondsPerKm(river), 0, 2 / 3.0));
    }

    [Fact]
    public void On_the_town_the_error_is_little_more_than_the_noise_and_the_totals_hold()
    {
        // Durations carry log-normal noise of 0.15, whose median size is 0.6745 times that.
        var model = Fit(GeneratedTown.Trips);
        var (duration, distance) = (model.Score.Duration!, model.Score.Distance!);
        Assert.InRange(duration.MedianError, 0.098, 0.108);
        Assert.InRange(duration.Bias, -0.005, 0.005);
        Assert.InRange(distance.MedianError, 0, 0.02);
        Assert.True(duration.StraightLine.MedianError > 1.5 * duration.MedianError);
        Assert.InRange(model.PaceAt(8, isWeekend: false).ConstantSeconds, 20, 40);
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void What_held_out_trips_record_changes_the_score_and_no_prediction()
    {
        var (usual, other) = (Fit(Small), Fit(Change(Small, (trip, index) =>
            Small.IsForEvaluation(index) ? trip with { DurationSeconds = 2 * trip.DurationSeconds, DistanceKm = 1, Fare = 1 } : trip)));
        Assert.Equal(Predictions(usual), Predictions(other));
        Assert.Equal((1 + usual.Score.Duration!.Bias) / 2, 1 + other.Score.Duration!.Bias, 9);
    }

    [Fact]
    public void Estimated_values_are_no_evidence()
    {
        const Estimated All = Estimated.Duration | Estimated.Distance | Estimated.Fare;
        CityModel With(float value) =>
            Fit(Change(Small, (trip, index) => index % 3 == 0 ? trip
                : trip with { DurationSeconds = value, DistanceKm = value, Fare = value, Estimated = All }));
        var (low, high) = (With(1), With(250));
        Assert.Equal(Predictions(low), Predictions(high));
        Assert.Equal(low.Score, high.Score);
        Assert.Equal(["thin-data", "fares-estimated"], low.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void With_no_recorded_duration_the_road_files_times_stand_and_nothing_is_scored()
    {
        var model = Fit(Change(Small, (trip, _) => trip with { Estimated = Estimated.Duration }));
        var (pace, given) = (model.PaceAt(8, isWeekend: false), CityModel.Of(Small, TravelTimes.Given, null, default).PaceAt(8, isWeekend: false));
        Assert.Equal(given.Seconds(0, 150), pace.Factor * pace.Table.Seconds(0, 150));
        Assert.Null(model.Score.Duration);
        Assert.Contains("assumed", Assert.Single(model.Warnings).Text);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Thirty_trips_are_enough_to_beat_the_straight_line_on_streets(int seed)
    {
        var few = GeneratedTown.Generate(SmallPlan with { Seed = seed, TripsPerDay = 30 });
        var (model, many) = (Fit(few), GeneratedTown.Generate(SmallPlan with { Seed = seed }));
        var line = new StraightLine(Sample.Side(few, isForEvaluation: false, int.MaxValue), model.Tariff);
        var duration = ModelScore.Of(many.Trips.ToArray(), model.Predict, line.Predict).Duration!;
        Assert.InRange(duration.MedianError, 0.1, duration.StraightLine.MedianError);
        Assert.Contains(model.Warnings, warning => warning.Code == "thin-data");
    }

    [Fact]
    public void Weekends_have_their_own_times_only_where_the_trips_show_both()
    {
        // Moves the third and fourth day to the weekend, and halves their durations.
        var town = GeneratedTown.Generate(SmallPlan with { Days = 4 });
        var monday = town.Trips[0].Day;
        var model = Fit(Change(town, (trip, _) => trip.Day < monday + 2 ? trip
            : trip with { StartSeconds = trip.StartSeconds + (3 * Trip.SecondsPerDay), DurationSeconds = trip.DurationSeconds / 2 }));
        Assert.InRange(model.PaceAt(17, isWeekend: true).Seconds(30, 150) / model.PaceAt(17, isWeekend: false).Seconds(30, 150), 0.4, 0.6);
        Assert.Same(Fit(Small).PaceAt(17, isWeekend: false).Table, Fit(Small).PaceAt(17, isWeekend: true).Table);
    }

    [Theory]
    [InlineData(10_000_000, 7)]
    [InlineData(200_000_000, 4)]
    [InlineData(400_000_000, 2)]
    [InlineData(1_500_000_000, 1)]
    public void Large_tables_are_fewer(long tableBytes, int tables)
    {
        var periods = Periods.For(Small.Trips.ToArray(), tableBytes);
        Assert.Equal(Enumerable.Range(0, tables), Enumerable.Range(0, Periods.Slots).Select(periods.PeriodOf).Distinct().Order());
    }

    [Fact]
    public void Given_times_are_the_road_files_own()
    {
        var model = CityModel.Of(Small, TravelTimes.Given, null, default);
        var (pace, road) = (model.PaceAt(18, isWeekend: false), Small.Roads!.Edges[0]);
        Assert.Equal(Small.Roads.Nodes.Length, model.Graph.NodeCount);
        Assert.Equal(road.Seconds, pace.Seconds(road.From, road.To), 0.13);
        Assert.Equal(road.Km, pace.Km(road.From, road.To));
        Assert.Contains("road file", Assert.Throws<InputException>(() => CityModel.Of(Small.WithRoads(null), TravelTimes.Given, null, default)).Message);
    }

    [Fact]
    public void A_place_snaps_to_the_nearest_node_that_is_not_on_a_motorway()
    {
        var (model, random) = (Fit(Small), new RandomSource(1, "places"));
        int[] stops = [.. Small.Roads!.Edges.Where(edge => edge.Class != RoadClass.Motorway).Select(edge => edge.From).Distinct()];
        Assert.NotEqual(model.Graph.NodeCount, stops.Length);
        for (var tried = 0; tried < 2000; tried++)
        {
            var place = Small.Area.FromKm(new((float)random.Uniform(-2, 10), (float)random.Uniform(-2, 7)));
            Assert.Equal(stops.MinBy(node => Vector2.DistanceSquared(model.Graph.Places[node], Small.Area.ToKm(place))), model.NodeAt(place));
        }
    }

    [Fact]
    public void A_cancelled_fit_is_not_kept()
    {
        var trips = GeneratedTown.Generate(SmallPlan with { Seed = 9 });
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => CityModel.Of(trips, TravelTimes.Fitted, new Steps(_ => stop.Cancel()), stop.Token));

        List<string> steps = [];
        Assert.NotNull(CityModel.Of(trips, TravelTimes.Fitted, new Steps(steps.Add), default).Score.Duration);
        Assert.Equal(CityModel.Steps, steps.Count);
    }

    [Fact]
    public void Callers_share_one_result_until_others_push_it_out()
    {
        var (recent, made) = (new RecentResults<int, object>(capacity: 2), 0);
        object Get(int key) => recent.Get(key, () => { Thread.Sleep(20); return Interlocked.Increment(ref made); }, default);
        Parallel.For(0, 8, _ => Get(1));
        Assert.Equal([2, 1, 3, 1, 4], ((int[])[2, 1, 3, 1, 2]).Select(key => (int)Get(key)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    [InlineData(0.001)]
    public void The_tariff_is_found_in_any_currency_despite_wrong_fares(double rate)
    {
        double Fare(Trip trip, int index) => (index % 20) switch { 0 => 0.01, 1 => 200, _ => trip.Fare };
        var tariff = Tariff.Fit([.. Small.Trips.ToArray().Select((trip, index) => trip with { Fare = (float)(rate * Fare(trip, index)) })]);
        Assert.Equal(TownTrips.Tariff.Base, tariff.Base / rate, 0.08);
        Assert.Equal(TownTrips.Tariff.PerKm, tariff.PerKm / rate, 0.03);
        Assert.Equal(TownTrips.Tariff.PerMinute, tariff.PerMinute / rate, 0.01);
    }

    [Fact]
    public void A_tariff_has_a_base_and_nothing_negative()
    {
        static float Fare(Trip trip) => Math.Max(0.5f, (4 * trip.DistanceKm) - (trip.DurationSeconds / 600) - 2);
        var tariff = Tariff.Fit([.. Small.Trips.ToArray().Select(trip => trip with { Fare = Fare(trip) })]);
        Assert.True(tariff is { Base: > 0, PerKm: > 0, PerMinute: >= 0 }, tariff.ToString());
    }

    private sealed class Steps(Action<string> onStep) : IProgress<string>
    {
        public void Report(string value) => onStep(value);
    }
}
