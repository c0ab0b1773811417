using System.Numerics.Tensors;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>The paper's baseline: Q-learning (Watkins and Dayan, 1992) with a table for each provider, and nothing added.</summary>
internal sealed class PlainTablePricer : PlainPricer
{
    private readonly QLearningSettings _settings;
    private readonly StateBins _bins;
    private readonly int _prices;
    private readonly float[] _values;

    public PlainTablePricer(CompetitionScenario scenario, QLearningSettings settings, Seats seats, RunContext run)
        : base(scenario, settings, seats, run)
    {
        (_settings, _bins, _prices) = (settings, new(scenario, settings), scenario.Prices.Count);
        _values = new float[seats.Count * _bins.Count * _prices];
    }

    public override void PersistPolicy(Checkpoint checkpoint, string name) => checkpoint.Sync($"{name}.table", _values.AsSpan());

    protected override int BestAction(int member, PricingState state) => TensorPrimitives.IndexOfMax(RowOf(member, state));

    protected override void Remember(int member, PricingState state, int action, double reward, PricingState next)
    {
        ref var value = ref RowOf(member, state)[action];
        value += (float)(_settings.StepSize * (reward + (_settings.Discount * TensorPrimitives.Max(RowOf(member, next))) - value));
    }

    private Span<float> RowOf(int member, PricingState state) => _values.AsSpan(((member * _bins.Count) + _bins.Of(state)) * _prices, _prices);
}
