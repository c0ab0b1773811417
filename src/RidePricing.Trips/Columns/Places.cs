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

    /// <summary>Whether its latitudes and longitudes could be each other's.</summary>
    public virtual bool CanBeSwapped => false;

    /// <exception cref="InputException">The table does not place both ends.</exception>
    public static Places Of(TableHead head, ImportOptions options, ZoneTable? zones)
    {
        var hasZones = head.Has(Role.PickupZone) && head.Has(Role.DropoffZone);
        var wantsZones = hasZones && options.Columns is { PickupZone: not null, PickupLatitude: null };
        var hasCells = head.HasPoints || head.Has(Role.Route);
        var wantsCells = hasCells && options.Columns is { PickupLatitude: null } and ({ PickupPoint: not null } or { Route: not null });
        if (!wantsZones && !wantsCells && head.HasCoordinates)
        {
            return new CoordinatePlaces(head, options);
        }

        if (wantsCells || (hasCells && !wantsZones && (!hasZones || zones is null)))
        {
            return new PointPlaces(head, options);
        }

        if (hasZones)
        {
            return new ZonePlaces(head, zones ?? throw head.Ask(
                ImportQuestion.Zones,
                $"The file has zones ({Wording.Quote(head.NameOf(Role.PickupZone))}, {Wording.Quote(head.NameOf(Role.DropoffZone))}) but no zone table. Give the zones as GeoJSON or as a table of centroids."));
        }

        var hasPickup = head.Has(Role.PickupLatitude) || head.Has(Role.PickupLongitude) || head.Has(Role.PickupZone) || head.Has(Role.PickupPoint);
        var hasDropoff = head.Has(Role.DropoffLatitude) || head.Has(Role.DropoffLongitude) || head.Has(Role.DropoffZone) || head.Has(Role.DropoffPoint);
        var missing = CoordinatePlaces.Columns.Any(head.Has) ? CoordinatePlaces.Columns.First(role => !head.Has(role))
            : head.Has(Role.PickupPoint) ? Role.DropoffPoint : head.Has(Role.DropoffPoint) ? Role.PickupPoint
            : hasPickup ? Role.DropoffZone : hasDropoff ? Role.PickupZone : Role.PickupLatitude;
        throw head.AskForColumn(missing, (hasPickup, hasDropoff) switch
        {
            (true, false) => "The file has no drop-off columns, and a trip needs both ends.",
            (false, _) => $"The file has no pickup {(hasDropoff ? "" : "or drop-off ")}columns, and a trip needs both ends.",
            _ => $"The file has no column for the {TableHead.WordsFor(missing)}.",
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
    private readonly CoordinateSystem? _grid;

    public CoordinatePlaces(TableHead head, ImportOptions options)
    {
        var swap = options.Coordinates == Coordinates.Swapped ? 1 : 0;

        // A coordinate has no thousands, so whichever mark it has is the decimal one.
        _fields = [.. Columns.Select((_, i) => head[Columns[i ^ swap]])
            .Select(column => (column, head.Sample.Count(row => row[column].Contains(',')) > head.Sample.Count(row => row[column].Contains('.')) ? DecimalMark.Comma : DecimalMark.Point))];
        _grid = Grid.Of(head, options, (Typical(head, 1), Typical(head, 0)));
        if (_grid is null && head.NameOf(Role.PickupLongitude) is var x && !ColumnNames.Squash(x).Contains('l') && ColumnNames.Squash(x).Contains('x'))
        {
            head.Note($"{Wording.Quote(x)} and {Wording.Quote(head.NameOf(Role.PickupLatitude))} are read as degrees of longitude and latitude.");
        }

        int[] suspects = [.. ((int[])[0, 2]).Where(end => Typical(head, end) is >= -180 and <= 180 and var latitude && !HasCities(latitude) && HasCities(Typical(head, end + 1)))];
        if (_grid is null && suspects is [var end, ..] && (options.Coordinates is null || Math.Abs(Typical(head, end)) > 90))
        {
            var finding = $"The column {Wording.Quote(head.Names[_fields[end].Column])} holds latitudes near {Typical(head, end):0.#}, where there is no city.";
            throw suspects.Length == 2
                ? head.Ask("coordinates", $"{finding} Are latitude and longitude swapped?")
                : head.AskForColumn(Columns[end], $"{finding} Are latitude and longitude swapped at this end alone?");
        }
    }

    public static bool HasCities(double latitude) => latitude is >= SouthernmostCity and <= NorthernmostCity;

    public override IReadOnlyList<Role> Roles => Columns;

    public override bool CanBeSwapped => _grid is null;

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

        if (_grid is not null && !isMissing)
        {
            return Grid.TryPlace(_grid, degrees[1], degrees[0], out trip.Pickup) && Grid.TryPlace(_grid, degrees[3], degrees[2], out trip.Dropoff)
                ? DropReason.None
                : DropReason.NotCoordinates;
        }

        trip.Pickup = new((float)degrees[0], (float)degrees[1]);
        trip.Dropoff = new((float)degrees[2], (float)degrees[3]);
        return isMissing ? DropReason.NoCoordinates : isWhole || !isOnEarth ? DropReason.NotCoordinates : DropReason.None;
    }

    private double Typical(TableHead head, int field) => UsualExtent.Median(
        head.Sample.Select(row => row.Number(_fields[field].Column, _fields[field].Mark)).Where(degrees => degrees is not (0 or double.NaN)).DefaultIfEmpty(0));
}
