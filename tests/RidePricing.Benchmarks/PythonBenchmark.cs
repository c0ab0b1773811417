using System.Diagnostics;
using RidePricing.Core.Contracts;

namespace RidePricing.Benchmarks;

/// <summary>What it costs to play from Python, against the same episodes under a formula. Two processes take turns, so all is by the clock.</summary>
internal sealed class PythonBenchmark : Subject
{
    private const int Rounds = 7;

    /// <summary>Few riders, so that the simulator's own time, which is subtracted, brings little noise.</summary>
    private const string Surge = """ "vehicles": 60, "requests": 1500, "stepSeconds": 60, "window": { "from": "13:00", "to": "17:00" } """;
    private const int SurgeSteps = 240;
    private const string CityRule = "1 + 0.5 * max(0, nearRequests - nearIdle) / (nearRequests + nearIdle + 1)";

    public override IEnumerable<Figure> Measure()
    {
        const string RoundTrip = "a step's round trip in `surge`, 16 units, beyond the simulator's time, by the clock";
        const string Missing = "needs Python with Gymnasium, and a built App";
        yield return Seconds("surge", Surge, "5.5", episodes: 50) is var (stepped, own)
            ? Figure.AtMost(RoundTrip, 1e6 * (stepped - own) / SurgeSteps, 100, "µs")
            : Figure.Skipped(RoundTrip, Missing);
        yield return Seconds("city", "", CityRule, episodes: 20) is var (python, formula)
            ? Figure.AtMost($"a `city` episode by the clock: {1e3 * python:0.#} ms, as a multiple of a formula's", python / formula, 1.5, "×")
            : Figure.Skipped("a `city` episode", Missing);
    }

    /// <summary>An episode's time from Python and under a formula, each the median of its rounds; null if Python cannot play.</summary>
    private static (double Python, double Formula)? Seconds(string market, string scenario, string price, int episodes)
    {
        Environment.SetEnvironmentVariable("RIDEPRICING", Setup.Program);
        Environment.SetEnvironmentVariable("PYTHONPATH", Path.Combine(Setup.Root, "src", "python"));
        var script = Path.Combine(Setup.Root, "tests", "RidePricing.Benchmarks", "python_episode.py");
        if (Python.Number(script, market, $"{{{scenario}}}", $"{episodes}") is not { } python)
        {
            return null;
        }

        using var agent = Setup.Agent(market, scenario, $"{{ algorithm: formula, rules: {{ price: '{price}' }} }}");
        return (python, Enumerable.Range(0, Rounds).Select(_ => EpisodeSeconds(agent, episodes)).Order().ElementAt(Rounds / 2));
    }

    private static double EpisodeSeconds(Agent agent, int episodes)
    {
        var clock = Stopwatch.StartNew();
        for (var index = 0; index < episodes; index++)
        {
            agent.Train(Episode.Training(index), new Recorder(wantsSeries: false));
        }

        return clock.Elapsed.TotalSeconds / episodes;
    }
}
