using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Surge;

internal sealed record SurgeScenario : IChecked
{
    private const int MaxSlots = 500_000;

    [Spoken("Vehicles", "{0} vehicles", One = "one vehicle")]
    [Setting("The fleet. Vehicles start at random places, and move only to serve an order", 1, 50_000)]
    public int Vehicles { get; init; } = 1000;

    [Spoken("Requests", "{0} requests")]
    [Setting("The requests in an episode", 1, 2_000_000, ChangesDemand = true)]
    public int Requests { get; init; } = 31_283;

    [Setting("The rows and columns of regions over the area", 1, 20, MinItems = 2, MaxItems = 2, ChangesDemand = true)]
    public IReadOnlyList<int> Regions { get; init; } = [4, 4];

    [Spoken("Time of day")]
    [Setting("The time of day that an episode covers", ChangesDemand = true)]
    public TimeWindow Window { get; init; } = new() { From = new(13, 0), To = new(17, 0) };

    [Setting("The prices that the platform may ask", 0.01, 10_000, Unit = "per km")]
    public NumberRange Prices { get; init; } = new() { Min = 4, Max = 7 };

    [Setting("With a trip data set, multiply prices, costs and willingness by one factor, so that the middle price is the data's own mean fare per km")]
    public bool ScaleToFares { get; init; }

    [Setting("Δt, the time between prices and matchings", 5, 3600, Unit = "seconds", Advanced = true, ChangesDemand = true)]
    public int StepSeconds { get; init; } = 60;

    [Setting("The running costs, of which each vehicle draws one", 0, 10_000, Unit = "per km", Advanced = true)]
    public IReadOnlyList<double> VehicleCosts { get; init; } = [1.4, 1.5, 1.6, 1.7];

    [Spoken("Willingness to pay")]
    [Setting("A rider's highest fare is uniform between w = base + perKm · distance and spread · w", Advanced = true, ChangesDemand = true)]
    public Willingness Willingness { get; init; } = new();

    [Setting("The matching rounds that an order takes part in, uniform per order", Advanced = true, ChangesDemand = true)]
    public WaitRange MaxWaitSteps { get; init; } = new();

    [Setting("The speed of pickups and trips", 1, 200, Unit = "km/h", Advanced = true)]
    public double SpeedKmh { get; init; } = 25;

    public int RegionCount => Regions[0] * Regions[1];

    public int Steps => (Window.LengthSeconds + StepSeconds - 1) / StepSeconds;

    public int StepsToDrive(double km) => (int)Math.Clamp(Math.Ceiling(km / SpeedKmh * 3600 / StepSeconds), 1, Steps);

    public IEnumerable<Problem> Check()
    {
        if (Steps * RegionCount > MaxSlots)
        {
            yield return new("stepSeconds", $"makes {Steps:N0} steps in each of {RegionCount} regions, past the limit of {MaxSlots:N0} in all.");
        }

        // A step's matching holds a weight for every pair of an order and a vehicle.
        if ((double)Requests / Steps * MaxWaitSteps.Max * Vehicles / RegionCount > 2e7)
        {
            yield return new("requests", "puts too many orders and vehicles in one region's matching. Take shorter steps or more regions.");
        }
    }
}

internal sealed record Willingness
{
    [Setting("What any trip is worth at least", 0, 100_000)]
    public double Base { get; init; } = 10;

    [Setting("What each km adds", 0, 10_000, Unit = "per km")]
    public double PerKm { get; init; } = 2;

    [Setting("The highest multiple", 1, 100)]
    public double Spread { get; init; } = 1.5;
}

internal sealed record WaitRange : IChecked
{
    [Setting("The fewest rounds", 1, 60)]
    public int Min { get; init; } = 1;

    [Setting("The most rounds", 1, 60)]
    public int Max { get; init; } = 2;

    public IEnumerable<Problem> Check() => new NumberRange { Min = Min, Max = Max }.Check();
}
