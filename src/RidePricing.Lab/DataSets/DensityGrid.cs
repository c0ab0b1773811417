using RidePricing.Core.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>How many trips begin and end in each square of a grid, row by row from the south-west.</summary>
/// <param name="Outside">The pickups and drop-offs that lie off the grid.</param>
internal sealed record DensityGrid(GeoArea Area, int Rows, int Columns, int[] Pickups, int[] Dropoffs, int Outside)
{
    private const int MostSquaresAcross = 64;
    private const int FewestSquaresAcross = 12;
    private const double MarginShare = 0.08;

    /// <summary>Covers the usual area and a margin, in which the nearest strays show.</summary>
    public static DensityGrid Of(ReadOnlySpan<Trip> trips, GeoArea usual)
    {
        var size = usual.SizeKm;
        var marginKm = Math.Max(size.X, size.Y) * MarginShare;
        double up = (usual.North - usual.South) * marginKm / size.Y, across = (usual.East - usual.West) * marginKm / size.X;
        var area = new GeoArea
        {
            South = Math.Max(-90, usual.South - up),
            North = Math.Min(90, usual.North + up),
            West = Math.Max(-180, usual.West - across),
            East = Math.Min(180, usual.East + across),
        };
        var squareKm = Math.Max(area.SizeKm.X, area.SizeKm.Y) / Math.Clamp((int)Math.Sqrt(trips.Length), FewestSquaresAcross, MostSquaresAcross);
        int rows = Math.Max(1, (int)Math.Round(area.SizeKm.Y / squareKm)), columns = Math.Max(1, (int)Math.Round(area.SizeKm.X / squareKm));
        int[] pickups = new int[rows * columns], dropoffs = new int[rows * columns];
        var outside = 0;
        foreach (ref readonly var trip in trips)
        {
            Count(trip.Pickup, pickups);
            Count(trip.Dropoff, dropoffs);
        }

        return new(area, rows, columns, pickups, dropoffs, outside);

        void Count(GeoPoint point, int[] counts)
        {
            if (area.Contains(point))
            {
                counts[area.SquareOf(point, rows, columns)]++;
            }
            else
            {
                outside++;
            }
        }
    }
}
