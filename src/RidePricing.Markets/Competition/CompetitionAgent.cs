using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Competition;

/// <summary>Plays one of the market's own algorithms against its rivals.</summary>
internal sealed class CompetitionAgent : Agent
{
    private readonly Lineup _lineup;
    private readonly Player _own;

    public CompetitionAgent(PricingAlgorithm algorithm, CompetitionScenario scenario, PolicySettings settings, RunContext run)
    {
        _lineup = new(scenario, RivalsOf(algorithm, settings), settings, run);
        _own = _lineup.Seat(algorithm, settings, _lineup.Own);
    }

    public override int TrainingEpisodes => Math.Max(_own.TrainingEpisodes, _lineup.TrainingEpisodes);

    public override void Train(Episode episode, Recorder recorder) => Evaluate(episode, recorder);

    public override void Evaluate(Episode episode, Recorder recorder) => _lineup.Play(episode, _own, episode.IsTraining, recorder);

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        _own.PersistPolicy(checkpoint, "own");
        _lineup.PersistPolicy(checkpoint);
    }

    public override void PersistTraining(Checkpoint checkpoint)
    {
        _own.PersistTraining(checkpoint, "own");
        _lineup.PersistTraining(checkpoint);
    }

    protected override void Release()
    {
        _own.Dispose();
        _lineup.Dispose();
    }

    /// <summary>Null when one player takes every seat: the rivals are only named, and would do just as the first provider.</summary>
    private static RivalPolicy? RivalsOf(PricingAlgorithm algorithm, PolicySettings settings)
    {
        var rivals = settings.Rivals ?? CompetitionMarket.Named(algorithm);
        if (rivals.Settings is not null)
        {
            return rivals;
        }

        var (kind, ownPrice) = (CompetitionMarket.KindOf(rivals), (settings as FixedSettings)?.Price);
        return kind == PricingAlgorithm.Fixed && settings.RivalPrice is { } price && price != ownPrice
            ? rivals with { Settings = new FixedSettings { Price = price } }
            : kind == algorithm ? null : rivals;
    }
}
