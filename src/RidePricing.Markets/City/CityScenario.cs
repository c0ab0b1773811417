using System.ComponentModel;
using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.City;

internal enum DemandSource
{
    [Description("held-out days")]
    Sampled,

    [Description("a replay of the trips")]
    Replay,
}

internal enum RideDurations
{
    [Description("recorded ride times")]
    Recorded,

    [Description("modelled ride times")]
    Network,
}

internal enum DispatchRule
{
    [Description("immediate dispatch")]
    Immediate,

    [Description("dispatch in batches")]
    Batch,
}

internal enum PriceScheme
{
    [Description("today's tariff")]
    Tariff,

    [Description("independent pricing")]
    Ips,

    [Description("competitive pricing")]
    Cps,
}

internal enum SubsidyScheme
{
    [Description("a surge subsidy")]
    Surge,

    [Description("a uniform subsidy")]
    Uniform,

    [Description("a subsidy by distance")]
    Distance,

    [Description("a subsidy by route")]
    OriginDestination,

    [Description("a subsidy for relocating")]
    Performance,
}

internal sealed record CityScenario : IChecked
{
    public const int MaxPlatforms = 8, MaxWarmUpMinutes = 120, MaxVehicles = 1_000_000;

    [Spoken("Time of day")]
    [Setting("The time of day that is counted. Left out, it is the data's busiest four hours", ChangesDemand = true)]
    public TimeWindow? Window { get; init; }

    [Spoken("Market size", "{0} of the demand in the data", InPercent = true)]
    [Setting("The size of the market, as a multiple of the data's: 10 for a file that holds a tenth of the trips", 0.001, 100_000, ChangesDemand = true)]
    public double DemandScale { get; init; } = 1;

    [Spoken("Fleet", "{0} of today's fleet", InPercent = true, One = "today's fleet")]
    [Setting("The fleet, as a multiple of today's", 0.01, 10)]
    public double Fleet { get; init; } = 1;

    [Spoken("Platforms", "platforms of sizes {0}")]
    [Setting("Each platform's share of the fleet", 0.001, 1000, MaxItems = MaxPlatforms)]
    public IReadOnlyList<double> Platforms { get; init; } = [1];

    [Spoken("Pricing")]
    [Setting("How an offer is priced: at today's fare, by each platform as if it were alone (ips), or in competition (cps)")]
    public PriceScheme Scheme { get; init; }

    [Setting("Whether a single ride books the quoted vehicle at once, or waits for the next batch of matches")]
    public DispatchRule Dispatch { get; init; }

    [Spoken("Seats", "{0} seats", One = "no pooling")]
    [Setting("The seats of a vehicle. More than one adds a pooled offer", 1, 20)]
    public int Seats { get; init; } = 1;

    [Spoken("Share of robotaxis", "{0} robotaxis", InPercent = true, Zero = "no robotaxis")]
    [Setting("The share of the fleet that is robotaxis. The platform keeps their fares, pays their costs and moves them", 0, 1)]
    public double AutonomousShare { get; init; }

    [Spoken("Budget", "a budget of {0} of fares", InPercent = true, Zero = "no budget")]
    [Setting("The most that subsidies may cost, as a share of today's fares. Left out, there is no cap", 0, 1)]
    public double? Budget { get; init; }

    [Setting("Which rides a zone's subsidy goes to")]
    public SubsidyScheme SubsidyScheme { get; init; }

    [Setting("What the city demands of the platforms")]
    public Regulation Regulation { get; init; } = new();

    [Setting("What is assumed of riders")]
    public RiderAssumptions Riders { get; init; } = new();

    [Setting("What is assumed of drivers")]
    public DriverAssumptions Drivers { get; init; } = new();

    [Setting("How much a ride's cost, as a platform reckons it, rises with its share of busy vehicles (κ). It is an assumption", 0, 10, Advanced = true)]
    [Assumption("the cost of a busy fleet", 1, 3)]
    public double LoadSensitivity { get; init; } = 2;

    [Setting("What a robotaxi costs an hour besides its running costs, as a multiple of today's hourly pay. It is an assumption", 0, 10, Advanced = true)]
    [Assumption("the cost of a robotaxi", 0, 0.5)]
    public double RobotaxiCost { get; init; }

    [Setting("Held-out days, resampled; or a replay of every trip at its own second, which is in-sample", Advanced = true, ChangesDemand = true)]
    public DemandSource Demand { get; init; }

    [Setting("The time that is played before the window, and not counted", 0, MaxWarmUpMinutes, Unit = "minutes", Advanced = true)]
    public int WarmUpMinutes { get; init; } = 30;

    [Spoken("Travel times")]
    [Setting("Travel times that are fitted to the trips, or given by the road file", Advanced = true)]
    public TravelTimes Travel { get; init; }

    [Spoken("Ride times")]
    [Setting("Whether a single ride takes its recorded time or the network's. Pickups and pooled rides always take the network's", Advanced = true)]
    public RideDurations Durations { get; init; }

    [Setting("In place of today's fleet, a fixed one with no shifts: a number, or a list of { lat, lon } starts", 1, MaxVehicles, MaxItems = 20_000, Advanced = true)]
    public Either<int, IReadOnlyList<VehicleStart>>? Vehicles { get; init; }

    [Setting("The time between batches", 1, 300, Unit = "seconds", Advanced = true)]
    public int BatchSeconds { get; init; } = 30;

    [Setting("The longest wait that is offered", 0.5, 60, Unit = "minutes", Advanced = true)]
    public double MaxWaitMinutes { get; init; } = 10;

    [Setting("The stop at each pickup and each drop-off", 0, 600, Unit = "seconds", Advanced = true)]
    public int StopSeconds { get; init; } = 30;

    [Setting("How much longer than the direct time and one stop a pooled ride may last, as a share of that", 0, 5, Advanced = true)]
    public double MaxDetour { get; init; } = 0.4;

    public int MaxWaitMs => (int)(MaxWaitMinutes * Clock.MsPerMinute);

    public int StopMs => StopSeconds * Clock.MsPerSecond;

    public int? FixedVehicles => Vehicles?.Plain ?? Vehicles?.Full?.Count;

    public bool RidersAlwaysAccept => Riders.Choice == ChoiceRule.Always || Demand == DemandSource.Replay;

    /// <summary>The platforms' shares of the fleet, which add up to 1.</summary>
    public double[] Shares() => [.. Platforms.Select(share => share / Platforms.Sum())];

    /// <summary>Only what describes today, so that calibration cannot undo the effect of a lever.</summary>
    public CityScenario AsToday() => Untouched with
    {
        Window = Window,
        Demand = Demand,
        DemandScale = DemandScale,
        Travel = Travel,
        Durations = Durations,
        Riders = Riders,
        Drivers = Drivers,
    };

    public IEnumerable<Problem> Check()
    {
        if (Vehicles is not null && Fleet != 1)
        {
            yield return new("fleet", $"is {Fleet}, but vehicles already fixes the fleet. Give one of the two.");
        }

        if (Vehicles is not null && Regulation.FleetCap is not null)
        {
            yield return new("regulation.fleetCap", "caps a fleet that vehicles already fixes. Give one of the two.");
        }

        if (Dispatch == DispatchRule.Batch && BatchSeconds > MaxWaitMinutes * 60)
        {
            yield return new("batchSeconds", $"is {BatchSeconds}, longer than riders wait (maxWaitMinutes is {MaxWaitMinutes}).");
        }
    }

    /// <summary>One instance, so that its copies share their lists and compare as equal.</summary>
    private static CityScenario Untouched { get; } = new();
}

internal sealed record VehicleStart
{
    [Setting("Its latitude", -90, 90, Unit = "degrees", Required = true)]
    public double Lat { get; init; }

    [Setting("Its longitude", -180, 180, Unit = "degrees", Required = true)]
    public double Lon { get; init; }
}
