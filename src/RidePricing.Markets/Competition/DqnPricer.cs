using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.Competition;

/// <summary>The improved MADQN: a deep Q-network for each provider. They start alike and train on the same batches until pre-training ends.</summary>
internal sealed class DqnPricer(CompetitionScenario scenario, DqnSettings settings, Seats seats, RunContext run) : LearningPricer(scenario, settings, seats, run)
{
    private const int StateSize = 3;

    private readonly DqnLearner _learner = new(
        seats.Count, StateSize, new ActionBasis(settings.Head, LogPrices(scenario), settings.SmoothTerms), settings.ToOptions(),
        run.Random($"weights {seats.First}"), run.Device, startAlike: settings.Pretraining > 0);

    public override void Learn(Auction auction)
    {
        base.Learn(auction);
        _learner.UpdateInTurn(settings.UpdateEvery, Random, settings.LearningRateAt(Progress), IsPretraining);
    }

    public override void PersistPolicy(Checkpoint checkpoint, string name) => _learner.PersistPolicy(checkpoint, name);

    public override void PersistTraining(Checkpoint checkpoint, string name) => _learner.PersistTraining(checkpoint, name);

    protected override void Release() => _learner.Dispose();

    protected override int BestAction(int member, PricingState state) => _learner.BestAction(member, Encode(state, stackalloc float[StateSize]));

    protected override void Remember(int member, PricingState state, int action, double reward, PricingState next) =>
        _learner.Remember(member, Encode(state, stackalloc float[StateSize]), action, reward, Encode(next, stackalloc float[StateSize]));

    /// <summary>Brings the usual range of each part to about −1 … 1.</summary>
    private static Span<float> Encode(PricingState state, Span<float> input)
    {
        (input[0], input[1], input[2]) = ((float)(3 * state.Competitiveness) - 1, (float)(2 * (state.Quality - 2)), state.LoadLevel - 1);
        return input;
    }
}
