using RidePricing.Core.Contracts;
using static RidePricing.Experiments.Export.CsvWriter;

namespace RidePricing.Experiments.Export;

/// <summary>Simulated rides, one to a row.</summary>
internal static class RidesCsv
{
    private static readonly (string Heading, Func<RideRow, string> Value)[] Columns =
    [
        ("platform", ride => Number(ride.Platform)),
        ("vehicle", ride => Number(ride.Vehicle)),
        ("robotaxi", ride => ride.IsRobotaxi ? "1" : "0"),
        ("pooled", ride => ride.IsPooled ? "1" : "0"),
        ("requestSeconds", ride => Number(ride.RequestSeconds)),
        ("pickupSeconds", ride => Number(ride.PickupSeconds)),
        ("dropoffSeconds", ride => Number(ride.DropoffSeconds)),
        ("pickupLatitude", ride => $"{ride.Pickup.Latitude}"),
        ("pickupLongitude", ride => $"{ride.Pickup.Longitude}"),
        ("dropoffLatitude", ride => $"{ride.Dropoff.Latitude}"),
        ("dropoffLongitude", ride => $"{ride.Dropoff.Longitude}"),
        ("km", ride => $"{(float)ride.Km}"),
        ("todaysFare", ride => $"{(float)ride.TodaysFare}"),
        ("price", ride => Number(ride.Price)),
        ("fee", ride => Number(ride.Fee)),
        ("commission", ride => Number(ride.Commission)),
    ];

    public static void Write(Stream stream, IEnumerable<(string Cell, IEnumerable<RideRow> Rides)> cells) => CsvWriter.Write(
        stream,
        ["cell", .. Columns.Select(column => column.Heading)],
        cells.SelectMany(cell => cell.Rides.Select(ride => string.Join(',', Columns.Select(column => column.Value(ride)).Prepend(Text(cell.Cell))))));
}
