using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Matching;

namespace RidePricing.Markets.Surge;

/// <summary>Plays episodes, step by step.</summary>
internal sealed class SurgeSimulator(SurgeScenario scenario, City city, RunContext run)
{
    private readonly Board _board = new(scenario.RegionCount);
    private readonly Depot[] _depots = [.. Enumerable.Range(0, scenario.RegionCount).Select(_ => new Depot())];
    private readonly List<Order>[] _waiting = [.. Enumerable.Range(0, scenario.RegionCount).Select(_ => new List<Order>())];

    /// <summary>By the step at which they are idle again.</summary>
    private readonly List<Vehicle>[] _returning = [.. Enumerable.Range(0, scenario.Steps).Select(_ => new List<Vehicle>())];
    private readonly int[] _requestsPerStep = new int[scenario.Steps];
    private readonly AssignmentSolver _solver = new();
    private readonly List<Request> _requests = [];
    private readonly List<double> _profits = [];
    private readonly List<int> _vehicleOfOrder = [];

    public void Play(Episode episode, Pricer pricer, SurgeBooks books)
    {
        var demand = run.Random("demand", episode);
        var learner = episode.IsTraining && pricer.WatchesTraining ? pricer : null;
        Reset(episode);
        city.DrawCounts(episode, demand, _requestsPerStep);
        for (var step = 0; step < _requestsPerStep.Length; step++)
        {
            run.Reach(step, _requestsPerStep.Length);
            var requests = Sized(_requests, _requestsPerStep[step]);
            city.DrawRequests(episode, step, demand, requests);
            Observe(step, requests);
            pricer.SetPrices(_board);
            books.EnterPrices(_board);
            TakeOrders(requests, demand, books, learner);
            for (var region = 0; region < _depots.Length; region++)
            {
                run.Cancellation.ThrowIfCancellationRequested();
                Match(region, books, learner);
            }

            books.EnterMatching(_board);
            learner?.SeeMatching(_board);
            pricer.EndStep(_board);
        }

        books.Close(stillWaiting: _waiting.Sum(orders => orders.Count));
    }

    private static Span<T> Sized<T>(List<T> buffer, int count)
    {
        CollectionsMarshal.SetCount(buffer, count);
        return CollectionsMarshal.AsSpan(buffer);
    }

    private void Reset(Episode episode)
    {
        Array.ForEach(_depots, depot => depot.Clear());
        Array.ForEach(_waiting, orders => orders.Clear());
        Array.ForEach(_returning, vehicles => vehicles.Clear());
        Array.Fill(_board.Prices, city.PriceAt(0.5));
        Array.Clear(_board.Matches);
        Array.Clear(_board.Profit);
        var supply = run.Random("supply", episode);
        for (var vehicle = 0; vehicle < scenario.Vehicles; vehicle++)
        {
            _returning[0].Add(city.DrawVehicle(episode, supply));
        }
    }

    private void Observe(int step, ReadOnlySpan<Request> requests)
    {
        _board.Step = step;
        foreach (var vehicle in _returning[step])
        {
            _depots[city.RegionOf(vehicle.Place)].Add(vehicle);
        }

        for (var region = 0; region < _depots.Length; region++)
        {
            (_board.Idle[region], _board.Requests[region]) = (_depots[region].Count, 0);
            (_board.Waiting[region], _board.Declined[region], _board.Expired[region]) = (_waiting[region].Count, 0, 0);
        }

        foreach (ref readonly var request in requests)
        {
            _board.Requests[city.RegionOf(request.Pickup)]++;
        }
    }

    /// <summary>Every request draws its highest fare and its patience whatever the price, so that all policies meet the same riders.</summary>
    private void TakeOrders(ReadOnlySpan<Request> requests, RandomSource demand, SurgeBooks books, Pricer? learner)
    {
        foreach (ref readonly var request in requests)
        {
            var region = city.RegionOf(request.Pickup);
            var (highestFare, lastStep) = city.DrawRider(request, _board.Step, demand);
            var fare = _board.Prices[region] * request.DistanceKm;
            learner?.SeeAnswer(region, request.DistanceKm, fare <= highestFare);
            if (fare <= highestFare)
            {
                _waiting[region].Add(new(request, fare, highestFare - fare, lastStep));
            }
            else
            {
                books.Declined++;
                _board.Declined[region]++;
            }
        }
    }

    private void Match(int region, SurgeBooks books, Pricer? learner)
    {
        var depot = _depots[region];
        var orders = CollectionsMarshal.AsSpan(_waiting[region]);
        var profits = Sized(_profits, orders.Length * depot.Count);
        var vehicleOfOrder = Sized(_vehicleOfOrder, orders.Length);
        for (var order = 0; order < orders.Length; order++)
        {
            depot.Weigh(orders[order].Request, orders[order].Fare, profits.Slice(order * depot.Count, depot.Count));
        }

        (_board.Profit[region], _board.Matches[region]) = (_solver.Maximise(profits, vehicleOfOrder), 0);
        learner?.SeeShortfall(_board.Step, region, BestMissed(orders, vehicleOfOrder));
        var kept = 0;
        for (var order = 0; order < orders.Length; order++)
        {
            if (vehicleOfOrder[order] != AssignmentSolver.Unmatched)
            {
                var ride = Dispatch(orders[order], depot, vehicleOfOrder[order], books);
                learner?.SeeRide(_board.Step, region, ride);
                _board.Matches[region]++;
            }
            else if (orders[order].LastStep > _board.Step)
            {
                orders[kept++] = orders[order];
            }
            else
            {
                books.Expired++;
                _board.Expired[region]++;
            }
        }

        CollectionsMarshal.SetCount(_waiting[region], kept);

        // From the back, so that no vehicle still to be removed has moved.
        vehicleOfOrder.Sort();
        for (var order = orders.Length - 1; order >= 0 && vehicleOfOrder[order] != AssignmentSolver.Unmatched; order--)
        {
            depot.RemoveAt(vehicleOfOrder[order]);
        }
    }

    private RideOutcome Dispatch(in Order order, Depot depot, int index, SurgeBooks books)
    {
        var (vehicle, pickupKm) = (depot[index], depot.PickupKm(index, order.Request.Pickup));
        var ride = Outcome(order, vehicle.CostPerKm, pickupKm);
        books.EnterRide(order.Fare, vehicle.CostPerKm * (pickupKm + order.Request.DistanceKm), order.Surplus, pickupKm);
        if (ride.IdleAt < _returning.Length)
        {
            _returning[ride.IdleAt].Add(vehicle with { Place = order.Request.Dropoff });
        }

        return ride;
    }

    private RideOutcome Outcome(in Order order, double costPerKm, double pickupKm)
    {
        var drivenKm = pickupKm + order.Request.DistanceKm;
        return new(city.RegionOf(order.Request.Dropoff), _board.Step + scenario.StepsToDrive(drivenKm), order.Fare - (costPerKm * drivenKm));
    }

    /// <summary>The most profitable unmatched order, for a typical vehicle.</summary>
    private RideOutcome? BestMissed(ReadOnlySpan<Order> orders, ReadOnlySpan<int> vehicleOfOrder)
    {
        RideOutcome? best = null;
        for (var order = 0; order < orders.Length; order++)
        {
            if (vehicleOfOrder[order] == AssignmentSolver.Unmatched && Outcome(orders[order], city.MeanCostPerKm, city.TypicalPickupKm) is var ride && ride.Profit > (best?.Profit ?? 0))
            {
                best = ride;
            }
        }

        return best;
    }

    /// <summary>An accepted request. It keeps its fare while it waits.</summary>
    private readonly record struct Order(Request Request, double Fare, double Surplus, int LastStep);
}
