using System.Numerics;

namespace RidePricing.Markets.Surge;

internal readonly record struct Vehicle(Vector2 Place, double CostPerKm);

/// <summary>The idle vehicles of one region, as columns, so that an order is weighed against several at once.</summary>
internal sealed class Depot
{
    private double[] _x = new double[16], _y = new double[16], _costPerKm = new double[16];

    public int Count { get; private set; }

    public Vehicle this[int index] => new(new((float)_x[index], (float)_y[index]), _costPerKm[index]);

    public void Clear() => Count = 0;

    public void Add(Vehicle vehicle)
    {
        if (Count == _x.Length)
        {
            Array.Resize(ref _x, 2 * Count);
            Array.Resize(ref _y, 2 * Count);
            Array.Resize(ref _costPerKm, 2 * Count);
        }

        (_x[Count], _y[Count], _costPerKm[Count]) = (vehicle.Place.X, vehicle.Place.Y, vehicle.CostPerKm);
        Count++;
    }

    /// <summary>The last vehicle takes the place of the one removed.</summary>
    public void RemoveAt(int index)
    {
        Count--;
        (_x[index], _y[index], _costPerKm[index]) = (_x[Count], _y[Count], _costPerKm[Count]);
    }

    public double PickupKm(int index, Vector2 pickup) => Math.Abs(_x[index] - pickup.X) + Math.Abs(_y[index] - pickup.Y);

    /// <summary>The profit of serving an order with each vehicle: its fare less the cost of pickup and trip.</summary>
    public void Weigh(in Request request, double fare, Span<double> profits)
    {
        Vector<double> x = new(request.Pickup.X), y = new(request.Pickup.Y), tripKm = new(request.DistanceKm), fares = new(fare);
        var index = 0;
        for (; index + Vector<double>.Count <= Count; index += Vector<double>.Count)
        {
            var pickupKm = Vector.Abs(new Vector<double>(_x, index) - x) + Vector.Abs(new Vector<double>(_y, index) - y);
            (fares - (new Vector<double>(_costPerKm, index) * (tripKm + pickupKm))).CopyTo(profits[index..]);
        }

        for (; index < Count; index++)
        {
            profits[index] = fare - (_costPerKm[index] * (request.DistanceKm + PickupKm(index, request.Pickup)));
        }
    }
}
