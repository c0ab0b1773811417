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

    /// <summary>Decides which way a fraction of a vehicle is rounded.</summary>
    private readonly double _rounding;

    public Shifts(ObservedCity city, CityScenario scenario, Drivers drivers, bool isWeekend, Dice dice)
    {
        (_city, _scenario, _isWeekend, _dice) = (city, scenario, isWeekend, dice);
        _rounding = scenario.Vehicles is null ? dice.Uniform(-1) : 0.5;
        var platforms = Enumerable.Range(0, scenario.Platforms.Count);
        _crews = [.. platforms.SelectMany(own => new Crew[] { new(own, false, drivers.HumansOf(own)), new(own, true, drivers.RobotaxisOf(own)) })];
        var hours = Enumerable.Range(0, city.Clock.Steps).Select(step => city.Clock.HourAt(step * Clock.StepSeconds)).Distinct().ToList();

        // Crews take their numbers in turn, or one would win every tie.
        var places = _crews.SelectMany((crew, index) =>
        {
            var size = hours.Max(hour => Wanted(index, hour));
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

    /// <summary>Today's vehicles in an hour: those that the data shows occupied, over the share of time that they are.</summary>
    public static double TodaysFleet(ObservedCity city, CityScenario scenario, int hour, bool isWeekend) =>
        Math.Max(1, scenario.DemandScale * city.OccupiedAt(hour, isWeekend) / scenario.Drivers.Utilisation);

    /// <summary>Starts and ends shifts at the beginning of a step, and enters the step's hours.</summary>
    public void Change(int second, PooledPlans? plans, CityBooks books)
    {
        var (hour, dice) = (_city.Clock.HourAt(second), _dice.For(second));
        for (var index = 0; index < _crews.Length; index++)
        {
            var (crew, wanted) = (_crews[index], Wanted(index, hour));
            var first = crew.OnShift > wanted ? (int)(dice.Uniform(~index) * crew.Vehicles.Count) : 0;
            for (var place = 0; place < crew.Vehicles.Count && crew.OnShift != wanted; place++)
            {
                var vehicle = crew.Vehicles[(first + place) % crew.Vehicles.Count];
                if (crew.OnShift < wanted && Fleet[vehicle].Duty == Duty.Off)
                {
                    Fleet.StartShift(vehicle, StartOf(vehicle, hour, dice));
                    crew.OnShift++;
                }
                else if (crew.OnShift > wanted && Fleet[vehicle].Duty == Duty.Idle)
                {
                    plans?.Close(vehicle);
                    Fleet.EndShift(vehicle);
                    crew.OnShift--;
                }
            }

            books.EnterShifts(second, crew.Platform, crew.IsRobotaxi, crew.OnShift);
        }
    }

    private int StartOf(int vehicle, int hour, Dice dice) => _scenario.Vehicles?.Full is { } starts
        ? _city.Model.NodeAt(new((float)starts[vehicle].Lat, (float)starts[vehicle].Lon))
        : dice.Pick(vehicle, _city.PickupsAt(hour));

    /// <summary>Rounds the running total of the crews, so that together they are within one vehicle of the whole.</summary>
    private int Wanted(int crew, int hour)
    {
        var (whole, before) = (_scenario.FixedVehicles ?? TodaysFleet(_city, _scenario, hour, _isWeekend), 0.0);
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
