namespace RidePricing.Cities;

/// <summary>Where a city's travel times come from.</summary>
internal enum TravelTimes
{
    /// <summary>The training trips.</summary>
    Fitted,

    /// <summary>The road file, as they stand.</summary>
    Given,
}
