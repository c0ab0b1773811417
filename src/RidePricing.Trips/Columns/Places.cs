using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>A way in which a table says where its trips begin and end.</summary>
internal abstract class Places
{
    /// <summary>The columns that it reads.</summary>
    public abstract IReadOnlyList<Role> Roles { get; }

    /// <exception cref="InputException">The table does not place both ends.</exception>
    public static Places Of(TableHead head, ImportOptions options)
    {
        if (CoordinatePlaces.Columns.All(head.Has))
        {
            return new CoordinatePlaces(head, options);
        }

        var hasPickup = head.Has(Role.PickupLatitude) || head.Has(Role.PickupLongitude) || head.Has(Role.PickupZone);
        var hasDropoff = head.Has(Role.DropoffLatitude) || head.Has(Role.DropoffLongitude) || head.Has(Role.DropoffZone);
        var missing = CoordinatePlaces.Columns.First(role => !head.Has(role));
        throw head.Refusal((hasPickup, hasDropoff) switch
        {
            (true, false) => $"The file has no drop-off columns, and a trip needs both ends. {head.MappingHint(Role.DropoffLatitude)}",
            (false, _) => $"The file has no pickup {(hasDropoff ? "" : "or drop-off ")}columns, and a trip needs both ends. {head.MappingHint(missing)}",
            _ when head.Has(Role.PickupZone) && head.Has(Role.DropoffZone) =>
                $"The file has zone ids ({Wording.Quote(head.NameOf(Role.PickupZone))}, {Wording.Quote(head.NameOf(Role.DropoffZone))}) but no zone table. Give trips with latitudes and longitudes.",
            _ => $"The file has no column for {TableHead.KeyOf(missing)}. {head.MappingHint(missing)}",
        });
    }

    /// <summary>Sets the ends of a trip whose other values are read, or says why the row has none.</summary>
    public abstract DropReason Read(IRowSource row, ref RawTrip trip);
}

internal sealed class CoordinatePlaces : Places
{
    public static readonly Role[] Columns = [Role.PickupLatitude, Role.PickupLongitude, Role.DropoffLatitude, Role.DropoffLongitude];

    /// <summary>No city lies beyond these, and New York with its coordinates swapped does.</summary>
    private const double SouthernmostCity = -56, NorthernmostCity = 72;

    private readonly (int Column, DecimalMark Mark)[] _fields;

    public CoordinatePlaces(TableHead head, ImportOptions options)
    {
        // A coordinate has no thousands, so whichever mark it has is the decimal one.
        _fields = [.. Columns.Select(role => (head[role], head.Sample.Count(row => row[head[role]].Contains(',')) > head.Sample.Count(row => row[head[role]].Contains('.')) ? DecimalMark.Comma : DecimalMark.Point))];
        foreach (var end in (int[])[0, 2])
        {
            var (latitude, longitude) = (Typical(head, end), Typical(head, end + 1));
            var (across, along) = (Columns[end], Columns[end + 1]);
            if (latitude is < SouthernmostCity or > NorthernmostCity && Math.Abs(latitude) <= 180 && longitude is >= SouthernmostCity and <= NorthernmostCity
                && (Math.Abs(latitude) > 90 || TableHead.Given(options.Columns, across) is null))
            {
                throw head.Refusal(
                    $"The column {Wording.Quote(head.NameOf(across))} holds latitudes near {latitude:0.#}, where there is no city. Are latitude and longitude swapped? If so, give "
                    + $"--column {TableHead.KeyOf(across)}={head[along] + 1} --column {TableHead.KeyOf(along)}={head[across] + 1}, and likewise for the other end.");
            }
        }
    }

    public override IReadOnlyList<Role> Roles => Columns;

    public override DropReason Read(IRowSource row, ref RawTrip trip)
    {
        Span<double> degrees = stackalloc double[4];
        bool isMissing = false, isWhole = true, isOnEarth = true;
        for (var i = 0; i < degrees.Length; i++)
        {
            if (!NumberText.TryRead(row[_fields[i].Column], _fields[i].Mark, out degrees[i]))
            {
                return DropReason.NotCoordinates;
            }

            isMissing |= degrees[i] is 0 or double.NaN;
            isWhole &= double.IsInteger(degrees[i]);
            isOnEarth &= Math.Abs(degrees[i]) <= (i % 2 == 0 ? 90 : 180);
        }

        trip.Pickup = new((float)degrees[0], (float)degrees[1]);
        trip.Dropoff = new((float)degrees[2], (float)degrees[3]);
        return isMissing ? DropReason.NoCoordinates : isWhole || !isOnEarth ? DropReason.NotCoordinates : DropReason.None;
    }

    private double Typical(TableHead head, int field) => UsualExtent.Median(
        head.Sample.Select(row => row.Number(_fields[field].Column, _fields[field].Mark)).Where(degrees => degrees is not (0 or double.NaN)).DefaultIfEmpty(0));
}
