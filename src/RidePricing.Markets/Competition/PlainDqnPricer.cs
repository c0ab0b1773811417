using RidePricing.Core.Contracts;
using RidePricing.Learning.Published;

namespace RidePricing.Markets.Competition;

/// <summary>MADQN as published: a step of learning at every request, at first on the providers' common data.</summary>
internal sealed class PlainDqnPricer(CompetitionScenario scenario, DqnSettings settings, Seats seats, RunContext run) : PlainPricer(scenario, settings, seats, run)
{
    private const int StateSize = 3;

    private readonly Madqn _learner = new(
        seats.Count, StateSize, scenario.Prices.Count, settings.ToPublishedOptions(), run.Random($"weights {seats.First}"), run.Device);

    private bool _isPretraining;

    public override void Begin(Episode episode, bool isLearning)
    {
        base.Begin(episode, isLearning);
        _isPretraining = episode.Index < settings.PretrainingEpisodes;
    }

    public override void Learn(Auction auction)
    {
        base.Learn(auction);
        _learner.Step(Random, _isPretraining);
    }

    public override void PersistPolicy(Checkpoint checkpoint, string name) => _learner.PersistPolicy(checkpoint, name);

    public override void PersistTraining(Checkpoint checkpoint, string name) => _learner.PersistTraining(checkpoint, name);

    protected override void Release() => _learner.Dispose();

    protected override int BestAction(int member, PricingState state) => _learner.BestAction(member, Encode(state, stackalloc float[StateSize]));

    protected override void Remember(int member, PricingState state, int action, double reward, PricingState next) =>
        _learner.Remember(member, Encode(state, stackalloc float[StateSize]), action, reward, Encode(next, stackalloc float[StateSize]));

    private static Span<float> Encode(PricingState state, Span<float> input)
    {
        (input[0], input[1], input[2]) = ((float)state.Competitiveness, (float)state.Quality, (float)Auction.Loads[state.LoadLevel]);
        return input;
    }
}
