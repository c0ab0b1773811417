using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Competition;

/// <summary>Lets a controller play every provider, or the first against rivals.</summary>
internal sealed class CompetitionArena(CompetitionScenario scenario, RivalPolicy? rivals, RunContext run) : Arena
{
    private readonly Lineup _lineup = new(scenario, rivals, new PolicySettings(), run);

    public override int Units => _lineup.Own.Count;

    public override IReadOnlyList<ControlRange> Ranges { get; } = ControlledPricer.RangesOf(scenario);

    public override int TrainingEpisodes => _lineup.TrainingEpisodes;

    public override bool PlaysCompetitors => Units > 1 && scenario.Scheme != PricingScheme.Ips;

    public override void Play(Episode episode, Controller controller, Recorder recorder) =>
        _lineup.Play(episode, _lineup.Seat(controller, _lineup.Own), controller.IsLearning, recorder);

    public override void PersistPolicy(Checkpoint checkpoint) => _lineup.PersistPolicy(checkpoint);

    public override void PersistTraining(Checkpoint checkpoint) => _lineup.PersistTraining(checkpoint);

    protected override void Release() => _lineup.Dispose();
}
