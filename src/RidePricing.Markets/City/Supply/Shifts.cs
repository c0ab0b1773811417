using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Supply;

/// <summary>Makes an episode's fleet, and keeps each hour's number of vehicles on the road. Drivers leave only when idle.</summary>
internal sealed class Shifts
{
    /// <summary>The scale of the logit by which drivers choose where to start, in mean fares. They know less than once they are out.</summary>
    private const double StartNoise = 0.25;

    /// <summary>Bounds how much more than its pickups' share a zone draws, as a logarithm. Else all would start at an airport that a few could serve.</summary>
    private const double MostTilt = 1;

    private readonly ObservedCity _city;
    private readonly CityScenario _scenario;
    private readonly bool _isWeekend;
    private readonly Dice _dice;
    private readonly Crew[] _crews;
    private readonly Outlook[] _outlooks;

    /// <summary>Decides which way a fraction of a vehicle is rounded.</summary>
    private readonly double _rounding;

    public Shifts(ObservedCity city, CityScenario scenario, Drivers drivers, bool isWeekend, Dice dice)
    {
        (_city, _scenario, _outlooks, _isWeekend, _dice) = (city, scenario, drivers.Outlooks, isWeekend, dice);
        _rounding = scenario.Vehicles is null ? dice.Uniform(-1) : 0.5;
        var platforms = Enumerable.Range(0, scenario.Platforms.Count);
        _crews = [.. platforms.SelectMany(own => new Crew[] { new(own, false, drivers.HumansOf(own)), new(own, true, drivers.RobotaxisOf(own)) })];

        // Crews take their numbers in turn, or one would win every tie.
        var places = _crews.SelectMany((crew, index) =>
        {
            var size = Enumerable.Range(0, city.Clock.Steps).Max(step => Wanted(index, step * Clock.StepSeconds));
            return Enumerable.Range(0, size).Select(place => (Crew: crew, Turn: (place + 0.5) / size));
        });
        var vehicles = new List<Vehicle>();
        foreach (var (crew, _) in places.OrderBy(place => place.Turn))
        {
            crew.Vehicles.Add(vehicles.Count);
            crew.OffShift.Enqueue(vehicles.Count);
            vehicles.Add(new() { Platform = (byte)crew.Platform, IsRobotaxi = crew.IsRobotaxi });
        }

        Fleet = new([.. vehicles], scenario.Platforms.Count, city.Model.Graph.NodeCount);
    }

    public Fleet Fleet { get; }

    /// <summary>Today's vehicles in the step that begins at a second: those that the data shows occupied, over the share of time that they are.</summary>
    public static double TodaysFleet(ObservedCity city, CityScenario scenario, int second, bool isWeekend) =>
        Math.Max(1, scenario.DemandScale * city.OccupiedAt(second + (Clock.StepSeconds / 2), isWeekend) / scenario.Drivers.Utilisation);

    /// <summary>Ends and starts shifts at the beginning of a step, and enters the step's hours.</summary>
    public void Change(int second, PooledPlans? plans, CityBooks books)
    {
        var (slot, dice) = (_city.Clock.SlotAt(second), _dice.For(second));
        for (var index = 0; index < _crews.Length; index++)
        {
            var (crew, wanted) = (_crews[index], Wanted(index, second));
            var turnover = crew.IsRobotaxi || _scenario.Vehicles is not null ? 0 : Clock.StepSeconds / (Clock.SecondsPerHour * _scenario.Drivers.ShiftHours);
            var leaving = Math.Max(crew.OnShift - wanted, (int)((turnover * crew.OnShift) + dice.Uniform(~index)));
            foreach (var vehicle in leaving > 0 ? Leavers(crew, slot, leaving) : [])
            {
                plans?.Close(vehicle);
                Fleet.EndShift(vehicle);
                crew.OffShift.Enqueue(vehicle);
            }

            var odds = crew.OnShift < wanted ? StartOdds(crew, slot) : [];
            while (crew.OnShift < wanted)
            {
                var vehicle = crew.OffShift.Dequeue();
                Fleet.StartShift(vehicle, StartOf(vehicle, odds, dice.For(crew.OnShift).For(index)));
            }

            books.EnterShifts(second, crew.Platform, crew.IsRobotaxi, crew.OnShift);
        }
    }

    /// <summary>So many idle vehicles, or all, from the zones with the worst prospects.</summary>
    private List<int> Leavers(Crew crew, int slot, int count)
    {
        var (zones, idle) = (_city.Zones, crew.Vehicles.FindAll(vehicle => Fleet[vehicle].Duty == Duty.Idle));
        var leaving = new int[zones.Count];
        idle.ForEach(vehicle => leaving[zones.Of(Fleet[vehicle].Node)]++);
        foreach (var zone in Enumerable.Range(0, zones.Count).OrderBy(zone => _outlooks[crew.Platform].ValueOf(slot, zone)))
        {
            count -= leaving[zone] = Math.Min(count, leaving[zone]);
        }

        return idle.FindAll(vehicle => leaving[zones.Of(Fleet[vehicle].Node)]-- > 0);
    }

    /// <summary>The running sums of the zones' weights as places to start: their pickups, tilted by their prospects.</summary>
    private double[] StartOdds(Crew crew, int slot)
    {
        var pickups = _city.Zones.Pickups;
        double[] sums = [.. pickups.Select((_, zone) => _outlooks[crew.Platform].ValueOf(slot, zone) / (StartNoise * _city.MeanFare))];
        var (usual, sum) = (sums.Select((value, zone) => value * pickups[zone].Length).Sum() / pickups.Sum(nodes => nodes.Length), 0.0);
        for (var zone = 0; zone < sums.Length; zone++)
        {
            sums[zone] = sum += pickups[zone].Length * Math.Exp(Math.Min(sums[zone] - usual, MostTilt));
        }

        return sums;
    }

    private int StartOf(int vehicle, double[] odds, Dice dice)
    {
        if (_scenario.Vehicles?.Full is { } starts)
        {
            return _city.Model.NodeAt(new((float)starts[vehicle].Lat, (float)starts[vehicle].Lon));
        }

        var found = Array.BinarySearch(odds, dice.Uniform(0) * odds[^1]);
        return dice.Pick(1, _city.Zones.Pickups[found < 0 ? ~found : found]);
    }

    /// <summary>Rounds the running total of the crews, so that together they are within one vehicle of the whole.</summary>
    private int Wanted(int crew, int second)
    {
        var (whole, before) = (_scenario.FixedVehicles ?? TodaysFleet(_city, _scenario, second, _isWeekend), 0.0);
        for (var earlier = 0; earlier < crew; earlier++)
        {
            before += _crews[earlier].Multiple;
        }

        return (int)((whole * (before + _crews[crew].Multiple)) + _rounding) - (int)((whole * before) + _rounding);
    }

    /// <summary>One platform's drivers, or its robotaxis. The multiple is of today's whole fleet.</summary>
    private sealed record Crew(int Platform, bool IsRobotaxi, double Multiple)
    {
        public List<int> Vehicles { get; } = [];

        public Queue<int> OffShift { get; } = [];

        public int OnShift => Vehicles.Count - OffShift.Count;
    }
}
