using System.Runtime.InteropServices;
using RidePricing.Core.Contracts;
using static RidePricing.Markets.MixedFleet.FleetMetrics;

namespace RidePricing.Markets.MixedFleet;

/// <summary>Adds up one episode, and reports it.</summary>
internal sealed class FleetBooks(MixedFleetScenario scenario, HexCity city, double relocationCost, Recorder recorder)
{
    /// <summary>A single vehicle's move would only clutter the map.</summary>
    private const int FewestForArrow = 2;

    /// <summary>Per kind of vehicle.</summary>
    private readonly Account[] _accounts = new Account[scenario.DriverTypes + 1];
    private readonly float[][]? _layers = recorder.WantsMap ? [.. Enumerable.Range(0, 3).Select(_ => new float[scenario.Steps * city.Cells])] : null;
    private readonly List<MapArrow> _arrows = [];
    private readonly SeriesPoints _minutes = new(scenario.Steps, 0, scenario.StepMinutes);
    private double _gmv, _commissions, _tripCost, _relocationCost, _minutesToMatch, _imbalance;
    private int _pickupSteps, _expired;

    /// <summary>The operator's rewards so far: AV profit, commissions and ω per order.</summary>
    public double OperatorReward => _accounts[^1].Earnings + _commissions + (scenario.ServiceWeight * _accounts.Sum(account => account.Orders));

    public void EnterMatching(FleetState state)
    {
        var (fares, served) = (0.0, 0);
        foreach (ref readonly var order in CollectionsMarshal.AsSpan(state.Orders))
        {
            if (order.Service == Service.None)
            {
                _expired += order.IsPatient && !order.HasWaited ? 0 : 1;
                continue;
            }

            var cost = scenario.CostPerKm * order.Request.Km;
            ref var account = ref _accounts[order.Kind];
            account.Orders++;
            account.Earnings += order.Request.Fare - cost - order.Commission;
            account.CarryingSteps += Math.Min(order.Request.Steps, scenario.Steps - state.Step - order.PickupSteps);
            (fares, served) = (fares + order.Request.Fare, served + 1);
            _tripCost += cost;
            _commissions += order.Commission;
            _minutesToMatch += (order.Request.SecondsToMatching / 60.0) + (order.HasWaited ? scenario.StepMinutes : 0);
            _pickupSteps += order.PickupSteps;
        }

        for (var cell = 0; cell < city.Cells; cell++)
        {
            _imbalance += Math.Abs(state.Requests[cell] - state.Vehicles[cell]);
        }

        _gmv += fares;
        recorder.Plot(Gmv, _minutes, state.Step, fares);
        recorder.Plot(FulfilmentRate, _minutes, state.Step, (double)served / state.Orders.Count);
        recorder.Plot(IdleVehicles, _minutes, state.Step, state.Idle.Sum());
        for (var cell = 0; _layers is not null && cell < city.Cells; cell++)
        {
            var slot = (state.Step * city.Cells) + cell;
            (_layers[0][slot], _layers[1][slot]) = (state.Vehicles[cell] - state.Requests[cell], state.Requests[cell]);
            _layers[2][slot] = state.Requests[cell] == 0 ? float.NaN : (float)scenario.CommissionRate(state.Coefficient[cell], state.RequestsPerVehicle(cell));
        }
    }

    public void EnterRelocations(FleetState state)
    {
        for (var cell = 0; cell < city.Cells; cell++)
        {
            for (var move = 1; move < HexCity.Moves; move++)
            {
                var vehicles = 0;
                for (var kind = 0; kind < state.Kinds; kind++)
                {
                    vehicles += state.RelocationsOf(cell, kind)[move];
                    _accounts[kind].Earnings -= state.RelocationsOf(cell, kind)[move] * relocationCost;
                }

                _relocationCost += vehicles * relocationCost;
                if (_layers is not null && vehicles >= FewestForArrow)
                {
                    _arrows.Add(new(state.Step, cell, city.Destinations(cell)[move], vehicles));
                }
            }
        }
    }

    public void Close(int stillWaiting)
    {
        var (drivers, autonomous) = (_accounts[..^1], _accounts[^1]);
        double orders = _accounts.Sum(account => account.Orders), steps = scenario.Steps;
        recorder.Add(
        [
            (Gmv, _gmv), (FulfilmentRate, orders / scenario.Requests), (DriverEarnings, drivers.Sum(account => account.Earnings)),
            (OperatorProfit, autonomous.Earnings + _commissions), (AutonomousProfit, autonomous.Earnings), (Commissions, _commissions),
            (TripCost, _tripCost), (RelocationCost, _relocationCost), (Imbalance, _imbalance / steps),
            (MatchWaitMinutes, _minutesToMatch / orders), (WaitMinutes, (_minutesToMatch + ((double)scenario.StepMinutes * _pickupSteps)) / orders),
            (Utilisation, _accounts.Sum(account => account.CarryingSteps) / (steps * (scenario.Drivers + scenario.Autonomous))),
            (DriverUtilisation, drivers.Sum(account => account.CarryingSteps) / (steps * scenario.Drivers)),
            (AutonomousUtilisation, autonomous.CarryingSteps / (steps * scenario.Autonomous)),
            (DriverOrders, orders - autonomous.Orders), (AutonomousOrders, autonomous.Orders), (LostRequests, _expired + stillWaiting), (DroppedTrips, city.DroppedTrips),
            .. drivers.Select((account, type) => (EarningsOfType[type], account.Earnings / scenario.DriversOf(type))),
        ]);
        if (_layers is not null)
        {
            recorder.Map = city.ToMap(scenario.Steps) with
            {
                Layers = [new(SupplyGap.Name, _layers[0]), new(Demand.Name, _layers[1]), new(CommissionRate.Name, _layers[2])],
                Arrows = [.. _arrows],
            };
        }
    }

    private record struct Account(int Orders, int CarryingSteps, double Earnings);
}
