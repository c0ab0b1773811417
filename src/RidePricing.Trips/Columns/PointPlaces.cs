using System.Text;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Ends that stand in one cell each, or in one cell as a route, whose length is then the trip's distance.</summary>
internal sealed class PointPlaces : Places
{
    private readonly TableHead _head;
    private readonly List<double> _numbers = [];
    private readonly CoordinateSystem? _grid;
    private readonly bool _isRoute, _isLatitudeFirst;

    public PointPlaces(TableHead head, ImportOptions options)
    {
        (_head, _isRoute) = (head, !head.HasPoints);
        List<(double First, double Second, PointForm Form)> points = [];
        foreach (var row in head.Sample)
        {
            if (PointText.TryRead(Encoding.UTF8.GetBytes(row[head[Roles[0]]]), _isRoute, _numbers, out var form)
                && _numbers is [not 0 and var first, not 0 and var second, ..])
            {
                points.Add((first, second, form));
            }
        }

        if (points.Count > 0)
        {
            var typical = (UsualExtent.Median(points.Select(point => point.First)), UsualExtent.Median(points.Select(point => point.Second)));
            _grid = Grid.Of(head, options, typical, points[0].Form.Srid);
            var order = options.PointOrder ?? OrderOf(typical, points[0].Form.Order ?? Named(head.NameOf(Roles[0])), options);
            _isLatitudeFirst = order == PointOrder.LatLon != (options.Coordinates == Coordinates.Swapped);
        }
    }

    public override IReadOnlyList<Role> Roles => _isRoute ? [Role.Route] : [Role.PickupPoint, Role.DropoffPoint];

    public override bool CanBeSwapped => _grid is null;

    public override DropReason Read(IRowSource row, ref RawTrip trip)
    {
        var reason = ReadCell(row[_head[_isRoute ? Role.Route : Role.PickupPoint]], out trip.Pickup, out trip.Dropoff, out var km);
        if (!_isRoute)
        {
            return reason == DropReason.None ? ReadCell(row[_head[Role.DropoffPoint]], out _, out trip.Dropoff, out _) : reason;
        }

        if (trip.Distance is 0 or double.NaN)
        {
            (trip.Distance, trip.KmPerUnit) = (km, 1);
        }

        return reason;
    }

    private static PointOrder? Named(string name)
    {
        var letters = ColumnNames.Squash(name);
        int At(string word) => letters.IndexOf(word, StringComparison.Ordinal);
        var (latitude, longitude) = (At("lat"), Math.Max(At("lon"), At("lng")));
        return latitude >= 0 && longitude >= 0 ? latitude < longitude ? PointOrder.LatLon : PointOrder.LonLat
            : letters.EndsWith("xy", StringComparison.Ordinal) ? PointOrder.LonLat
            : null;
    }

    /// <summary>By the notation or the name; else by where cities are, and then by the time zone.</summary>
    private PointOrder OrderOf((double First, double Second) typical, PointOrder? stated, ImportOptions options)
    {
        if (_grid is not null)
        {
            return stated ?? PointOrder.LonLat;
        }

        GeoPoint At(PointOrder order) =>
            order == PointOrder.LatLon ? new((float)typical.First, (float)typical.Second) : new((float)typical.Second, (float)typical.First);
        var possible = Array.FindAll(Enum.GetValues<PointOrder>(), order => CoordinatePlaces.HasCities(At(order).Latitude));
        if (stated is { } known && (possible.Contains(known) || options.Coordinates is not null))
        {
            return known;
        }

        var name = Wording.Quote(_head.NameOf(Roles[0]));
        var fitting = possible.Length == 2 && options.TimeZone is { } zone
            ? Array.FindAll(possible, order => TimeZones.FitsBetter(zone, At(order), than: At(1 - order)))
            : possible;
        if (stated is not null || fitting is not [var only])
        {
            throw _head.Ask("pointOrder", $"{name} holds pairs near {typical.First:0.##} and {typical.Second:0.##}"
                + $"{(stated is null ? "" : ", and in the order that its notation implies there is no city")}. Does the latitude or the longitude come first?");
        }

        _head.Note($"In {name} the {(only == PointOrder.LatLon ? "latitude" : "longitude")} is read first, since "
            + (possible.Length == 1 ? "the other order has no city." : "that fits the time zone."));
        return only;
    }

    private DropReason ReadCell(ReadOnlySpan<byte> text, out GeoPoint first, out GeoPoint last, out double km)
    {
        (first, last, km) = (default, default, 0);
        if (!PointText.TryRead(text, _isRoute, _numbers, out _) || (!_isRoute && _numbers.Count > 2))
        {
            return DropReason.NotCoordinates;
        }

        for (var at = 0; at < _numbers.Count; at += 2)
        {
            var (x, y) = _isLatitudeFirst ? (_numbers[at + 1], _numbers[at]) : (_numbers[at], _numbers[at + 1]);
            if (x == 0 || y == 0)
            {
                // A receiver with no fix. The rest of a route still counts.
                continue;
            }

            if (!Grid.TryPlace(_grid ?? CoordinateSystem.Degrees, x, y, out var point))
            {
                return DropReason.NotCoordinates;
            }

            (first, km, last) = first == default ? (point, 0, point) : (first, km + last.DistanceKm(point), point);
        }

        return first == default ? DropReason.NoCoordinates : DropReason.None;
    }
}
