using RidePricing.Cities;
using RidePricing.Core;
using RidePricing.Markets.City;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Vehicles;
using RidePricing.Tests.Cities;

namespace RidePricing.Tests.Markets.City;

/// <summary>Two platforms' vehicles on random streets. Times are whole seconds often enough that ties occur.</summary>
internal sealed class Traffic
{
    public const int Platforms = 2;

    public Traffic(int seed, int nodes, int vehicles)
    {
        Random = new(seed, "traffic");
        var table = RandomStreets.Draw(Random, nodes, Random.Next(4), longestSeconds: 40).ToTable();
        Nodes = table.Graph.NodeCount;
        Speeds = [new(new Pace(table, 1, 0, 1, 0)), new(new Pace(table, Random.Uniform(0.6, 1.5), Random.Next(30), 1.1, 0.05))];
        Fleet = new([.. Enumerable.Range(0, vehicles).Select(_ => new Vehicle { Platform = (byte)Random.Next(Platforms) })], Platforms, Nodes);
        Fleet.Tick(0);
        for (var vehicle = 0; vehicle < vehicles; vehicle++)
        {
            Fleet.StartShift(vehicle, Random.Next(Nodes));
        }
    }

    public RandomSource Random { get; }

    public int Nodes { get; }

    /// <summary>Two hours' travel times.</summary>
    public Speeds[] Speeds { get; }

    public Fleet Fleet { get; }

    public IEnumerable<int> OnShift(int platform) =>
        Enumerable.Range(0, Fleet.Count).Where(vehicle => Fleet[vehicle].Duty != Duty.Off && Fleet[vehicle].Platform == platform);

    public int ArrivalMs(int vehicle, int node, Speeds speeds) => Math.Max(Fleet.NowMs, Fleet[vehicle].FreeAtMs) + speeds.Ms(Fleet[vehicle].Node, node);

    public void Wait(int seconds, PooledPlans? plans = null)
    {
        for (var left = seconds; left > 0; left--)
        {
            var second = (Fleet.NowMs / 1000) + 1;
            Fleet.Tick(second);
            plans?.Tick(second);
        }
    }

    /// <summary>Gives some vehicle a job, or starts or ends its shift.</summary>
    public void Stir(PooledPlans? plans = null)
    {
        var vehicle = Random.Next(Fleet.Count);
        plans?.Close(vehicle);
        switch (Fleet[vehicle].Duty)
        {
            case Duty.Off:
                Fleet.StartShift(vehicle, Random.Next(Nodes));
                break;
            case Duty.Idle when Random.Next(4) == 0:
                Fleet.EndShift(vehicle);
                break;
            default:
                var takesMs = Random.Next(20) == 0 ? 5_000_000 : 500 * Random.Next(400);
                Fleet.Send(vehicle, Duty.Serving, Random.Next(Nodes), Math.Max(Fleet.NowMs, Fleet[vehicle].FreeAtMs) + takesMs);
                break;
        }
    }
}
