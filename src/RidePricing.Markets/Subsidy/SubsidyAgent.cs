using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Subsidy;

/// <summary>What all the algorithms share: playing a day under the scenario's dynamics, and reporting it.</summary>
internal abstract class SubsidyAgent : Agent
{
    private readonly MeanFieldFlow _flow;
    private readonly Valuation _valuation;

    protected SubsidyAgent(SubsidyScenario scenario, RunContext run, bool keepsFootsteps = false)
    {
        (Town, Run) = (Town.Of(scenario, run), run);
        (_flow, _valuation) = (new(Town), new(Town));
        Crowd = scenario.Dynamics == Dynamics.Agents ? new(Town, Town.Drivers, keepsFootsteps) { Run = run } : null;
    }

    public override bool IsDeterministic => Crowd is null;

    protected Town Town { get; }

    protected RunContext Run { get; }

    /// <summary>The drivers, under the <c>agents</c> dynamics.</summary>
    protected Crowd? Crowd { get; }

    protected Day NewDay(Episode episode) => new(Town, Town.Demand(episode));

    protected void Play(Day day, Episode episode, Action<int>? decide = null)
    {
        Run.Cancellation.ThrowIfCancellationRequested();
        if (Crowd is null)
        {
            _flow.Play(day, decide);
        }
        else
        {
            Crowd.Play(day, Run.Random("demand", episode), Run.Random("supply", episode), decide);
        }
    }

    protected void Report(Day day, Recorder recorder) => SubsidyReport.Record(day, _valuation.Exploitability(day), Run.Trips is not null, recorder);
}

/// <summary>Drivers follow a policy that is worked out once, under subsidies that are given.</summary>
internal sealed class ScriptedAgent(SubsidyScenario scenario, RunContext run, Action<Day> script) : SubsidyAgent(scenario, run)
{
    private Day? _day;

    public static void MoveAtRandom(Day day)
    {
        for (var slot = 0; slot < day.Waiting.Length; slot++)
        {
            var policy = day.PolicyAt(slot / day.Town.Zones, slot % day.Town.Zones);
            policy.Fill(1.0 / policy.Length);
        }
    }

    public static void RespondToPlan(Day day, IEnumerable<PlanEntry> plan, CancellationToken cancellation)
    {
        var town = day.Town;
        foreach (var entry in plan)
        {
            var targets = Enumerable.Range(0, town.Targets).Where(target => entry.Zones?.Contains(town.Graph.Names[town.ZoneOfTarget[target]]) ?? true).ToList();
            foreach (var period in entry.Within(town.Periods))
            {
                targets.ForEach(target => day.Rate(period, target) = entry.Amount ?? town.Scenario.SubsidyRate);
            }
        }

        new FictitiousPlay(town, cancellation).Solve(day);
    }

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        if (_day is null)
        {
            script(_day = NewDay(episode));
        }

        Play(_day, episode);
        Report(_day, recorder);
    }
}
