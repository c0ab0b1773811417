using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;
using RidePricing.Markets.Controllers;

namespace RidePricing.Markets.Competition;

/// <summary>A simulator with all who play at it besides the policy: its rivals and the passenger.</summary>
internal sealed class Lineup : IDisposable
{
    private readonly CompetitionScenario _scenario;
    private readonly RunContext _run;
    private readonly CompetitionSimulator _simulator;
    private readonly (string Name, Player Player)[] _others;

    /// <param name="scenario">The market.</param>
    /// <param name="rivals">Null when the policy plays every provider.</param>
    /// <param name="policy">Gives the passenger, and rivals that are only named, their variant and length of training.</param>
    /// <param name="run">Its seed and data.</param>
    public Lineup(CompetitionScenario scenario, RivalPolicy? rivals, PolicySettings policy, RunContext run)
    {
        (_scenario, _run, _simulator) = (scenario, run, new(scenario, run));
        Own = new(0, rivals is null ? scenario.Fleets.Count : 1);
        Player passenger = scenario.Passenger == PassengerModel.BestResponse ? new ExactPassenger(new(scenario))
            : (scenario.PassengerVariant ?? policy.Variant) == LearnerVariant.Published ? new PlainDqnPassenger(scenario, policy.Episodes, run)
            : new DqnPassenger(scenario, policy.Episodes, run);
        _others = Own.Count < scenario.Fleets.Count ? [("rivals", SeatRivals(rivals!, policy)), ("passenger", passenger)] : [("passenger", passenger)];
        TrainingEpisodes = _others.Max(other => other.Player.TrainingEpisodes);
    }

    /// <summary>The policy's providers.</summary>
    public Seats Own { get; }

    /// <summary>What the rivals and the passenger need.</summary>
    public int TrainingEpisodes { get; }

    /// <summary>Settings of another algorithm give their variant and length of training, and no more.</summary>
    public Player Seat(PricingAlgorithm algorithm, PolicySettings settings, Seats seats) => algorithm switch
    {
        PricingAlgorithm.Dqn when settings.IsPublished => new PlainDqnPricer(_scenario, settings.As<DqnSettings>(), seats, _run),
        PricingAlgorithm.Dqn => new DqnPricer(_scenario, settings.As<DqnSettings>(), seats, _run),
        PricingAlgorithm.QLearning when settings.IsPublished => new PlainTablePricer(_scenario, settings.As<QLearningSettings>(), seats, _run),
        PricingAlgorithm.QLearning => new TablePricer(_scenario, settings.As<QLearningSettings>(), seats, _run),
        PricingAlgorithm.Nash => new EquilibriumPricer(_scenario, seats, _run, 1, 1),
        PricingAlgorithm.Premium => new EquilibriumPricer(_scenario, seats, _run, EquilibriumPricer.Premium, EquilibriumPricer.Premium),
        PricingAlgorithm.Undercut => new EquilibriumPricer(_scenario, seats, _run, EquilibriumPricer.Undercut, EquilibriumPricer.Undercut),
        PricingAlgorithm.Random => new EquilibriumPricer(_scenario, seats, _run, EquilibriumPricer.Undercut, EquilibriumPricer.Premium),
        _ => Seat(new ConstantController(SeatFor(seats), (settings as FixedSettings ?? new()).Price), seats),
    };

    public Player Seat(Controller controller, Seats seats) => new ControlledPricer(controller, seats, _simulator.Fleets) { IsRival = seats.First > 0 };

    public void Play(Episode episode, Player own, bool isLearning, Recorder recorder) =>
        _simulator.Play(episode, [own, .. _others.Select(other => other.Player)], isLearning, new(_scenario, Own, recorder));

    public void PersistPolicy(Checkpoint checkpoint) => Array.ForEach(_others, other => other.Player.PersistPolicy(checkpoint, other.Name));

    public void PersistTraining(Checkpoint checkpoint) => Array.ForEach(_others, other => other.Player.PersistTraining(checkpoint, other.Name));

    public void Dispose() => Array.ForEach(_others, other => other.Player.Dispose());

    private Player SeatRivals(RivalPolicy rivals, PolicySettings policy)
    {
        var seats = new Seats(1, _scenario.Fleets.Count - 1);
        return rivals.Algorithm is ControllerAlgorithm algorithm
            ? Seat(algorithm.CreateController(rivals.Settings, SeatFor(seats) with { Name = "rivals" }), seats)
            : Seat(CompetitionMarket.KindOf(rivals)!.Value,
                (PolicySettings?)rivals.Settings ?? new() { Episodes = policy.Episodes, Variant = policy.Variant }, seats);
    }

    private Seat SeatFor(Seats seats) => new(CompetitionControl.Problem, seats.Count, ControlledPricer.RangesOf(_scenario), _run);
}
