using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Search;

namespace RidePricing.Markets.Pooling;

/// <summary>One tariff for everyone. When none is given, every tariff of a grid is tried on the same training draws.</summary>
internal sealed class FixedTariffAgent(PoolingScenario scenario, FixedSettings settings, RunContext run) : TariffAgent(scenario, run)
{
    private const int GridSteps = 40;
    private readonly GridSearch _deviations = new(GridSteps + 1, Better.Lower);
    private double _tariff;

    public override int TrainingEpisodes => settings.Tariff is null ? settings.Episodes : 0;

    public override Quote Price(Decision decision, ReadOnlySpan<Request> future, RandomSource random) => new(_tariff, decision.Rider.Acceptance(_tariff));

    public override void Train(Episode episode, Recorder recorder)
    {
        var (opening, requests) = Draw(episode);
        _deviations.Score(point =>
        {
            using var part = Run.Progress.Part(point, GridSteps + 2);
            _tariff = TariffAt(point);
            return Play(opening, requests, episode, new Recorder(wantsSeries: false));
        });
        Evaluate(episode, recorder);
    }

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        _tariff = settings.Tariff is { } given ? Math.Clamp(given, Scenario.Tariffs.Min, Scenario.Tariffs.Max) : TariffAt(_deviations.Best);
        base.Evaluate(episode, recorder);
    }

    public override void PersistPolicy(Checkpoint checkpoint)
    {
        if (settings.Tariff is null)
        {
            _deviations.Persist(checkpoint, "deviations");
        }
    }

    private double TariffAt(int point) => double.Lerp(Scenario.Tariffs.Min, Scenario.Tariffs.Max, (double)point / GridSteps);
}
