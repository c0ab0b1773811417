using RidePricing.Core;

namespace RidePricing.Markets.Subsidy;

internal enum DriverTask
{
    Idle,
    PickingUp,
    Delivering,
}

/// <summary>A driver's state in Zhu, Ke and Wang's section 4.1, less the period.</summary>
/// <param name="Task">A relocating driver is idle too.</param>
/// <param name="PeriodsLeft">Of the task, or of the relocation. With 0 the driver is purely idle, and has a move to choose.</param>
/// <param name="Zone">Where the driver idles, or last did.</param>
/// <param name="Origin">Of the ride; for an idle driver, the zone ahead.</param>
/// <param name="Destination">The same.</param>
internal readonly record struct DriverState(DriverTask Task, int PeriodsLeft, int Zone, int Origin, int Destination)
{
    public static DriverState IdleIn(int zone) => new(DriverTask.Idle, 0, zone, zone, zone);
}

/// <summary>One driver's period.</summary>
/// <param name="State">At its start.</param>
/// <param name="Move">The move made, or −1.</param>
/// <param name="Fares">The driver's share of the period's fare.</param>
/// <param name="Subsidy">Of a ride matched in it, before the budget.</param>
internal record struct DiaryEntry(DriverState State, int Move = -1, double Fares = 0, double Subsidy = 0);

/// <summary>Every period of the drivers of a crowd, the busy ones included, which one-step returns need.</summary>
internal sealed class DriverDiary(Town town, int drivers)
{
    private readonly Table<DiaryEntry> _entries = new(drivers, town.Periods);
    private readonly double _share = (1 - town.Scenario.Commission) * town.Scenario.FarePerPeriod;

    public int Drivers => drivers;

    public ref DiaryEntry this[int driver, int period] => ref _entries[driver, period];

    /// <summary>A ride that is matched in this period, whose delivery begins in a later one.</summary>
    public void NoteRide(int driver, int period, int origin, in Ride ride, int begins, double subsidy)
    {
        var zone = this[driver, period].State.Zone;
        this[driver, period].Subsidy = subsidy;
        for (var at = period + 1; at < begins + ride.Periods; at++)
        {
            if (at < town.Periods)
            {
                this[driver, at] = at < begins
                    ? new(new(DriverTask.PickingUp, begins - at, zone, origin, ride.To))
                    : new(new(DriverTask.Delivering, begins + ride.Periods - at, origin, origin, ride.To), Fares: _share);
            }
            else if (at >= begins && town.Scenario.SettleAtEnd)
            {
                this[driver, town.Periods - 1].Fares += town.DiscountAfter[at - town.Periods + 1] * _share;
            }
        }
    }
}
