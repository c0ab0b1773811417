using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Trips.Cleaning;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columns;

/// <summary>Draws each end inside its zone. The trip's own values are the seed, so neither its row nor its file's format matters.</summary>
internal sealed class ZonePlaces(TableHead head, ZoneTable zones) : Places
{
    private readonly int _pickup = head[Role.PickupZone], _dropoff = head[Role.DropoffZone];

    public override IReadOnlyList<Role> Roles => [Role.PickupZone, Role.DropoffZone];

    public override DropReason Read(IRowSource row, ref RawTrip trip)
    {
        if (zones.Find(row[_pickup]) is not { } from || zones.Find(row[_dropoff]) is not { } to)
        {
            return FieldText.IsMissing(row[_pickup]) || FieldText.IsMissing(row[_dropoff]) ? DropReason.NoZone : DropReason.UnknownZone;
        }

        var seed = RandomSource.Mix(trip.StartSeconds ^ from.Seed) ^ to.Seed;
        foreach (var value in (ReadOnlySpan<double>)[trip.ElapsedSeconds, trip.Duration, trip.Fare])
        {
            seed = RandomSource.Mix(seed + (value > 0 ? BitConverter.SingleToUInt32Bits((float)value) : 0));
        }

        seed = trip.Copy == 0 ? seed : RandomSource.Mix(seed + (ulong)trip.Copy);
        trip.Pickup = from.Draw(seed);

        // A meter that shows no distance within one zone did not move, and a second draw would say that it did.
        trip.Dropoff = from.Seed == to.Seed && trip.Distance == 0 ? trip.Pickup : to.Draw(~seed);
        trip.Estimated |= Estimated.Places;
        return DropReason.None;
    }
}
