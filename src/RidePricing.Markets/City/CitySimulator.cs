using System.Runtime.InteropServices;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Markets.City.Books;
using RidePricing.Markets.City.Control;
using RidePricing.Markets.City.Demand;
using RidePricing.Markets.City.Dispatch;
using RidePricing.Markets.City.Offers;
using RidePricing.Markets.City.Supply;
using RidePricing.Markets.City.Vehicles;

namespace RidePricing.Markets.City;

/// <summary>Plays one episode, second by second.</summary>
internal sealed class CitySimulator
{
    private readonly ObservedCity _city;
    private readonly CityScenario _scenario;
    private readonly Drivers _drivers;
    private readonly Rates _rates;
    private readonly bool _isWeekend;
    private readonly ZoneBoard _board;
    private readonly Shifts _shifts;
    private readonly Moves _moves;
    private readonly Subsidies _subsidies;
    private readonly Counter _counter;
    private readonly InsertionSearch? _insertions;
    private readonly BatchMatcher? _matcher;
    private readonly Quote[] _quotes;
    private readonly List<Order> _unmatched = [];
    private readonly List<Waiting> _waiting = [];
    private readonly int _maxWaitMs, _stopMs;
    private Speeds _speeds = null!;

    public CitySimulator(Today today, CityScenario scenario, Drivers drivers, ObservedDay day, Dice dice, params Controller[] controllers)
    {
        (_city, _scenario, _drivers, _isWeekend) = (today.City, scenario, drivers, day.IsWeekend);
        (_rates, _maxWaitMs, _stopMs) = (new(_city, scenario, today.HourlyPay), scenario.MaxWaitMs, scenario.StopMs);
        Requests = Demand.Requests.Of(_city, day, scenario, today.RequestsPerTrip, dice.For(0));
        _shifts = new(_city, scenario, drivers, day.IsWeekend, dice.For(1));
        Fleet = _shifts.Fleet;
        var board = _board = new(today, scenario, controllers);
        Books = new(_city, scenario, _rates, Fleet, day, board);
        _subsidies = new(today, scenario, board, day);
        _moves = new(today, scenario, drivers, _rates, board, _subsidies, dice.For(2));
        _counter = new(scenario, today, _rates, Fleet, board);
        _quotes = new Quote[scenario.Platforms.Count];
        _matcher = scenario.Dispatch == DispatchRule.Batch ? new(Fleet, _rates.CostPerKm, _rates.PayPerMs) : null;
        if (scenario.Seats > 1)
        {
            Plans = new(Fleet, _quotes.Length * _city.Model.Graph.NodeCount, _stopMs, Books.Enter, ride => Books.Enter(ride));
            _insertions = new(Fleet, Plans, scenario.Seats, _stopMs);
        }
    }

    public Request[] Requests { get; }

    public Fleet Fleet { get; }

    public PooledPlans? Plans { get; }

    public CityBooks Books { get; }

    public EpisodeProgress? Progress { get; set; }

    public CityBooks Play(CancellationToken cancellation)
    {
        var (second, next) = ((Clock.Opening - (60 * _scenario.WarmUpMinutes)) / Clock.StepSeconds * Clock.StepSeconds, 0);
        for (; second < _city.Clock.Closing || _unmatched.Count > 0; second++)
        {
            cancellation.ThrowIfCancellationRequested();
            Fleet.Tick(second);
            Plans?.Tick(second);
            if (second % Clock.StepSeconds == 0 && second < _city.Clock.Closing)
            {
                Progress?.Reach(second, _city.Clock.Closing);
                BeginStep(second);
            }

            while (next < Requests.Length && Requests[next].Trip.Second == second)
            {
                Serve(Requests[next++]);
            }

            if (_unmatched.Count > 0 && second % _scenario.BatchSeconds == 0)
            {
                MatchBatch();
            }
        }

        for (var vehicle = 0; vehicle < Fleet.Count; vehicle++)
        {
            Plans?.Close(vehicle);
        }

        Books.Close(_drivers);
        _board.Reward();
        return Books;
    }

    private void BeginStep(int second)
    {
        _speeds = _city.SpeedsAt(second, _isWeekend);
        _shifts.Change(second, Plans, Books);
        Books.EnterIdle(second);
        _board.Decide(second, Fleet, _subsidies);
        _moves.Make(second, Fleet, Plans, _speeds, Books);
    }

    private void Serve(in Request request)
    {
        var (trip, latestMs) = (request.Trip, request.AtMs + _maxWaitMs);
        var untilBatchMs = _matcher is null ? 0 : SecondsUntilBatch(trip.Second) * Clock.MsPerSecond;
        var (zone, directMs) = (_city.Zones.Of(trip.From), _insertions is null ? 0 : _speeds.Ms(trip.From, trip.To));
        for (var platform = 0; platform < _quotes.Length; platform++)
        {
            var nearest = Fleet.Nearest(platform, trip.From, latestMs - untilBatchMs, _speeds);
            _quotes[platform].Single = nearest with { AtMs = nearest.AtMs + untilBatchMs };
            _quotes[platform].Pooled = _insertions is null
                ? Insertion.None
                : _insertions.Cheapest(platform, AsPooled(new(request, platform, zone, IsPooled: true), directMs), _speeds);
            _board.NoteQuote(platform, zone, _quotes[platform].Lead is { Exists: true } lead ? lead.AtMs - request.AtMs : _maxWaitMs);
        }

        var choice = _counter.Present(request, zone, _quotes, directMs);
        Books.EnterRequest(request, zone, choice);
        if (choice.Offer < 0)
        {
            return;
        }

        var order = _counter.OrderOf(request, zone, choice);
        if (order.IsPooled)
        {
            BookPooled(order, _quotes[order.Platform].Pooled, directMs);
        }
        else if (_matcher is null)
        {
            BookSingle(order, _quotes[order.Platform].Single);
        }
        else
        {
            _unmatched.Add(order);
        }
    }

    private int SecondsUntilBatch(int second) => (_scenario.BatchSeconds - (second % _scenario.BatchSeconds)) % _scenario.BatchSeconds;

    private PooledRider AsPooled(in Order order, int directMs) => new()
    {
        Order = order,
        DirectMs = directMs,
        LatestPickupMs = order.Request.AtMs + _maxWaitMs,
        LongestRideMs = (int)((1 + _scenario.MaxDetour) * (directMs + _stopMs)),
    };

    /// <summary>Nothing can change a single ride once it is booked, so all of it is entered at once.</summary>
    private void BookSingle(in Order order, Pickup pickup)
    {
        var (trip, isCounted) = (order.Request.Trip, order.Request.IsCounted);
        var rideMs = (int)Math.Round(trip.Seconds * (double)Clock.MsPerSecond);
        var dropoffMs = pickup.AtMs + _stopMs + rideMs;
        Plans?.Close(pickup.Vehicle);
        ref readonly var vehicle = ref Fleet[pickup.Vehicle];
        Books.EnterBooking(order, vehicle, _subsidies.Pay(order, vehicle));
        Books.EnterHire(order, vehicle, pickup.Km + trip.Km, pickup.DriveMs + rideMs + (2 * _stopMs));
        Books.Enter(new Leg(pickup.Vehicle, pickup.AtMs - pickup.DriveMs, pickup.AtMs, pickup.Km, 0, isCounted));
        Books.Enter(new Leg(pickup.Vehicle, dropoffMs - rideMs, dropoffMs, trip.Km, 1, isCounted));
        Books.Enter(new Ride(order, pickup.Vehicle, pickup.AtMs, dropoffMs, rideMs));
        Fleet.Send(pickup.Vehicle, Duty.Serving, trip.To, dropoffMs + _stopMs);
    }

    private void BookPooled(in Order order, Insertion insertion, int directMs)
    {
        ref readonly var vehicle = ref Fleet[insertion.Vehicle];
        Books.EnterBooking(order, vehicle, _subsidies.Pay(order, vehicle));
        if (insertion.After == PooledPlans.None)
        {
            Books.EnterHire(order, vehicle, insertion.Pickup.Km + order.Request.Trip.Km, insertion.Pickup.DriveMs + directMs + (2 * _stopMs));
        }

        Plans!.Insert(insertion, AsPooled(order, directMs), _speeds);
    }

    private void MatchBatch()
    {
        var orders = CollectionsMarshal.AsSpan(_unmatched);
        _waiting.Clear();
        foreach (ref var order in orders)
        {
            var trip = order.Request.Trip;
            var margin = order.Price - _rates.CostOf(trip.Km, Clock.MsPerSecond * trip.Seconds);
            _waiting.Add(new(order.Platform, trip.From, order.Request.AtMs + _maxWaitMs, margin));
        }

        _matcher!.Match(CollectionsMarshal.AsSpan(_waiting), _speeds);
        var (nextBatchMs, kept) = (Fleet.NowMs + (_scenario.BatchSeconds * Clock.MsPerSecond), 0);
        for (var index = 0; index < orders.Length; index++)
        {
            if (_matcher.PickupOf(index) is { Exists: true } pickup)
            {
                BookSingle(orders[index], pickup);
            }
            else if (_waiting[index].LatestMs < nextBatchMs)
            {
                Books.EnterLoss(orders[index]);
            }
            else
            {
                orders[kept++] = orders[index];
            }
        }

        CollectionsMarshal.SetCount(_unmatched, kept);
    }
}
