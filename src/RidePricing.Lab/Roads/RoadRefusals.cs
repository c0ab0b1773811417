using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Lab.Roads;

/// <summary>The road library's refusals as the portal gives them, where a coordinate system is a field and no flag.</summary>
internal static class RoadRefusals
{
    public static string WithoutFlags(string message) =>
        message.Replace(" (--crs)", "", StringComparison.Ordinal).Replace("--crs EPSG", "EPSG", StringComparison.Ordinal);

    /// <exception cref="InputException">The trips have roads that lie elsewhere.</exception>
    public static void CheckCoverage(TripSet? trips)
    {
        try
        {
            if (trips?.Roads is { } roads)
            {
                RoadCoverage.Check(trips, roads);
            }
        }
        catch (InputException refusal)
        {
            throw new InputException(WithoutFlags(refusal.Message));
        }
    }
}
