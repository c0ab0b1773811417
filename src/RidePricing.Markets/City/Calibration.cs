using RidePricing.Core;
using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Supply;

namespace RidePricing.Markets.City;

/// <summary>Plays today's market on the training days, and scales the requests of each zone and hour until it serves what was observed.</summary>
internal sealed class Calibration(ObservedCity city, CityScenario scenario)
{
    public const int Rounds = 16;

    /// <summary>Drivers learn alone at first. Quick rounds forget fast, the next are averaged, and the last only set each hour's level.</summary>
    private const int FirstScaledRound = 2, QuickRounds = 6, ZoneRounds = 10;
    private const double QuickWeight = 0.4;

    /// <summary>A zone's own rate of rides counts beside the wider one as its requests do beside these.</summary>
    private const double PriorRequests = 5;

    /// <summary>Where hardly a vehicle comes, no number of requests would give the observed rides.</summary>
    private const double MostScale = 4;

    private readonly double _conversion = scenario.RidersAlwaysAccept ? 1 : scenario.Riders.Conversion;
    private readonly Seen[,] _seen = new Seen[city.Clock.Slots, city.Zones.Count];

    public Today Run(IProgress<string>? stage, CancellationToken cancellation)
    {
        var (drivers, perRound) = (scenario.Drivers, Today.EpisodesPerRound(city, scenario));
        var pay = city.FarePerMs * Clock.MsPerHour * drivers.Utilisation * (1 - drivers.Commission - drivers.RunningCost);
        var today = new Today(city, Table((_, _) => 1 / _conversion), 3 * Clock.MsPerMinute, drivers.Utilisation, pay, new(city.Clock.Slots, city.Zones));
        for (var round = 0; round < Rounds; round++)
        {
            stage?.Report($"Calibrating today's market, round {round + 1} of {Rounds}");
            var state = new Drivers(scenario, today.Outlook);
            var episodes = Enumerable.Range(round * perRound, perRound)
                .Select(index => (Day: city.Training[index % city.Training.Length], Dice: new Dice(new RandomSource(0, "calibration", index))))
                .Select(episode => new CitySimulator(today, scenario, state, episode.Day, episode.Dice).Play(cancellation))
                .ToList();
            var weight = round == 0 ? 1 : round < QuickRounds ? QuickWeight : 1.0 / (round - QuickRounds + 4);
            var seen = SeenIn(episodes, today);
            foreach (var (slot, zone) in Cells())
            {
                _seen[slot, zone] = (_seen[slot, zone] * (1 - weight)) + (seen[slot, zone] * weight);
            }

            if (scenario.Demand == DemandSource.Sampled && round >= FirstScaledRound)
            {
                today = today with { RequestsPerTrip = round < ZoneRounds ? ScalesByZone() : Level(today.RequestsPerTrip, seen) };
            }

            today = Learn(today, episodes, weight);
        }

        var all = _seen.Cast<Seen>().ToList();
        var usual = all.Sum(seen => ShortageOf(seen) * seen.Trips) / all.Sum(seen => seen.Trips);
        var steps = Enumerable.Range(0, city.Clock.Steps).Skip(Clock.OpeningStep - (60 * scenario.WarmUpMinutes / Clock.StepSeconds))
            .CountBy(step => city.Clock.SlotAt(step * Clock.StepSeconds)).ToDictionary();
        return today with
        {
            RideRate = all.Aggregate((sum, seen) => sum + seen).Rate(_conversion),
            UsualRequests = Table((slot, zone) => _seen[slot, zone].Requests / steps.GetValueOrDefault(slot, 1)),
            Shortage = Table((slot, zone) => usual > 0 ? ShortageOf(_seen[slot, zone]) / usual : 1),
        };
    }

    private static double ShortageOf(Seen seen) => seen.Requests > 0 ? seen.Requests / (seen.Requests + seen.Idle) : 0;

    /// <summary>A round with no rides leaves a figure as it was.</summary>
    private static double Blend(double old, double seen, double weight) => double.IsFinite(seen) ? old + (weight * (seen - old)) : old;

    private Seen[,] SeenIn(List<CityBooks> episodes, Today today)
    {
        var seen = new Seen[city.Clock.Slots, city.Zones.Count];
        for (var step = 0; step < city.Clock.Steps; step++)
        {
            var slot = city.Clock.SlotAt(step * Clock.StepSeconds);
            for (var zone = 0; zone < city.Zones.Count; zone++)
            {
                var tally = episodes.Aggregate(default(Tally), (sum, books) => sum + books.Tallies[step, zone]);
                var trips = tally.Requests / today.RequestsPerTrip[slot, zone];
                seen[slot, zone] += new Seen(trips, tally.Requests, tally.ExpectedRides, tally.Idle) * (1.0 / episodes.Count);
            }
        }

        return seen;
    }

    private Today Learn(Today today, List<CityBooks> episodes, double weight)
    {
        var total = episodes.Aggregate(default(Tally), (sum, books) => sum + books.Total());
        var pay = Blend(today.HourlyPay, Account.HourlyPay(episodes.Select(books => books.Accounts[0])), weight);
        today.Outlook.Learn([.. episodes.Select(books => books.Experiences[0])], 1, weight, new(city, scenario, pay));
        return today with
        {
            WaitMs = Blend(today.WaitMs, total.WaitMs / total.Rides, weight),
            BusyShare = Blend(today.BusyShare, episodes.Average(books => books.BusyShare), weight),
            HourlyPay = pay,
        };
    }

    /// <summary>One over each zone's rate of rides.</summary>
    private double[,] ScalesByZone()
    {
        Seen AllHours(int zone) => Enumerable.Range(0, city.Clock.Slots).Aggregate(default(Seen), (sum, slot) => sum + _seen[slot, zone]);
        double[] zoneRates = [.. Enumerable.Range(0, city.Zones.Count).Select(zone => AllHours(zone).Rate(_conversion))];
        return Level(Table((slot, zone) => 1 / _seen[slot, zone].Rate(zoneRates[zone])), _seen);
    }

    /// <summary>Multiplies each hour's scales by one factor, so that at the rates seen its rides add up to its trips.</summary>
    private double[,] Level(double[,] scales, Seen[,] seen)
    {
        const int Refinements = 20;
        var factors = new double[city.Clock.Slots];
        for (var slot = 0; slot < factors.Length; slot++)
        {
            var cells = Enumerable.Range(0, city.Zones.Count)
                .Select(zone => (Seen: seen[slot, zone], Scale: scales[slot, zone]))
                .Where(cell => cell.Seen.Requests > 0)
                .ToList();
            factors[slot] = 1;
            for (var refinement = 0; refinement < Refinements; refinement++)
            {
                var rides = cells.Sum(cell => cell.Seen.Trips * Capped(factors[slot] * cell.Scale) * cell.Seen.ExpectedRides / cell.Seen.Requests);
                factors[slot] *= rides > 0 ? cells.Sum(cell => cell.Seen.Trips) / rides : 1;
            }
        }

        return Table((slot, zone) => Capped(scales[slot, zone] * factors[slot]));
    }

    private double Capped(double scale) => Math.Min(scale, MostScale / _conversion);

    private IEnumerable<(int Slot, int Zone)> Cells() =>
        Enumerable.Range(0, city.Clock.Slots).SelectMany(slot => Enumerable.Range(0, city.Zones.Count).Select(zone => (slot, zone)));

    private double[,] Table(Func<int, int, double> value)
    {
        var table = new double[city.Clock.Slots, city.Zones.Count];
        foreach (var (slot, zone) in Cells())
        {
            table[slot, zone] = value(slot, zone);
        }

        return table;
    }

    /// <summary>One zone and hour in a mean episode. Rides are the sum of the riders' chances, which varies less than their choices.</summary>
    private readonly record struct Seen(double Trips, double Requests, double ExpectedRides, double Idle)
    {
        public static Seen operator +(Seen one, Seen other) =>
            new(one.Trips + other.Trips, one.Requests + other.Requests, one.ExpectedRides + other.ExpectedRides, one.Idle + other.Idle);

        public static Seen operator *(Seen seen, double factor) =>
            new(seen.Trips * factor, seen.Requests * factor, seen.ExpectedRides * factor, seen.Idle * factor);

        public double Rate(double prior) => (ExpectedRides + (PriorRequests * prior)) / (Requests + PriorRequests);
    }
}
