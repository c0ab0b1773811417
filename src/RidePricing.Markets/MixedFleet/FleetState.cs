namespace RidePricing.Markets.MixedFleet;

/// <summary>Who served an order: the pass of the matching.</summary>
internal enum Service : byte
{
    None,
    DriverInCell,
    AutonomousInCell,
    DriverNextDoor,
    AutonomousNextDoor,
}

/// <summary>A request in the matching of one step.</summary>
internal record struct Order(Request Request, bool IsPatient, bool HasWaited = false, Service Service = Service.None, byte Kind = 0, short ServedFrom = 0, float Commission = 0)
{
    public readonly bool IsByDriver => Service is Service.DriverInCell or Service.DriverNextDoor;

    public readonly int PickupSteps => Service >= Service.DriverNextDoor ? 1 : 0;
}

/// <summary>
/// The city in one step. Vehicles are only counted, never listed. Their kinds are the types of driver and then the
/// AVs, and counts lie at cell · kinds + kind.
/// </summary>
internal sealed class FleetState(MixedFleetScenario scenario, int cells)
{
    public int Kinds { get; } = scenario.DriverTypes + 1;

    public int Autonomous => Kinds - 1;

    public int Step { get; set; }

    /// <summary>Before the matching, all the idle vehicles; after it, those left.</summary>
    public int[] Idle { get; } = new int[cells * (scenario.DriverTypes + 1)];

    /// <summary>By step, then like <see cref="Idle"/>: the vehicles that become idle then. The last step gathers all that come after the end.</summary>
    public int[] Due { get; } = new int[(scenario.Steps + 1) * cells * (scenario.DriverTypes + 1)];

    /// <summary>Per cell, the idle vehicles before the matching.</summary>
    public int[] Vehicles { get; } = new int[cells];

    /// <summary>Per cell, the requests in the matching, new or waiting.</summary>
    public int[] Requests { get; } = new int[cells];

    /// <summary>Per cell, the requests that the matching left.</summary>
    public int[] Unserved { get; } = new int[cells];

    /// <summary>Per cell, the c in force, until the operator sets the next step's.</summary>
    public float[] Coefficient { get; } = new float[cells];

    /// <summary>The step's orders, in the order of service.</summary>
    public List<Order> Orders { get; } = [];

    /// <summary>By cell, kind and move: how many of the idle vehicles make it. The policy fills this in.</summary>
    public int[] Relocations { get; } = new int[cells * (scenario.DriverTypes + 1) * HexCity.Moves];

    /// <summary>DS. Requests with no vehicle make it infinite.</summary>
    public double RequestsPerVehicle(int cell) => Requests[cell] == 0 ? 0 : (double)Requests[cell] / Vehicles[cell];

    public int IdleOf(int cell, int kind) => Idle[(cell * Kinds) + kind];

    public int IdleDrivers(int cell) => Sum(Idle.AsSpan(cell * Kinds, Autonomous));

    /// <summary>The vehicles whose trips end in a cell at the next step.</summary>
    public int Arriving(int cell) => Sum(Due.AsSpan(((Step + 1) * Idle.Length) + (cell * Kinds), Kinds));

    public Span<int> RelocationsOf(int cell, int kind) => Relocations.AsSpan(((cell * Kinds) + kind) * HexCity.Moves, HexCity.Moves);

    public void Expect(int step, int cell, int kind, int vehicles) => Due[(Math.Min(step, scenario.Steps) * Idle.Length) + (cell * Kinds) + kind] += vehicles;

    public static int Sum(ReadOnlySpan<int> counts)
    {
        var sum = 0;
        foreach (var count in counts)
        {
            sum += count;
        }

        return sum;
    }
}
