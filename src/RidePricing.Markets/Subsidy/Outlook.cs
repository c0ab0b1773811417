namespace RidePricing.Markets.Subsidy;

/// <summary>What drivers and platform both see in each period: per zone, the subsidy in force and its share of the idle drivers.</summary>
internal sealed class Outlook(Town town)
{
    private readonly int[] _targetsInZone = [.. Enumerable.Range(0, town.Zones).Select(zone => town.ZoneOfTarget.Count(origin => origin == zone))];

    /// <summary>Period after period.</summary>
    public float[] All { get; } = new float[town.Periods * Length(town)];

    public static int Length(Town town) => 2 * town.Zones;

    public Span<float> At(int period) => All.AsSpan(period * Length(town), Length(town));

    public void Observe(Day day, int period)
    {
        var seen = At(period);
        seen.Clear();

        // Scaled so that the inputs together weigh about the same in a town of any size.
        var scale = 1 / Math.Sqrt(town.Zones);
        if (town.CanSubsidise && !(town.Scenario.Budget - day.Subsidies < 1e-9))
        {
            foreach (var (target, zone) in town.ZoneOfTarget.Index())
            {
                seen[zone] += (float)(scale * day.Rate(period, target) / town.Scenario.SubsidyRate / _targetsInZone[zone]);
            }
        }

        var idle = Enumerable.Range(period * town.Zones, town.Zones).Sum(day.Idle);
        for (var zone = 0; idle > 0 && zone < town.Zones; zone++)
        {
            seen[town.Zones + zone] = (float)(day.Idle((period * town.Zones) + zone) / idle);
        }
    }
}
