using RidePricing.Core.Settings;
using RidePricing.Core.Trips;

namespace RidePricing.Markets.City;

internal sealed record Regulation
{
    [Spoken("Fee", "a fee of {0} of the mean fare", InPercent = true, Zero = "no fee")]
    [Setting("A fee on each ride, paid by the rider, as a share of the mean fare", 0, 2)]
    public double Fee { get; init; }

    [Setting("Only rides that start or end here pay the fee. Left out, all do", Advanced = true)]
    public GeoArea? Area { get; init; }

    [Spoken("Fleet cap", "a cap at {0} of today's fleet", InPercent = true)]
    [Setting("The most vehicles, as a multiple of today's", 0.01, 10)]
    public double? FleetCap { get; init; }

    [Spoken("Minimum pay", "a minimum pay of {0} of today's", InPercent = true)]
    [Setting("The least hourly pay, as a multiple of today's. The platform tops it up", 0, 5)]
    public double? MinimumPay { get; init; }
}
