using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Supply;

/// <summary>Makes an episode's fleet, and keeps each hour's number of vehicles on the road. They start where riders are, and leave only when idle.</summary>
internal sealed class Shifts
{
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
            vehicles.Add(new() { Platform = (byte)crew.Platform, IsRobotaxi = crew.IsRobotaxi });
        }

        Fleet = new([.. vehicles], scenario.Platforms.Count, city.Model.Graph.NodeCount);
    }

    public Fleet Fleet { get; }

    /// <summary>Today's vehicles in the step that begins at a second: those that the data shows occupied, over the share of time that they are.</summary>
    public static double TodaysFleet(ObservedCity city, CityScenario scenario, int second, bool isWeekend) =>
        Math.Max(1, scenario.DemandScale * city.OccupiedAt(second + (Clock.StepSeconds / 2), isWeekend) / scenario.Drivers.Utilisation);

    /// <summary>Starts and ends shifts at the beginning of a step, and enters the step's hours.</summary>
    public void Change(int second, PooledPlans? plans, CityBooks books)
    {
        var (hour, dice) = (_city.Clock.HourAt(second), _dice.For(second));
        for (var index = 0; index < _crews.Length; index++)
        {
            var (crew, wanted) = (_crews[index], Wanted(index, second));
            foreach (var vehicle in crew.OnShift < wanted ? Those(crew, Duty.Off).Take(wanted - crew.OnShift) : [])
            {
                Fleet.StartShift(vehicle, StartOf(vehicle, hour, dice));
                crew.OnShift++;
            }

            foreach (var vehicle in crew.OnShift > wanted ? Leavers(crew, second, dice).Take(crew.OnShift - wanted) : [])
            {
                plans?.Close(vehicle);
                Fleet.EndShift(vehicle);
                crew.OnShift--;
            }

            books.EnterShifts(second, crew.Platform, crew.IsRobotaxi, crew.OnShift);
        }
    }

    private IEnumerable<int> Those(Crew crew, Duty duty) => crew.Vehicles.Where(vehicle => Fleet[vehicle].Duty == duty);

    /// <summary>The idle vehicles, those with the worst prospects first.</summary>
    private IEnumerable<int> Leavers(Crew crew, int second, Dice dice)
    {
        var (outlook, slot) = (_outlooks[crew.Platform], _city.Clock.SlotAt(second));
        return Those(crew, Duty.Idle).OrderBy(vehicle => (outlook.ValueOf(slot, _city.Zones.Of(Fleet[vehicle].Node)), dice.Uniform(vehicle)));
    }

    private int StartOf(int vehicle, int hour, Dice dice) => _scenario.Vehicles?.Full is { } starts
        ? _city.Model.NodeAt(new((float)starts[vehicle].Lat, (float)starts[vehicle].Lon))
        : dice.Pick(vehicle, _city.PickupsAt(hour));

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

        public int OnShift { get; set; }
    }
}
