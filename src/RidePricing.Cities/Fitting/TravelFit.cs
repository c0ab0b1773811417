using RidePricing.Cities.Network;
using RidePricing.Cities.Routing;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Fitting;

/// <summary>Fits travel times to trips.</summary>
internal static class TravelFit
{
    public static Timetable Run(Layout layout, Hierarchy hierarchy, Trip[] training, IProgress<string>? progress, CancellationToken cancellation)
    {
        const double ConstantSeconds = 30;
        progress?.Report("Fitting travel times");
        cancellation.ThrowIfCancellationRequested();
        var table = new RouteTable(hierarchy, layout.PriorSeconds);
        double[] recorded = new double[Periods.Hours], routed = new double[Periods.Hours];
        foreach (var trip in training.Where(trip => trip.Records(Estimated.Duration)))
        {
            recorded[trip.Start.Hour] += Math.Max(1, trip.DurationSeconds - ConstantSeconds);
            routed[trip.Start.Hour] += table.Seconds(layout.Nearest(trip.Pickup).Node, layout.Nearest(trip.Dropoff).Node);
        }

        var overall = (recorded.Sum() + 600) / (routed.Sum() + 600);
        double Factor(int hour) => (recorded[hour] + (6000 * overall)) / (routed[hour] + 6000);
        return new(Periods.Single, _ => table, (slot, _) => new(table, Factor(slot % Periods.Hours), ConstantSeconds, 1, 0.1));
    }
}
