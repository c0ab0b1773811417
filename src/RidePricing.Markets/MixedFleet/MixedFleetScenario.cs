using System.ComponentModel;
using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.MixedFleet;

internal enum CommissionMode
{
    [Description("a charge where vehicles abound")]
    Charge,

    [Description("a waiver where vehicles are short")]
    Waiver,
}

internal enum ThresholdRule
{
    [Description("a threshold for learned drivers")]
    Learned,

    [Description("a threshold for all drivers")]
    Always,

    [Description("no threshold")]
    Never,
}

internal sealed record MixedFleetScenario : IChecked
{
    public const int MaxDriverTypes = 4;
    private const int MaxSlots = 100_000;

    [Spoken("Drivers", "{0} drivers", Zero = "no drivers", One = "one driver")]
    [Setting("The human drivers, placed in proportion to mean demand", 0, 1_000_000)]
    public int Drivers { get; init; } = 3000;

    [Spoken("Robotaxis", "{0} robotaxis", Zero = "no robotaxis", One = "one robotaxi")]
    [Setting("The operator's autonomous vehicles (AVs), placed likewise", 0, 1_000_000)]
    public int Autonomous { get; init; } = 3000;

    [Spoken("Requests", "{0} requests")]
    [Setting("The requests in an episode", 1, 5_000_000, ChangesDemand = true)]
    public int Requests { get; init; } = 90_000;

    [Setting("How many hexagons: those with the most pickups and drop-offs", 1, 2000, ChangesDemand = true)]
    public int Cells { get; init; } = 436;

    [Spoken("Time of day")]
    [Setting("The time of day that an episode covers", ChangesDemand = true)]
    public TimeWindow Window { get; init; } = new() { From = new(16, 0), To = new(20, 0) };

    [Setting("charge raises the commission where vehicles outnumber requests; waiver lowers it where requests outnumber vehicles")]
    public CommissionMode CommissionMode { get; init; }

    [Setting("The edge of a hexagon", 0.05, 20, Unit = "km", Advanced = true, ChangesDemand = true)]
    public double CellEdgeKm { get; init; } = 0.46;

    [Setting("The time between matchings", 1, 120, Unit = "minutes", Advanced = true, ChangesDemand = true)]
    public int StepMinutes { get; init; } = 10;

    [Setting("The running cost, on a trip's Manhattan distance and on a relocation from centre to centre", 0, 1e9, Unit = "per km", Advanced = true)]
    public double CostPerKm { get; init; } = 0.6;

    [Spoken("Share of patient riders")]
    [Setting("The share of riders who wait two steps; the rest wait one", 0, 1, Advanced = true, ChangesDemand = true)]
    public double PatientShare { get; init; } = 0.2;

    [Setting("η, the commission before any dynamic part", 0, 0.2, Advanced = true)]
    public double BaseCommission { get; init; } = 0.1;

    [Setting("ω, what the operator's reward gives for each order served", 0, 1e9, Advanced = true)]
    public double ServiceWeight { get; init; } = 10;

    [Setting("The threshold ζ of each type of driver; the types are equally many", 0, 1, MaxItems = MaxDriverTypes, Advanced = true)]
    public IReadOnlyList<double> Rationality { get; init; } = [0.5, 0.4];

    [Setting("When drivers choose evenly among the moves whose probability is at least ζ, rather than by sampling: when learned drivers are evaluated, always, or never", Advanced = true)]
    public ThresholdRule ThresholdRule { get; init; }

    public int Steps => (Window.LengthSeconds + (60 * StepMinutes) - 1) / (60 * StepMinutes);

    public int DriverTypes => Rationality.Count;

    public int DriversOf(int type) => (Drivers + DriverTypes - 1 - type) / DriverTypes;

    /// <summary>The share of a fare that a driver gives up.</summary>
    /// <param name="coefficient">c, which the operator set a step earlier.</param>
    /// <param name="requestsPerVehicle">DS in the order's cell.</param>
    public double CommissionRate(double coefficient, double requestsPerVehicle) => CommissionMode switch
    {
        CommissionMode.Charge when requestsPerVehicle <= 1 => BaseCommission + (coefficient * (1 - requestsPerVehicle)),
        CommissionMode.Waiver when requestsPerVehicle > 1 => BaseCommission * (1 - (coefficient * (1 - (1 / requestsPerVehicle)))),
        _ => BaseCommission,
    };

    public IEnumerable<Problem> Check()
    {
        if (Drivers + Autonomous == 0)
        {
            yield return new("drivers", "and autonomous are both 0, so there is no fleet.");
        }

        if (Steps * Cells > MaxSlots)
        {
            yield return new("stepMinutes", $"makes {Steps:N0} steps in each of {Cells:N0} cells, past the limit of {MaxSlots:N0} in all.");
        }
    }
}
