using RidePricing.Core.Settings;

namespace RidePricing.Markets.City;

/// <summary>
/// An episode's time. It counts from the start of the longest warm-up, so that the window always opens at the same second.
/// Requests come at whole seconds, and vehicles keep time in whole milliseconds.
/// </summary>
internal sealed record Clock(TimeWindow Window)
{
    public const int MsPerSecond = 1000, MsPerMinute = 60_000, MsPerHour = 3_600_000, SecondsPerHour = 3600, HoursPerDay = 24;
    public const int Opening = 60 * CityScenario.MaxWarmUpMinutes;

    /// <summary>The time between the decisions of platforms and drivers.</summary>
    public const int StepSeconds = 300, StepMs = StepSeconds * MsPerSecond, OpeningStep = Opening / StepSeconds;

    /// <summary>How far before the window calibration reaches. Earlier times count as its first hour.</summary>
    private const int CalibratedWarmUp = 1800;

    private readonly int _origin = (int)Window.From.ToTimeSpan().TotalSeconds - Opening + (HoursPerDay * SecondsPerHour);

    public int Closing { get; } = Opening + Window.LengthSeconds;

    /// <summary>The steps until the window closes. The last may be short.</summary>
    public int Steps => (Closing + StepSeconds - 1) / StepSeconds;

    /// <summary>How many hours of the clock the calibrated time touches.</summary>
    public int Slots => SlotAt(Closing - 1) + 1;

    public static int StepAt(int second) => second / StepSeconds;

    public static double SecondsSinceOpening(int ms) => (ms - (Opening * MsPerSecond)) / (double)MsPerSecond;

    public int HourAt(int second) => (_origin + second) / SecondsPerHour % HoursPerDay;

    /// <summary>The time of day in hours, such as 16.5.</summary>
    public double TimeOfDay(int second) => (_origin + second) / (double)SecondsPerHour % HoursPerDay;

    /// <summary>The row, in a table by hour, that holds a second.</summary>
    public int SlotAt(int second) => Math.Max(0, ((_origin + second) / SecondsPerHour) - ((_origin + Opening - CalibratedWarmUp) / SecondsPerHour));
}
