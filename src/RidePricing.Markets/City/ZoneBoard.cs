namespace RidePricing.Markets.City;

/// <summary>What a platform shows in a zone.</summary>
/// <param name="Price">A multiplier.</param>
/// <param name="Subsidy">Per ride, as a share of the mean fare.</param>
/// <param name="Commission">The share of a fare that the platform keeps.</param>
/// <param name="Attraction">Draws idle robotaxis.</param>
/// <param name="PoolDiscount">Off a pooled ride.</param>
internal record struct ZoneControls(double Price, double Subsidy, double Commission, double Attraction, double PoolDiscount)
{
    public static ZoneControls Neutral(CityScenario scenario) => new(1, 0, scenario.Drivers.Commission, 0, 0.25);
}

/// <summary>The controls that hold in each platform's zones during a step.</summary>
internal sealed class ZoneBoard(CityScenario scenario, int zones)
{
    private readonly ZoneControls[] _controls = [.. Enumerable.Repeat(ZoneControls.Neutral(scenario), scenario.Platforms.Count * zones)];

    public ref readonly ZoneControls ControlsOf(int platform, int zone) => ref _controls[(platform * zones) + zone];
}
