using RidePricing.Core.Contracts;
using RidePricing.Markets.City.Books;

namespace RidePricing.Markets.City;

/// <summary>Scores a scenario with every control left alone, once drivers have settled.</summary>
internal sealed class CityAgent(CityScenario scenario, RunContext run) : Agent
{
    private readonly CityRun _city = new(scenario, run);
    private bool? _isSettled;

    public override bool IsDeterministic => _city.IsReplay;

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        recorder.Add((CityMetrics.Settled, (_isSettled ??= _city.Settle()) ? 1 : 0));
        foreach (var simulator in _city.Open(episode))
        {
            CityMetrics.Report(simulator.Play(run.Cancellation), recorder);
        }
    }
}
