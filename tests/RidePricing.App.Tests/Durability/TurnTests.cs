using RidePricing.Core;
using RidePricing.Lab.Runs;

namespace RidePricing.App.Tests.Durability;

public class TurnTests
{
    [Fact]
    public async Task A_single_run_behind_two_thousand_takes_the_next_turn_across_a_restart()
    {
        await using var portal = await PortalProcess.StartAsync("--jobs", "1");
        var sweep = await portal.SubmitAsync("{ market: competition, policies: [nash, premium], seeds: 1000, evaluationEpisodes: 1, scenario: { requests: 20 } }");
        await portal.WaitAsync("/api/experiments", all => (int)all[0]!["finishedCount"]! > 0);

        // With no slot, nothing moves between the launch and the restart.
        await portal.RestartAsync(["--jobs", "0"]);
        var single = await portal.SubmitAsync("{ market: competition, policies: [nash], seeds: 1, evaluationEpisodes: 1 }");
        Assert.Equal(1, (int?)(await portal.GetAsync($"/api/experiments/{single}"))["runs"]![0]!["place"]);
        var places = (await portal.GetAsync($"/api/experiments/{sweep}"))["runs"]!.AsArray().Select(run => (int?)run!["place"]).OfType<int>().ToList();
        Assert.Equal(Enumerable.Range(2, places.Count), places);
        await portal.RestartAsync(["--jobs", "1"]);

        await portal.WaitUntilEndedAsync(single);
        await Processes.WaitUntilAsync(() => portal.Log.Contains("begins attempt"));
        Assert.Contains(single, portal.Log.Split('\n').First(line => line.Contains("begins attempt")));
    }

    [Fact]
    public void A_user_with_many_experiments_gets_no_more_turns_than_one_with_a_single()
    {
        RunLine[] lines = [Line("a", "ada", 2), Line("b", "ada", 2), Line("c", "ada", 2), Line("z", "zoe", 3)];

        var places = Turns.Forecast(lines, [], slots: 1, _ => 0);

        Assert.Equal(["a0", "z0", "b0", "z1", "c0", "z2", "a1", "b1", "c1"], places.OrderBy(run => run.Value.Place).Select(run => run.Key));
        Assert.All(places.Values, place => Assert.Equal(10 * (place.Place - 1), place.StartsInSeconds));
    }

    [Fact]
    public void A_free_slot_goes_to_the_user_with_the_least_running_however_recent_their_turn()
    {
        RunLine[] lines = [Line("a", "ada", 1), Line("z", "zoe", 3)];

        var places = Turns.Forecast(lines, [new("ada", 100), new("ada", 25)], slots: 3, user => user == "zoe" ? 9 : 1);

        Assert.Equal([("z0", 0), ("z1", 10), ("z2", 20), ("a0", 25)], places.Select(run => (run.Key, run.Value.StartsInSeconds!.Value)));
    }

    [Fact]
    public void With_one_slot_the_forecast_is_what_the_rule_then_does_and_nobody_waits_two_turns_of_another()
    {
        var random = new RandomSource(1, "turns");
        for (var round = 0; round < 200; round++)
        {
            var lines = Enumerable.Range(0, 1 + random.Next(6)).Select(line => Line($"{(char)('a' + line)}", $"user {random.Next(3)}", 1 + random.Next(5))).ToList();
            var (places, lastTurns, before) = (Turns.Forecast(lines, [], slots: 1, _ => 0), new Dictionary<string, long>(), "");
            for (var turn = 1; Turns.Next(lines, _ => 0, lastTurns.GetValueOrDefault) is { } line; turn++)
            {
                Assert.Equal(turn, places[line.Runs.GetValueAtIndex(0).Id].Place);
                Assert.True(line.User != before || lines.All(other => other.User == before));
                (line.LastTurn, lastTurns[line.User], before) = (turn, turn, line.User);
                line.Runs.RemoveAt(0);
                lines.RemoveAll(other => other.Runs.Count == 0);
            }
        }
    }

    private static RunLine Line(string name, string user, int runs)
    {
        var line = new RunLine(name, user, "cpu", DateTime.UnixEpoch.AddSeconds(name[0]));
        Enumerable.Range(0, runs).ToList().ForEach(index => line.Runs.Add(index, new($"{name}{index}", EstimatedSeconds: 10)));
        return line;
    }
}
