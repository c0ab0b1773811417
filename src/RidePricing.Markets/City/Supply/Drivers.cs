using RidePricing.Core.Contracts;
using RidePricing.Markets.City.Books;

namespace RidePricing.Markets.City.Supply;

/// <summary>What lasts from one episode to the next: how many drive for each platform, and what they expect of the zones.</summary>
internal sealed class Drivers
{
    /// <summary>Drivers who learn faster all rush to the same zones, and back in the next round.</summary>
    private const double LearningWeight = 0.1;
    private const double LeastPayRatio = 0.01, MostTurnout = 10;

    private readonly CityScenario _scenario;
    private readonly double[] _shares;

    /// <summary>Per platform, its drivers over those that it would have at today's pay.</summary>
    private readonly double[] _turnout;

    /// <summary>By what share of today's pay the last round's was higher.</summary>
    private double _payGap;

    public Drivers(CityScenario scenario, Outlook today)
    {
        (_scenario, _shares) = (scenario, scenario.Shares());
        (_turnout, Outlooks) = ([.. _shares.Select(_ => 1.0)], [.. _shares.Select(_ => today.Copy())]);
        KeepToCap();
    }

    public Outlook[] Outlooks { get; }

    private double Cap => _scenario.Regulation.FleetCap ?? double.PositiveInfinity;

    private double AllRobotaxis => Math.Min(_scenario.Fleet * _scenario.AutonomousShare, Cap);

    /// <summary>A platform's drivers, as a multiple of today's whole fleet.</summary>
    public double HumansOf(int platform) => _scenario.Fleet * (1 - _scenario.AutonomousShare) * _shares[platform] * _turnout[platform];

    public double RobotaxisOf(int platform) => AllRobotaxis * _shares[platform];

    /// <summary>The pay at which a platform's last driver just comes, as a multiple of today's.</summary>
    public double ReservationOf(int platform) =>
        _scenario.Drivers.Elasticity > 0 && _scenario.Vehicles is null ? Math.Pow(_turnout[platform], 1 / _scenario.Drivers.Elasticity) : 1;

    /// <summary>Learns from some episodes, and lets drivers join or leave.</summary>
    /// <param name="episodes">Their books.</param>
    /// <param name="todaysPay">The hourly pay in today's market, with the same riders.</param>
    /// <param name="rates">The price of time and distance.</param>
    /// <returns>The larger of two moves: the drivers who joined or left, as a share of the fleet, and the change in pay, as a share of today's.</returns>
    public double Respond(IReadOnlyList<CityBooks> episodes, double todaysPay, Rates rates)
    {
        double[] before = [.. Enumerable.Range(0, _shares.Length).Select(HumansOf)];
        var elasticity = _scenario.Drivers.Elasticity;
        for (var platform = 0; platform < _shares.Length; platform++)
        {
            Outlooks[platform].Learn([.. episodes.Select(books => books.Experiences[platform])], _shares[platform], LearningWeight, rates);
            var ratio = Account.HourlyPay(episodes.Select(books => books.Accounts[platform])) / todaysPay;
            if (_scenario.Vehicles is null && todaysPay > 0 && double.IsFinite(ratio))
            {
                // Pay falls about as fast as drivers come, so this share of the way to ratio^ε lands near the balance.
                var wanted = Math.Pow(Math.Max(ratio, LeastPayRatio), elasticity);
                _turnout[platform] = Math.Min(_turnout[platform] * Math.Pow(wanted / _turnout[platform], 1 / (1 + elasticity)), MostTurnout);
            }
        }

        KeepToCap();
        var fleetMove = before.Select((humans, platform) => Math.Abs(HumansOf(platform) - humans)).Sum() / (before.Sum() + AllRobotaxis);
        var payGap = (Account.HourlyPay(episodes.SelectMany(books => books.Accounts)) - todaysPay) / rates.PayPerHour;
        (var payMove, _payGap) = (Math.Abs(payGap - _payGap), payGap);
        return double.MaxNumber(fleetMove, payMove);
    }

    public void Persist(Checkpoint checkpoint)
    {
        checkpoint.Sync("drivers/turnout", _turnout.AsSpan());
        checkpoint.Sync("drivers/payGap", ref _payGap);
        for (var platform = 0; platform < Outlooks.Length; platform++)
        {
            Outlooks[platform].Persist(checkpoint, $"drivers/outlook/{platform}");
        }
    }

    /// <summary>Under a cap, every platform turns away the same share of its drivers.</summary>
    private void KeepToCap()
    {
        var (humans, room) = (Enumerable.Range(0, _shares.Length).Sum(HumansOf), Cap - AllRobotaxis);
        for (var platform = 0; platform < _turnout.Length && humans > room; platform++)
        {
            _turnout[platform] = Math.Max(_turnout[platform] * room / humans, double.Epsilon);
        }
    }
}
