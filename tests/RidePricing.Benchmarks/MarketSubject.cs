using RidePricing.Core.Contracts;

namespace RidePricing.Benchmarks;

/// <summary>A market. All of them report the same four figures first, and then their own.</summary>
/// <param name="market">Its name in experiment files.</param>
/// <param name="learner">The algorithm that is trained.</param>
/// <param name="rule">The algorithm under which the simulator is timed.</param>
internal abstract class MarketSubject(string market, string learner, string rule) : Subject
{
    /// <summary>What differs from the default scenario.</summary>
    protected virtual string Scenario => "";

    /// <summary>The two sizes between which the growth is taken, and what grows.</summary>
    protected abstract (string Small, string TenTimes, string Of) Growth { get; }

    protected virtual Targets Targets => new();

    /// <summary>The rule as a policy, with any settings that it needs.</summary>
    protected virtual string Rule => rule;

    public sealed override IEnumerable<Figure> Measure()
    {
        yield return Figure.AtMost($"time to a trained `{learner}`, from a cold start", RunSeconds(), Targets.RunSeconds, "s");
        yield return Figure.AtMost("its peak memory", PeakMegabytes, Targets.Megabytes, "MB");
        yield return Figure.AtLeast($"episodes under `{rule}`", 1 / EpisodeSeconds(Scenario, Rule), 1000 / Targets.EpisodeMilliseconds, "a second");
        yield return Figure.AtMost($"time for ten times {Growth.Of}", EpisodeSeconds(Growth.TenTimes, Rule) / EpisodeSeconds(Growth.Small, Rule), Targets.Growth, "×");
        foreach (var figure in MeasureMore())
        {
            yield return figure;
        }
    }

    protected abstract IEnumerable<Figure> MeasureMore();

    protected Agent NewAgent(string scenario, string policy) => Setup.Agent(market, scenario, policy);

    /// <summary>The processor time of one evaluation episode, drawing its demand included.</summary>
    protected double EpisodeSeconds(string scenario, string policy)
    {
        using var agent = NewAgent(scenario, policy);
        var (recorder, index) = (new Recorder(), 0);
        return CpuSecondsEach(() => agent.Evaluate(Episode.Evaluation(index++), recorder));
    }

    /// <summary>The processor time of a run with the default length of training and of evaluation.</summary>
    private double RunSeconds() => CpuSeconds(() =>
    {
        const int EvaluationEpisodes = 20;
        using var agent = NewAgent(Scenario, learner);
        for (var index = 0; index < agent.TrainingEpisodes; index++)
        {
            agent.Train(Episode.Training(index), new Recorder(wantsSeries: false));
        }

        var recorder = new Recorder();
        for (var index = 0; index < EvaluationEpisodes; index++)
        {
            agent.Evaluate(Episode.Evaluation(index), recorder);
        }
    });
}

/// <summary>The most that a market's four figures may be, where there is a target.</summary>
internal sealed record Targets(double? RunSeconds = null, double? Megabytes = null, double? EpisodeMilliseconds = null, double? Growth = null);
