using System.Runtime.InteropServices;
using RidePricing.Core.Control;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Supply;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City.Control;

/// <summary>What passes between the market and its controllers in an episode. A unit is a platform's zone, and they are counted platform by platform.</summary>
internal sealed class ZoneBoard
{
    private readonly Today _today;
    private readonly CityScenario _scenario;
    private readonly Zones _zones;
    private readonly double[] _shares;
    private readonly ZoneSignals[] _signals;
    private readonly ZoneControls[] _controls;
    private readonly ZoneRewards[] _rewards;
    private readonly (int Count, double WaitMs)[] _quoted;
    private readonly Controller[] _controllers;
    private int _decisions;

    /// <param name="today">The calibrated city.</param>
    /// <param name="scenario">Its platforms.</param>
    /// <param name="controllers">Each plays the next units in turn. With none, all controls stay neutral.</param>
    public ZoneBoard(Today today, CityScenario scenario, Controller[] controllers)
    {
        (_today, _scenario, _zones, _shares, _controllers) = (today, scenario, today.City.Zones, scenario.Shares(), controllers);
        var units = _shares.Length * _zones.Count;
        (_signals, _rewards, _quoted) = (new ZoneSignals[units], new ZoneRewards[units], new (int, double)[units]);
        _controls = [.. Enumerable.Repeat(CityControl.NeutralIn(scenario), units)];
    }

    public ref readonly ZoneControls ControlsOf(int platform, int zone) => ref _controls[UnitOf(platform, zone)];

    public ref ZoneRewards RewardsOf(int platform, int zone) => ref _rewards[UnitOf(platform, zone)];

    public void NoteQuote(int platform, int zone, int waitMs)
    {
        ref var quoted = ref _quoted[UnitOf(platform, zone)];
        (quoted.Count, quoted.WaitMs) = (quoted.Count + 1, quoted.WaitMs + waitMs);
    }

    public void ShareSurplus(int zone, double surplus)
    {
        for (var platform = 0; platform < _shares.Length; platform++)
        {
            RewardsOf(platform, zone).RiderSurplus += _shares[platform] * surplus;
        }
    }

    /// <summary>Rewards the last decision, and takes the next.</summary>
    public void Decide(int second, Fleet fleet, Subsidies subsidies)
    {
        Reward();
        if (_controllers.Any(controller => Enumerable.Range(0, CityControl.Problem.Signals.Count).Any(controller.Reads)))
        {
            Observe(second, fleet, subsidies);
        }

        var first = 0;
        foreach (var controller in _controllers)
        {
            controller.Act(RowsOf(_signals, first, controller), RowsOf(_controls, first, controller));
            first += controller.Seat.Units;
        }

        for (var platform = 0; platform < _shares.Length && _scenario.SubsidyScheme == SubsidyScheme.Uniform; platform++)
        {
            LevelSubsidies(_controls.AsSpan(UnitOf(platform, 0), _zones.Count));
        }

        Array.Clear(_quoted);
        _decisions++;
    }

    /// <summary>Hands the controllers what has come of their last decision.</summary>
    public void Reward()
    {
        var first = 0;
        foreach (var controller in _decisions == 0 ? [] : _controllers)
        {
            controller.Reward(_decisions - 1, RowsOf(_rewards, first, controller));
            first += controller.Seat.Units;
        }

        Array.Clear(_rewards);
    }

    private static Span<double> RowsOf<TRow>(TRow[] table, int first, Controller controller)
        where TRow : struct => MemoryMarshal.Cast<TRow, double>(table.AsSpan(first, controller.Seat.Units));

    private int UnitOf(int platform, int zone) => (platform * _zones.Count) + zone;

    /// <summary>Gives every zone that has a subsidy the same one: their mean, weighted by their trips.</summary>
    private void LevelSubsidies(Span<ZoneControls> controls)
    {
        var mean = default(Core.Contracts.Mean);
        for (var zone = 0; zone < controls.Length; zone++)
        {
            mean.Add(controls[zone].Subsidy, controls[zone].Subsidy > 0 ? _zones.Pickups[zone].Length : 0);
        }

        foreach (ref var zone in controls)
        {
            zone.Subsidy = zone.Subsidy > 0 ? mean.Value : 0;
        }
    }

    private void Observe(int second, Fleet fleet, Subsidies subsidies)
    {
        var (clock, vehicles) = (_today.City.Clock, new (int Free, int Serving)[_signals.Length]);
        for (var number = 0; number < fleet.Count; number++)
        {
            ref readonly var vehicle = ref fleet[number];
            ref var there = ref vehicles[UnitOf(vehicle.Platform, _zones.Of(vehicle.Node))];
            there.Free += vehicle.Duty is Duty.Idle or Duty.Moving ? 1 : 0;
            there.Serving += vehicle.Duty == Duty.Serving ? 1 : 0;
        }

        var timeLeft = Math.Min(1, (clock.Closing - second) / (double)clock.Window.LengthSeconds);
        for (var unit = 0; unit < _signals.Length; unit++)
        {
            var (platform, zone) = int.DivRem(unit, _zones.Count);
            var ((free, serving), quoted) = (vehicles[unit], _quoted[unit]);
            var usual = _shares[platform] * _today.UsualRequests[clock.SlotAt(second), zone];
            _signals[unit] = new()
            {
                Idle = free,
                Requests = _decisions == 0 ? usual : _shares[platform] * quoted.Count,
                UsualRequests = usual,
                WaitMinutes = (quoted.Count == 0 ? _today.WaitMs : quoted.WaitMs / quoted.Count) / Clock.MsPerMinute,
                BusyShare = serving / Math.Max(1.0, free + serving),
                Hour = clock.TimeOfDay(second),
                Outskirts = _zones.IsOutskirts[zone] ? 1 : 0,
                BudgetPace = _scenario.Budget is null ? 1 : subsidies.ShareLeft(platform) / timeLeft,
                UsualWaitMinutes = _today.WaitMs / Clock.MsPerMinute,
                UsualCommission = _scenario.Drivers.Commission,
            };
        }

        for (var unit = 0; unit < _signals.Length; unit++)
        {
            var (platform, zone) = int.DivRem(unit, _zones.Count);
            ref var signals = ref _signals[unit];
            (signals.NearIdle, signals.NearRequests) = (signals.Idle, signals.Requests);
            foreach (var way in _zones.Ways[zone])
            {
                signals.NearIdle += _signals[UnitOf(platform, way.Zone)].Idle;
                signals.NearRequests += _signals[UnitOf(platform, way.Zone)].Requests;
            }
        }
    }
}
