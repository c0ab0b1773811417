using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Markets.Competition;

namespace RidePricing.Tests.Markets.Competition;

/// <summary>The outcome of training and evaluating one policy.</summary>
internal sealed class Trial(Recorder recorder)
{
    public IReadOnlyDictionary<string, double> Metrics { get; } = recorder.Metrics();

    public double this[string metric] => Metrics[metric];

    public static Trial Run(PricingAlgorithm algorithm, CompetitionScenario scenario, PolicySettings? settings = null, int episodes = 100, TripSet? trips = null)
    {
        using var agent = new CompetitionAgent(algorithm, scenario, settings ?? new(), new RunContext(1, trips));
        Train(agent, 0, agent.TrainingEpisodes);
        return Evaluate(agent, episodes);
    }

    public static void Train(Agent agent, int from, int to)
    {
        for (var index = from; index < to; index++)
        {
            agent.Train(Episode.Training(index), new Recorder(wantsSeries: false));
        }
    }

    public static Trial Evaluate(Agent agent, int episodes)
    {
        var recorder = new Recorder();
        for (var index = 0; index < episodes; index++)
        {
            agent.Evaluate(Episode.Evaluation(index), recorder);
        }

        return new Trial(recorder);
    }

    public double[] Series(string name) => recorder.AllSeries().Single(series => series.Name == name).Y;

    /// <summary>The mean of a series over these request numbers.</summary>
    public double Over(string name, int first, int last) => Series(name)[(first - 1)..last].Average();
}
