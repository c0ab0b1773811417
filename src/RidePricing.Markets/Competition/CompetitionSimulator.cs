using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>Plays episodes, request by request.</summary>
internal sealed class CompetitionSimulator
{
    private readonly CompetitionScenario _scenario;
    private readonly RunContext _run;
    private readonly PricingGame _game;
    private readonly RequestSource _requests;
    private readonly Auction _auction;
    private readonly Fleet[] _fleets;
    private readonly int _vehicles;

    /// <summary>The quality at each distance in cells that can be covered in time.</summary>
    private readonly double[] _qualityAt;
    private readonly (int Cell, int Distance)[] _nearest;
    private readonly double[] _previousPrices;
    private readonly PriorityQueue<(int Provider, int Cell), double> _onTrip = new();

    public CompetitionSimulator(CompetitionScenario scenario, RunContext run)
    {
        (_scenario, _run) = (scenario, run);
        _game = new PricingGame(scenario);
        _requests = new RequestSource(run.Trips);
        _fleets = [.. scenario.Fleets.Select(size => new Fleet(size))];
        _vehicles = scenario.Fleets.Sum();
        _auction = new Auction(_fleets.Length);
        _qualityAt = [.. Enumerable.Range(0, Fleet.MaxDistance + 1).Select(Fleet.PickupSeconds).Where(seconds => seconds < scenario.MaxPickupSeconds).Select(_game.Quality)];
        _nearest = new (int, int)[_fleets.Length];
        _previousPrices = new double[_fleets.Length];
    }

    public Fleet[] Fleets => _fleets;

    /// <param name="episode">Which episode.</param>
    /// <param name="players">The providers, then the passenger.</param>
    /// <param name="isLearning">Whether they explore and learn.</param>
    /// <param name="books">Where the outcomes go.</param>
    public void Play(Episode episode, ReadOnlySpan<Player> players, bool isLearning, CompetitionBooks books)
    {
        RandomSource demand = _run.Random("demand", episode), ties = _run.Random("ties", episode);
        Reset(episode);
        foreach (var player in players)
        {
            player.Begin(episode, isLearning);
        }

        for (var index = 0; index < _scenario.Requests; index++)
        {
            _run.Reach(index, _scenario.Requests);
            var request = _requests.Draw(episode, demand);
            var nowSeconds = index * _scenario.RequestIntervalSeconds;
            EndTrips(nowSeconds);
            CallForBids(request, _scenario.VehiclesReturn ? _onTrip.Count + 1 : index + 1);
            foreach (var player in players)
            {
                player.Act(_auction);
            }

            Settle(ties);
            Dispatch(request, nowSeconds);
            books.Enter(index, _auction, _fleets);
            foreach (var player in players)
            {
                player.SeeOutcome(_auction);
                if (isLearning)
                {
                    player.Learn(_auction);
                }
            }
        }

        foreach (var player in players)
        {
            player.End();
        }

        books.Close(_fleets);
    }

    private void Reset(Episode episode)
    {
        _onTrip.Clear();
        Array.Fill(_previousPrices, _scenario.Prices.Middle);
        var supply = _run.Random("supply", episode);
        foreach (var fleet in _fleets)
        {
            fleet.Clear();
            while (fleet.Idle < fleet.Size)
            {
                fleet.Park(_requests.DrawStart(episode, supply));
            }
        }
    }

    private void EndTrips(double nowSeconds)
    {
        while (_onTrip.TryPeek(out var vehicle, out var endSeconds) && endSeconds <= nowSeconds)
        {
            _onTrip.Dequeue();
            _fleets[vehicle.Provider].Park(vehicle.Cell);
        }
    }

    private void CallForBids(Request request, int vehiclesWanted)
    {
        var level = 3 * vehiclesWanted <= _vehicles ? 0 : 3 * vehiclesWanted <= 2 * _vehicles ? 1 : 2;
        _auction.Open(level, _game.ScarcityCost(Auction.Loads[level]), request.DistanceKm);
        for (var provider = 0; provider < _fleets.Length; provider++)
        {
            var (_, distance) = _nearest[provider] = _fleets[provider].Nearest(request.Origin);
            if (distance < _qualityAt.Length)
            {
                _auction.Enter(provider, _qualityAt[distance], _fleets[provider].Availability);
            }
        }

        var total = 0.0;
        foreach (ref var bid in _auction.Bids)
        {
            total += bid.PriorCompetitiveness = bid.Strength / _previousPrices[bid.Provider];
        }

        foreach (ref var bid in _auction.Bids)
        {
            bid.PriorCompetitiveness /= total;
        }
    }

    /// <summary>Works out every bidder's utility, and picks the winner among those that the passenger wants at all.</summary>
    private void Settle(RandomSource ties)
    {
        var bids = _auction.Bids;
        var (total, best, tied) = (_auction.TotalEfficiency(), double.NegativeInfinity, 0);
        for (var i = 0; i < bids.Length; i++)
        {
            ref var bid = ref bids[i];
            _previousPrices[bid.Provider] = bid.Price;
            bid.Utility = _game.ProviderUtility(_auction, bid, bid.Price, bid.Demand, total - bid.CostEfficiency);
            if (bid.Demand <= 0)
            {
                continue;
            }

            // Equal offers leave the equilibrium's iteration a rounding error apart, and must still tie.
            var score = _scenario.Winner == WinnerRule.ProviderUtility ? bid.Utility : _game.PassengerUtility(bid.Quality, bid.Price, bid.Demand);
            var margin = 1e-8 * Math.Abs(score);
            if (score > best + margin)
            {
                (best, tied, _auction.Winner) = (score, 1, i);
            }
            else if (score >= best - margin && ties.Next(++tied) == 0)
            {
                _auction.Winner = i;
            }
        }
    }

    private void Dispatch(Request request, double nowSeconds)
    {
        if (_auction.Winner < 0)
        {
            return;
        }

        var provider = _auction.Bids[_auction.Winner].Provider;
        var (cell, distance) = _nearest[provider];
        _auction.Profit = (_auction.Bids[_auction.Winner].Price - _scenario.Cost) * _auction.DistanceKm;
        _fleets[provider].Dispatch(cell);
        if (_scenario.VehiclesReturn)
        {
            _onTrip.Enqueue((provider, request.Destination), nowSeconds + Fleet.PickupSeconds(distance) + (3600 * request.DistanceKm / _scenario.SpeedKmh));
        }
    }
}
