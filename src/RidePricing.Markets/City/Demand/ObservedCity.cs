using RidePricing.Cities;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.City.Demand;

/// <summary>A trip on the network. Its fare is at least the fitted base fare.</summary>
internal readonly record struct Journey(int Second, int From, int To, float Seconds, float Km, float Fare);

/// <summary>The trips of one day's window and warm-up, in order of time.</summary>
/// <param name="IsWeekend">Which travel times and fleet it has.</param>
/// <param name="Trips">Each stands for <paramref name="Weight"/> trips.</param>
/// <param name="Weight">2 for one half of a day.</param>
internal sealed record ObservedDay(bool IsWeekend, Journey[] Trips, double Weight)
{
    public double Rides { get; } = Weight * Trips.Count(trip => trip.Second >= Clock.Opening);

    public double Fares { get; } = Weight * Trips.Where(trip => trip.Second >= Clock.Opening).Sum(trip => (double)trip.Fare);
}

/// <summary>All that the market takes from the trips, before anything is assumed. Apart from the held-out days it rests on the training side.</summary>
internal sealed class ObservedCity
{
    private readonly Dictionary<bool, double[]> _occupied;

    private ObservedCity(TripSet trips, DayPlan plan, CityModel model, RideDurations durations)
    {
        (Model, Area, Clock, Plan) = (model, trips.Area, plan.Clock, plan);
        Training = [.. plan.Training.Select(day => Observe(trips, day, durations))];
        Evaluation = plan.IsInSample ? Training : [.. plan.Evaluation.Select(day => Observe(trips, day, durations))];
        Journey[] counted = [.. Training.SelectMany(day => day.Trips).Where(trip => trip.Second >= Clock.Opening)];
        var (fares, km) = (counted.Sum(trip => (double)trip.Fare), counted.Sum(trip => (double)trip.Km));
        (MeanFare, MeanKm) = (fares / counted.Length, Math.Max(km / counted.Length, 0.01));
        FarePerMs = fares / Math.Max(1, counted.Sum(trip => (double)trip.Seconds)) / Clock.MsPerSecond;
        int[] pickups = [.. counted.Select(trip => trip.From)];
        Zones = new(model.Graph, pickups, SpeedsAt((Clock.Opening + Clock.Closing) / 2, Training[0].IsWeekend));
        _occupied = plan.Training.GroupBy(day => day.IsWeekend).ToDictionary(days => days.Key, days => Occupied(trips, [.. days]));
    }

    public CityModel Model { get; }

    public GeoArea Area { get; }

    public Clock Clock { get; }

    public DayPlan Plan { get; }

    public ObservedDay[] Training { get; }

    public ObservedDay[] Evaluation { get; }

    public Zones Zones { get; }

    public double MeanFare { get; }

    public double MeanKm { get; }

    /// <summary>What a millisecond of riding costs.</summary>
    public double FarePerMs { get; }

    public static ObservedCity Of(TripSet trips, CityScenario scenario, IProgress<string>? stage, CancellationToken cancellation) => trips.Derive(
        (scenario.Window, scenario.Demand, scenario.Travel, scenario.Durations),
        () => new ObservedCity(trips, DayPlan.Of(trips, scenario), CityModel.Of(trips, scenario.Travel, stage, cancellation), scenario.Durations),
        cancellation);

    public Speeds SpeedsAt(int second, bool isWeekend) => new(Model.PaceAt(Clock.HourAt(second), isWeekend));

    /// <summary>The vehicles that have a rider: the hour's mean, tilted towards the hours around it as far as it stays between them.</summary>
    public double OccupiedAt(int second, bool isWeekend)
    {
        var (means, hour) = (_occupied.GetValueOrDefault(isWeekend) ?? _occupied[!isWeekend], Clock.HourAt(second));
        var (rise, nextRise) = (means[hour] - means[(hour + Clock.HoursPerDay - 1) % Clock.HoursPerDay], means[(hour + 1) % Clock.HoursPerDay] - means[hour]);
        var slope = rise * nextRise > 0 ? Math.MinMagnitude((rise + nextRise) / 2, 2 * Math.MinMagnitude(rise, nextRise)) : 0;
        return means[hour] + (slope * (Clock.TimeOfDay(second) - hour - 0.5));
    }

    private static double[] Occupied(TripSet trips, PlannedDay[] days)
    {
        var vehicles = new double[Clock.HoursPerDay];
        foreach (var day in days)
        {
            foreach (var index in day.Trips)
            {
                var trip = trips.Trips[index];
                var end = trip.SecondOfDay + (double)trip.DurationSeconds;
                for (var hour = trip.SecondOfDay / Clock.SecondsPerHour; hour * Clock.SecondsPerHour < end; hour++)
                {
                    var seconds = Math.Min(end, (hour + 1) * Clock.SecondsPerHour) - Math.Max(trip.SecondOfDay, hour * Clock.SecondsPerHour);
                    vehicles[hour % Clock.HoursPerDay] += day.Weight * seconds / Clock.SecondsPerHour / days.Length;
                }
            }
        }

        return vehicles;
    }

    private ObservedDay Observe(TripSet trips, PlannedDay day, RideDurations durations)
    {
        var journeys = new List<Journey>();
        foreach (var index in day.Trips)
        {
            var trip = trips.Trips[index];
            var second = Clock.Opening + Clock.Window.SecondsSinceOpening(trip.SecondOfDay);

            // In a window of almost a day, a late trip serves in the warm-up as well.
            foreach (var at in (ReadOnlySpan<int>)[second, second - Trip.SecondsPerDay])
            {
                if (at >= 0 && at < Clock.Closing)
                {
                    journeys.Add(OnNetwork(trip, at, day.IsWeekend, durations));
                }
            }
        }

        // A data set holds the trips of one second from south to north, which is no order to serve them in.
        return new(day.IsWeekend, [.. journeys.OrderBy(journey => (journey.Second, journey.Seconds))], day.Weight);
    }

    private Journey OnNetwork(Trip trip, int second, bool isWeekend, RideDurations durations)
    {
        var (from, to) = (Model.NodeAt(trip.Pickup), Model.NodeAt(trip.Dropoff));
        var unknown = durations == RideDurations.Network ? Estimated.Duration | Estimated.Distance : trip.Estimated;
        var seconds = unknown.HasFlag(Estimated.Duration) ? SpeedsAt(second, isWeekend).Ms(from, to) / (float)Clock.MsPerSecond : trip.DurationSeconds;
        var km = unknown.HasFlag(Estimated.Distance) ? (float)SpeedsAt(second, isWeekend).Km(from, to) : trip.DistanceKm;
        return new(second, from, to, seconds, km, (float)Math.Max(trip.Fare, Model.Tariff.Base));
    }
}
