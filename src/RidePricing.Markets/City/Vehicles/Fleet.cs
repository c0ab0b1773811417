using RidePricing.Cities.Routing;

namespace RidePricing.Markets.City.Vehicles;

internal enum Duty : byte
{
    Off,
    Idle,
    Serving,
    Moving,
}

internal struct Vehicle
{
    /// <summary>Where and when its last stop ends.</summary>
    public int Node, FreeAtMs;
    public byte Platform;
    public Duty Duty;
    public bool IsRobotaxi;

    /// <summary>Its last drive was a move to another zone.</summary>
    public bool HasRelocated;
}

/// <summary>A vehicle that can be at a pickup by a time, after a drive of its own.</summary>
internal readonly record struct Pickup(int Vehicle, int AtMs, int DriveMs, float Km)
{
    public static Pickup None { get; } = new(NodeQueues.None, 0, 0, 0);

    public bool Exists => Vehicle != NodeQueues.None;
}

/// <summary>All vehicles, each filed under its platform and the node at which its last stop ends.</summary>
internal sealed class Fleet(Vehicle[] vehicles, int platforms, int nodes)
{
    private readonly Alarms _alarms = new(vehicles.Length);
    private readonly int[] _onShift = new int[platforms], _serving = new int[platforms];

    public NodeQueues Queues { get; } = new(platforms * nodes);

    public int NowMs { get; private set; }

    public int Count => vehicles.Length;

    public ref readonly Vehicle this[int vehicle] => ref vehicles[vehicle];

    public int QueueOf(int platform, int node) => (platform * nodes) + node;

    /// <summary>The share of a platform's vehicles that have a ride, or are on their way to one.</summary>
    public double BusyShare(int platform) => _serving[platform] / Math.Max(1.0, _onShift[platform]);

    /// <summary>Moves the time on, one second after the other.</summary>
    public void Tick(int second)
    {
        NowMs = second * Clock.MsPerSecond;
        _alarms.Ring(second);
        while (_alarms.TryWake(out var number))
        {
            ref var vehicle = ref vehicles[number];
            if (vehicle.FreeAtMs > NowMs)
            {
                WakeWhenFree(number);
            }
            else if (vehicle.Duty is Duty.Serving or Duty.Moving)
            {
                Unfile(number);
                File(number, Duty.Idle);
            }
        }
    }

    /// <summary>The vehicle that can be at a node soonest, and by a deadline; of equals, the lowest number.</summary>
    public Pickup Nearest(int platform, int node, int latestMs, Speeds speeds)
    {
        var (best, way) = (NodeQueues.Key(latestMs, NodeQueues.None), default(Approach));
        for (var passed = 0; speeds.Table.Surroundings.After(node, passed) is { IsEmpty: false } further; passed += further.Length)
        {
            if (!Search(further, Queues.Tops(QueueOf(platform, 0), nodes), speeds, ref best, ref way))
            {
                break;
            }
        }

        return new(NodeQueues.VehicleOf(best), NodeQueues.TimeOf(best), speeds.Ms(way), (float)speeds.Km(way));
    }

    public void StartShift(int number, int node)
    {
        (vehicles[number].Node, vehicles[number].FreeAtMs, vehicles[number].HasRelocated) = (node, NowMs, false);
        File(number, Duty.Idle);
    }

    public void EndShift(int number)
    {
        Unfile(number);
        vehicles[number].Duty = Duty.Off;
    }

    /// <summary>Gives a vehicle a last stop, which ends no earlier than the one that it had.</summary>
    public void Send(int number, Duty duty, int node, int freeAtMs)
    {
        Unfile(number);
        (vehicles[number].Node, vehicles[number].FreeAtMs, vehicles[number].HasRelocated) = (node, freeAtMs, duty == Duty.Moving);
        File(number, freeAtMs > NowMs ? duty : Duty.Idle);
    }

    /// <summary>False once nobody further off could win. Whether a node has a vehicle cannot be predicted, so no branch asks that.</summary>
    private bool Search(ReadOnlySpan<Approach> approaches, ReadOnlySpan<long> tops, Speeds speeds, ref long best, ref Approach way)
    {
        var nowMs = NowMs;
        foreach (ref readonly var approach in approaches)
        {
            var driveMs = speeds.Ms(approach);
            if (nowMs + driveMs > NodeQueues.TimeOf(best))
            {
                return false;
            }

            var top = tops[approach.Node];
            var idleMs = nowMs - NodeQueues.TimeOf(top);
            var arrival = top + NodeQueues.Key((idleMs & ~(idleMs >> 31)) + driveMs, 0);

            // The sum for an empty queue overflows, and is the largest when read with no sign.
            if ((ulong)arrival < (ulong)best)
            {
                (best, way) = (arrival, approach);
            }
        }

        return true;
    }

    private void File(int number, Duty duty)
    {
        ref var vehicle = ref vehicles[number];
        vehicle.Duty = duty;
        _onShift[vehicle.Platform]++;
        _serving[vehicle.Platform] += duty == Duty.Serving ? 1 : 0;
        Queues.Add(QueueOf(vehicle.Platform, vehicle.Node), KeyOf(number));
        if (duty != Duty.Idle)
        {
            WakeWhenFree(number);
        }
    }

    private void Unfile(int number)
    {
        ref var vehicle = ref vehicles[number];
        _onShift[vehicle.Platform]--;
        _serving[vehicle.Platform] -= vehicle.Duty == Duty.Serving ? 1 : 0;
        Queues.Remove(QueueOf(vehicle.Platform, vehicle.Node), KeyOf(number));
    }

    /// <summary>Idle vehicles at a node are equally early, so that their numbers decide.</summary>
    private long KeyOf(int number) => NodeQueues.Key(vehicles[number].Duty == Duty.Idle ? 0 : vehicles[number].FreeAtMs, number);

    private void WakeWhenFree(int number) => _alarms.Set(number, (vehicles[number].FreeAtMs + Clock.MsPerSecond - 1) / Clock.MsPerSecond);
}
