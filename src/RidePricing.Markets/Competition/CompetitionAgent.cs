using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>Seats a policy's algorithm, its rivals and the passenger at one simulator.</summary>
internal sealed class CompetitionAgent : Agent
{
    private readonly CompetitionScenario _scenario;
    private readonly CompetitionSimulator _simulator;
    private readonly Seats _own;
    private readonly (string Name, Player Player)[] _named;
    private readonly Player[] _players;

    public CompetitionAgent(PricingAlgorithm algorithm, CompetitionScenario scenario, PolicySettings settings, RunContext run)
    {
        _scenario = scenario;
        _simulator = new CompetitionSimulator(scenario, run);
        var providers = scenario.Fleets.Count;
        var rivals = settings.Rivals ?? algorithm;
        var price = (settings as FixedSettings)?.Price;
        var isBalanced = rivals == algorithm && (algorithm != PricingAlgorithm.Fixed || (settings.RivalPrice ?? price) == price);
        _own = new Seats(0, isBalanced ? providers : 1);

        List<(string, Player)> named = [("own", Seat(algorithm, _own, price))];
        if (_own.Count < providers)
        {
            named.Add(("rivals", Seat(rivals, new Seats(1, providers - 1), settings.RivalPrice ?? price)));
        }

        named.Add(("passenger", scenario.Passenger == PassengerModel.Dqn ? new DqnPassenger(scenario, settings.Episodes, run) : new ExactPassenger(new PricingGame(scenario))));
        _named = [.. named];
        _players = [.. _named.Select(entry => entry.Player)];
        TrainingEpisodes = _players.Any(player => player.Learns) ? settings.Episodes : 0;

        Player Seat(PricingAlgorithm played, Seats seats, double? fixedPrice) => played switch
        {
            PricingAlgorithm.Dqn => new DqnPricer(scenario, settings as DqnSettings ?? new() { Episodes = settings.Episodes }, seats, run),
            PricingAlgorithm.QLearning => new TablePricer(scenario, settings as QLearningSettings ?? new() { Episodes = settings.Episodes }, seats, run),
            PricingAlgorithm.Nash => new EquilibriumPricer(scenario, seats, run, 1, 1),
            PricingAlgorithm.Premium => new EquilibriumPricer(scenario, seats, run, EquilibriumPricer.Premium, EquilibriumPricer.Premium),
            PricingAlgorithm.Undercut => new EquilibriumPricer(scenario, seats, run, EquilibriumPricer.Undercut, EquilibriumPricer.Undercut),
            PricingAlgorithm.Random => new EquilibriumPricer(scenario, seats, run, EquilibriumPricer.Undercut, EquilibriumPricer.Premium),
            _ => new FixedPricer(seats, scenario.Prices.Clip(fixedPrice!.Value)),
        };
    }

    public override int TrainingEpisodes { get; }

    public override void Train(Episode episode, Recorder recorder) => Evaluate(episode, recorder);

    public override void Evaluate(Episode episode, Recorder recorder) => _simulator.Play(episode, _players, new CompetitionBooks(_scenario, _own, recorder));

    public override void PersistPolicy(Checkpoint checkpoint) => Array.ForEach(_named, entry => entry.Player.PersistPolicy(checkpoint, entry.Name));

    public override void PersistTraining(Checkpoint checkpoint) => Array.ForEach(_named, entry => entry.Player.PersistTraining(checkpoint, entry.Name));

    protected override void Release() => Array.ForEach(_players, player => player.Dispose());
}
