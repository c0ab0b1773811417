using System.Runtime.CompilerServices;

namespace RidePricing.Markets.Pooling;

/// <summary>A place, in miles. Doubles, so that costs of routes can be compared without slack.</summary>
internal readonly record struct Point(double X, double Y)
{
    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double scale, Point a) => new(scale * a.X, scale * a.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MilesTo(Point other) => Math.Sqrt(((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y)));
}

internal readonly record struct Request(Point Origin, Point Destination);

/// <summary>A pickup or a drop-off.</summary>
/// <param name="Place">Where the shuttle stops.</param>
/// <param name="Door">Where the rider comes from, or is going.</param>
/// <param name="Rider">The rider's place in this shuttle's order of requests, from 0.</param>
/// <param name="IsPickup">Or else it is a drop-off.</param>
internal readonly record struct Stop(Point Place, Point Door, int Rider, bool IsPickup);

/// <summary>A shuttle at one moment. It never changes, so the branches of a decision tree can share it.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Route">The stops ahead.</param>
/// <param name="Riders">How many riders it has been given in all.</param>
/// <param name="PickedUp">How many of them it has picked up.</param>
/// <param name="DroppedOff">How many it has dropped off.</param>
internal readonly record struct Shuttle(Point Place, ReadOnlyMemory<Stop> Route = default, int Riders = 0, int PickedUp = 0, int DroppedOff = 0)
{
    public int OnBoard => PickedUp - DroppedOff;

    public int Waiting => Riders - PickedUp;

    /// <summary>The length of the route, up to and including a stop.</summary>
    public double MilesThrough(int lastStop)
    {
        var (miles, at) = (0.0, Place);
        foreach (var stop in Route.Span[..(lastStop + 1)])
        {
            (miles, at) = (miles + at.MilesTo(stop.Place), stop.Place);
        }

        return miles;
    }

    /// <summary>Drives along the route, and adds what its riders go through on the way. With no stops left, it stays where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Shuttle Drive(double miles, ref RiderMiles spent)
    {
        var (place, pickedUp, droppedOff, done) = (Place, PickedUp, DroppedOff, 0);
        foreach (ref readonly var stop in Route.Span)
        {
            var leg = place.MilesTo(stop.Place);
            var driven = Math.Min(leg, miles);
            spent.Waiting += driven * (Riders - pickedUp);
            spent.Riding += driven * (pickedUp - droppedOff);
            if (leg > miles)
            {
                place += miles / leg * (stop.Place - place);
                break;
            }

            spent.Walked += stop.Place.MilesTo(stop.Door);
            (miles, place, done) = (miles - leg, stop.Place, done + 1);
            (stop.IsPickup ? ref pickedUp : ref droppedOff)++;
        }

        return new(place, Route[done..], Riders, pickedUp, droppedOff);
    }
}

/// <summary>Summed over riders: the miles that their shuttle drove while they waited and while they rode, and the miles that they walked.</summary>
internal record struct RiderMiles(double Waiting, double Riding, double Walked);
