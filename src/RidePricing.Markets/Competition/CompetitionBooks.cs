using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>Turns one episode's settled auctions into metrics and series.</summary>
internal sealed class CompetitionBooks
{
    private readonly CompetitionScenario _scenario;
    private readonly PricingGame _game;
    private readonly Seats _judged;
    private readonly Recorder _recorder;
    private readonly double[] _profits;
    private readonly List<Account> _means = [];
    private readonly Account _price, _providerUtility, _regret, _passengerUtility, _socialWelfare;
    private readonly Account _transactionProfit, _marketShare, _serviceDemand, _costEfficiency, _serviceRate, _ownPassengerUtility, _ownSocialWelfare;
    private readonly Account? _passengerRegret;
    private readonly SeriesRecorder? _profit, _cumulativeProfit;
    private readonly (SeriesRecorder? Profit, SeriesRecorder? Idle)[] _byProvider;

    /// <param name="scenario">The scenario played.</param>
    /// <param name="judged">The providers whose regret counts.</param>
    /// <param name="recorder">Where the numbers go.</param>
    public CompetitionBooks(CompetitionScenario scenario, Seats judged, Recorder recorder)
    {
        (_scenario, _judged, _recorder) = (scenario, judged, recorder);
        _game = new PricingGame(scenario);
        _profits = new double[scenario.Fleets.Count];
        _price = Open(CompetitionMetrics.Price);
        _cumulativeProfit = SeriesOf(CompetitionMetrics.CumulativeProfit);
        _providerUtility = Open(CompetitionMetrics.ProviderUtility);
        _profit = SeriesOf(CompetitionMetrics.Profit);
        _regret = Open(CompetitionMetrics.Regret);
        _passengerUtility = Open(CompetitionMetrics.PassengerUtility);
        _socialWelfare = Open(CompetitionMetrics.SocialWelfare);
        _transactionProfit = Open(CompetitionMetrics.TransactionProfit);
        _marketShare = Open(CompetitionMetrics.MarketShare);
        _serviceDemand = Open(CompetitionMetrics.ServiceDemand);
        _costEfficiency = Open(CompetitionMetrics.CostEfficiency);
        _serviceRate = Open(CompetitionMetrics.ServiceRate);
        _byProvider = [.. _profits.Select((_, i) => (SeriesOf(CompetitionMetrics.ProfitOf[i]), SeriesOf(CompetitionMetrics.IdleOf[i])))];
        _ownPassengerUtility = Open(CompetitionMetrics.OwnPassengerUtility);
        _ownSocialWelfare = Open(CompetitionMetrics.OwnSocialWelfare);
        _passengerRegret = scenario.Passenger == PassengerModel.Dqn ? Open(CompetitionMetrics.PassengerRegret) : null;
    }

    public void Enter(int request, Auction auction, Fleet[] fleets)
    {
        EnterBids(request, auction);
        if (_passengerRegret is not null)
        {
            EnterDemands(request, auction, _passengerRegret);
        }

        _serviceRate.Add(request, auction.Winner < 0 ? 0 : 1);
        var (winner, profit) = auction.Winner < 0 ? (-1, 0) : EnterRide(request, auction.Bids[auction.Winner], auction.Profit);
        if (_recorder.WantsSeries)
        {
            _profit!.Add(request, winner == 0 ? profit : 0);
            _cumulativeProfit!.Add(request, _profits[0]);
            for (var provider = 0; provider < fleets.Length; provider++)
            {
                _byProvider[provider].Profit!.Add(request, winner == provider ? profit : 0);
                _byProvider[provider].Idle!.Add(request, fleets[provider].Idle);
            }
        }
    }

    public void Close(Fleet[] fleets)
    {
        _means.ForEach(account => _recorder.Add(account.Name, account.Mean));
        _recorder.Add(CompetitionMetrics.Profit.Name, _profits[0]);
        for (var provider = 0; provider < fleets.Length; provider++)
        {
            _recorder.Add(CompetitionMetrics.ProfitOf[provider].Name, _profits[provider]);
            _recorder.Add(CompetitionMetrics.IdleOf[provider].Name, fleets[provider].Idle);
        }
    }

    private void EnterBids(int request, Auction auction)
    {
        double total = auction.TotalEfficiency(), utility = 0, attainable = 0, attained = 0;
        foreach (ref readonly var bid in auction.Bids)
        {
            utility += bid.Utility;
            if (_judged.Contains(bid.Provider))
            {
                // Both sides face the exact passenger, so that a learning passenger's slips are not laid at the provider's door.
                var rivals = total - bid.CostEfficiency;
                attainable += _game.ProviderUtility(auction, bid, _game.BestResponse(auction, bid, rivals), rivals);
                attained += _game.ProviderUtility(auction, bid, bid.Price, rivals);
            }
        }

        _providerUtility.Add(request, utility / auction.Bids.Length);
        if (attainable > 0)
        {
            // A share of 1e-15 is what the equilibrium's rounding leaves, and no regret.
            var share = 1 - (attained / attainable);
            _regret.Add(request, share < 1e-12 ? 0 : share, attainable);
        }
    }

    private void EnterDemands(int request, Auction auction, Account regret)
    {
        double attainable = 0, attained = 0;
        foreach (ref readonly var bid in auction.Bids)
        {
            attainable += _game.PassengerUtility(bid.Quality, bid.Price, _game.Demand(bid.Quality, bid.Price));
            attained += _game.PassengerUtility(bid.Quality, bid.Price, bid.Demand);
        }

        if (attainable > 0)
        {
            regret.Add(request, 1 - (attained / attainable), attainable);
        }
    }

    private (int Provider, double Profit) EnterRide(int request, in Bid winner, double profit)
    {
        var passengerUtility = _game.PassengerUtility(winner.Quality, winner.Price, winner.Demand);
        _profits[winner.Provider] += profit;
        _price.Add(request, winner.Price);
        _transactionProfit.Add(request, profit);
        _marketShare.Add(request, winner.Provider == 0 ? 1 : 0);
        _passengerUtility.Add(request, passengerUtility);
        _serviceDemand.Add(request, winner.Demand);
        _costEfficiency.Add(request, winner.CostEfficiency);
        _socialWelfare.Add(request, profit + passengerUtility);
        if (winner.Provider == 0)
        {
            _ownPassengerUtility.Add(request, passengerUtility);
            _ownSocialWelfare.Add(request, profit + passengerUtility);
        }

        return (winner.Provider, profit);
    }

    private SeriesRecorder? SeriesOf(Metric metric) => _recorder.WantsSeries ? _recorder.Series(metric.Name, new(_scenario.Requests)) : null;

    private Account Open(Metric metric)
    {
        _means.Add(new Account(metric.Name, SeriesOf(metric)));
        return _means[^1];
    }

    /// <summary>A quantity that is averaged over the episode and also followed request by request.</summary>
    private sealed class Account(string name, SeriesRecorder? series)
    {
        private Mean _mean;

        public string Name => name;

        public double Mean => _mean.Value;

        public void Add(int request, double value, double weight = 1)
        {
            _mean.Add(value, weight);
            series?.Add(request, value, weight);
        }
    }
}
