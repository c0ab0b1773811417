using System.ComponentModel;

namespace RidePricing.Cities;

/// <summary>Where a city's travel times come from.</summary>
internal enum TravelTimes
{
    /// <summary>The training trips.</summary>
    [Description("fitted travel times")]
    Fitted,

    /// <summary>The road file, as they stand.</summary>
    [Description("the road file's travel times")]
    Given,
}
