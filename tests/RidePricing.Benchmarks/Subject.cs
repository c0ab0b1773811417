using System.Diagnostics;
using System.Text.Json;
using RidePricing.Core.Contracts;

namespace RidePricing.Benchmarks;

/// <summary>Something to measure. Every subclass is found and run, under its name in kebab case without "Benchmark".</summary>
internal abstract class Subject
{
    public string Name => JsonNamingPolicy.KebabCaseLower.ConvertName(GetType().Name.Replace("Benchmark", "", StringComparison.Ordinal));

    protected static double PeakMegabytes
    {
        get
        {
            using var process = Process.GetCurrentProcess();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    public abstract IEnumerable<Figure> Measure();

    /// <summary>Processor time, which other work on the machine disturbs less than it does the clock.</summary>
    protected static double CpuSeconds(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>The processor time of one call, over about a second of calls, after another second that lets the JIT finish.</summary>
    protected static double CpuSecondsEach(Action work)
    {
        double Sample()
        {
            double seconds = 0, calls = 0;
            for (var batch = 1; seconds < 1; calls += batch, batch += 1 + (batch / 2))
            {
                seconds += CpuSeconds(() =>
                {
                    for (var i = 0; i < batch; i++)
                    {
                        work();
                    }
                });
            }

            return seconds / calls;
        }

        Sample();
        return Sample();
    }

    /// <summary>Trains to the end and evaluates, as a run does.</summary>
    protected static void TrainAndEvaluate(Agent agent, int evaluationEpisodes = 20)
    {
        for (var index = 0; index < agent.TrainingEpisodes; index++)
        {
            agent.Train(Episode.Training(index), new Recorder(wantsSeries: false));
        }

        var recorder = new Recorder();
        for (var index = 0; index < evaluationEpisodes; index++)
        {
            agent.Evaluate(Episode.Evaluation(index), recorder);
        }
    }

    /// <summary>The processor time of a whole run.</summary>
    protected static double RunSeconds(string market, string scenario, string policy) => CpuSeconds(() =>
    {
        using var agent = Setup.Agent(market, scenario, policy);
        TrainAndEvaluate(agent);
    });

    /// <summary>The processor time of one evaluation episode, drawing its demand included.</summary>
    protected static double EpisodeSeconds(string market, string scenario, string policy)
    {
        using var agent = Setup.Agent(market, scenario, policy);
        var (recorder, index) = (new Recorder(), 0);
        return CpuSecondsEach(() => agent.Evaluate(Episode.Evaluation(index++), recorder));
    }
}
