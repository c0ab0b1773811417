using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Control;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Supply;

/// <summary>Each step, an idle vehicle stays or heads for a neighbouring zone, by a logit on what it expects there less the way.</summary>
internal sealed class Moves(Today today, CityScenario scenario, Drivers drivers, Rates rates, ZoneBoard board, Subsidies subsidies, Dice dice)
{
    private readonly Demand.Zones _zones = today.City.Zones;

    /// <summary>Per platform, kind of vehicle and zone, the running sums of the weights of staying and of each way, and the second that they are for.</summary>
    private readonly (double[] Sums, int Second)[] _odds = new (double[], int)[scenario.Platforms.Count * 2 * today.City.Zones.Count];

    public void Make(int second, Fleet fleet, PooledPlans? plans, Speeds speeds, CityBooks books)
    {
        var own = dice.For(second);
        for (var number = 0; number < fleet.Count; number++)
        {
            var vehicle = fleet[number];
            if (vehicle.Duty != Duty.Idle || !(vehicle.IsRobotaxi || scenario.Drivers.Moves))
            {
                continue;
            }

            var zone = _zones.Of(vehicle.Node);
            var sums = OddsFor(vehicle, zone, second);
            var (drawn, option) = (own.Uniform(number) * sums[^1], 0);
            while (option < sums.Length - 1 && sums[option] <= drawn)
            {
                option++;
            }

            if (option > 0)
            {
                var way = _zones.Ways[zone][option - 1];
                var node = own.Pick(~number, _zones.Pickups[way.Zone]);
                var ms = speeds.Ms(vehicle.Node, node);

                // At the speed of the way between the zones' middles: following each route would take a quarter of an episode's time.
                var km = way.Km * ms / Math.Max(1, speeds.Ms(_zones.Middles[zone], _zones.Middles[way.Zone]));
                plans?.Close(number);
                books.Enter(new Leg(number, fleet.NowMs, fleet.NowMs + ms, km, 0, second >= Clock.Opening));
                fleet.Send(number, Duty.Moving, node, fleet.NowMs + ms);
            }
        }
    }

    private double[] OddsFor(in Vehicle vehicle, int zone, int second)
    {
        ref var odds = ref _odds[(((2 * vehicle.Platform) + (vehicle.IsRobotaxi ? 1 : 0)) * _zones.Count) + zone];
        if (odds.Sums is not null && odds.Second == second)
        {
            return odds.Sums;
        }

        var (ways, slot) = (_zones.Ways[zone], today.City.Clock.SlotAt(second));
        var sums = (odds = (odds.Sums ?? new double[ways.Length + 1], second)).Sums;
        sums[0] = Appeal(vehicle, slot, zone, isAway: false);
        for (var way = 0; way < ways.Length; way++)
        {
            sums[way + 1] = Appeal(vehicle, slot, ways[way].Zone, isAway: true) - (rates.CostOf(ways[way].Km, ways[way].Ms) / rates.DriverNoise);
        }

        var (top, sum) = (sums.Max(), 0.0);
        for (var option = 0; option < sums.Length; option++)
        {
            sums[option] = sum += Math.Exp(sums[option] - top);
        }

        return sums;
    }

    /// <summary>Drivers add what is now on show to what they have learned. Robotaxis go as drivers would, and where they are drawn.</summary>
    private double Appeal(in Vehicle vehicle, int slot, int zone, bool isAway)
    {
        var (outlook, shown) = (drivers.Outlooks[vehicle.Platform], board.ControlsOf(vehicle.Platform, zone));
        if (vehicle.IsRobotaxi)
        {
            return (outlook.ValueOf(slot, zone) / rates.DriverNoise) + shown.Attraction;
        }

        var extraFare = today.City.MeanFare * ((shown.Price * (1 - shown.Commission)) - (1 - scenario.Drivers.Commission));
        var extra = extraFare + subsidies.Expected(vehicle.Platform, slot, zone, isAway || vehicle.HasRelocated);
        return (outlook.ValueOf(slot, zone) + (outlook.ChanceIn(slot, zone) * extra)) / rates.DriverNoise;
    }
}
