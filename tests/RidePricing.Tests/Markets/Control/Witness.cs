using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Trips;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.Tests.Markets.Control;

/// <summary>Stands between a market and a controller, and writes down all that passes in an episode.</summary>
internal sealed class Witness(Seat seat, Controller inner) : Controller(seat)
{
    public List<double[]> Signals { get; } = [];

    public List<double[]> Controls { get; } = [];

    public List<(int Decision, int DecisionsSoFar, double[] Parts)> Rewards { get; } = [];

    public IReadOnlyDictionary<string, double> Metrics { get; private set; } = null!;

    public Controller Inner => inner;

    public int Ends { get; private set; }

    public override bool WantsRewards => true;

    public IEnumerable<double> Everything => Signals.Concat(Controls).Concat(Rewards.Select(reward => reward.Parts)).SelectMany(row => row).Concat(Metrics.Values);

    /// <summary>One episode under a policy as an experiment file has it.</summary>
    public static Witness Of(string market, string scenario, string policy, Episode episode, int seed = 1)
    {
        var cell = Quick.Read($"market: {market}\nscenario: {{ {scenario} }}\npolicies:\n  - {policy.Replace("\n", "\n    ")}").Cells[0];
        var (algorithm, rivals) = ((ControllerAlgorithm)cell.Algorithm, ((ControllerSettings)cell.Settings).Rivals);
        return Play(algorithm.Problem, cell.Scenario, rivals, new(seed), episode, seat => algorithm.CreateController(cell.Settings, seat));
    }

    /// <summary>One evaluation episode in which every control is given this value, or is left alone.</summary>
    public static Witness Of(string market, string scenario, double? value = null, TripSet? trips = null)
    {
        var problem = MarketCatalog.BuiltIn.Find(market)!.Control!;
        var cell = Quick.Read($"{{ market: {market}, scenario: {{ {scenario} }}, policies: [{problem.Baseline}] }}", trips).Cells[0];
        return Play(problem, cell.Scenario, null, new(1, trips), Episode.Evaluation(0), seat => value is { } all ? new ConstantController(seat, all) : new Idle(seat));
    }

    public override void Reward(int decision, ReadOnlySpan<double> parts)
    {
        Assert.Equal(0, Ends);
        Rewards.Add((decision, Signals.Count, parts.ToArray()));
        inner.Reward(decision, parts);
    }

    public override void End()
    {
        Ends++;
        inner.End();
    }

    protected override void OnBegin(Episode episode)
    {
        inner.IsLearning = IsLearning;
        inner.Begin(episode);
    }

    protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
    {
        inner.Act(signals, controls);
        Signals.Add(signals.ToArray());
        Controls.Add(controls.ToArray());
    }

    private static Witness Play(ControlProblem problem, object scenario, RivalPolicy? rivals, RunContext run, Episode episode, Func<Seat, Controller> create)
    {
        using var arena = problem.Open(scenario, rivals, run);
        var seat = new Seat(problem, arena.Units, arena.Ranges, run);
        var (witness, recorder) = (new Witness(seat, create(seat)) { IsLearning = episode.IsTraining }, new Recorder());
        arena.Play(episode, witness, recorder);
        witness.Metrics = recorder.Metrics();
        witness.Inner.Dispose();
        return witness;
    }

    private sealed class Idle(Seat seat) : Controller(seat)
    {
        protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
        {
        }
    }
}
