using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Subsidy;

/// <summary>
/// Searches the subsidy plan against equilibrium drivers, starting from no subsidy. Each change is screened with a few
/// rounds of the drivers' response, and kept only if it raises the objective at the exact equilibrium.
/// </summary>
internal sealed class PlannerAgent : SubsidyAgent
{
    private const int ScreeningRounds = 40;

    private readonly PlannerSettings _settings;
    private readonly FictitiousPlay _play;
    private readonly double[] _plan;
    private Day? _best, _trial, _evaluation;

    public PlannerAgent(SubsidyScenario scenario, PlannerSettings settings, RunContext run)
        : base(scenario, run) => (_settings, _play, _plan) = (settings, new(Town, run.Cancellation), new double[Town.Periods * Town.Targets]);

    public override int TrainingEpisodes => Town.CanSubsidise ? _settings.Episodes : 0;

    public override void Train(Episode episode, Recorder recorder)
    {
        _best ??= Solved(episode);
        _trial ??= NewDay(episode);
        var random = Run.Random("policy", episode);

        // Changes are screened against the plan under the same few rounds, so that the rounds' own error cancels.
        var (rates, toBeat) = (new double[_plan.Length], Screen(_plan));
        double[] chosen = [.. _plan];
        for (var trial = 0; trial < _settings.TrialsPerEpisode; trial++)
        {
            Run.Reach(trial, _settings.TrialsPerEpisode + 1);
            chosen.CopyTo(rates, 0);
            Change(rates, random);
            if (!rates.AsSpan().SequenceEqual(chosen) && Screen(rates) is var score && score > toBeat)
            {
                toBeat = score;
                rates.CopyTo(chosen, 0);
            }
        }

        if (!chosen.AsSpan().SequenceEqual(_plan))
        {
            chosen.CopyTo(_trial.Rates, 0);
            _play.Solve(_trial);
            if (_trial.Objective > _best.Objective)
            {
                (_best, _trial) = (_trial, _best);
                chosen.CopyTo(_plan, 0);
            }
        }

        SubsidyReport.RecordTotals(_best, recorder);
    }

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        Play(_evaluation ??= Solved(episode), episode);
        Report(_evaluation, recorder);
    }

    public override void PersistPolicy(Checkpoint checkpoint) => checkpoint.Sync("plan", _plan.AsSpan());

    private Day Solved(Episode episode)
    {
        var day = NewDay(episode);
        _plan.CopyTo(day.Rates, 0);
        _play.Solve(day);
        return day;
    }

    private double Screen(double[] rates)
    {
        rates.CopyTo(_trial!.Rates, 0);
        _best!.Policy.CopyTo(_trial.Policy, 0);
        _play.Adapt(_trial, ScreeningRounds);
        return _trial.Objective;
    }

    /// <summary>Offers a subsidy where passengers go unserved, or trims, extends or moves one that is on offer. The first period is never subsidised, as for the learners.</summary>
    private void Change(double[] rates, RandomSource random)
    {
        int[] onOffer = [.. Enumerable.Range(0, rates.Length).Where(choice => rates[choice] != 0)];
        var isNew = onOffer.Length == 0 || random.Next(3) == 0;
        var (period, target) = isNew ? DrawShortage(random) : Math.DivRem(onOffer[random.Next(onOffer.Length)], Town.Targets);
        var length = 1 + random.Next(1 << random.Next(4));
        var rate = Town.RateAt(1 + random.Next(Town.Levels - 1));
        var kind = isNew ? 0 : random.Next(3);
        void Set(int first, double value)
        {
            for (var at = Math.Max(1, first); at < Math.Min(Town.Periods, first + length); at++)
            {
                rates[(at * Town.Targets) + target] = value;
            }
        }

        if (kind > 0)
        {
            Set(period - random.Next(length), 0);
        }

        if (kind < 2)
        {
            Set(period - length + random.Next(length + 2), rate);
        }
    }

    /// <summary>A period and a target, in proportion to their unserved passengers; for a charge, to the served ones.</summary>
    private (int Period, int Target) DrawShortage(RandomSource random)
    {
        var day = _best!;
        double Weight(int slot) => Town.Scenario.SubsidyRate > 0 ? day.Waiting[slot] - day.Served[slot] : day.Served[slot];
        var slot = 0;
        for (var draw = random.NextDouble() * Enumerable.Range(0, day.Waiting.Length).Sum(Weight); slot < day.Waiting.Length - 1 && (draw -= Weight(slot)) >= 0;)
        {
            slot++;
        }

        var (first, count) = (day.Demand.First[slot], day.Demand.First[slot + 1] - day.Demand.First[slot]);
        return (slot / Town.Zones, count == 0 ? 0 : day.Demand.Rides[first + random.Next(count)].Target);
    }
}
