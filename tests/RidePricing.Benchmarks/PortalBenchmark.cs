using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RidePricing.App.Access;
using RidePricing.App.Hosting;
using RidePricing.Lab;

namespace RidePricing.Benchmarks;

/// <summary>A portal with its default queue, on loopback, over HTTP. All times are by the clock.</summary>
internal sealed class PortalBenchmark : Subject
{
    private const int Readers = 20, ReadsEach = 60, RunsPerRound = 100, Rounds = 5;
    private const string ShortRuns = "{ market: competition, scenario: { requests: 10 }, policies: [nash], evaluationEpisodes: 1, seeds: 100 }";

    public override IEnumerable<Figure> Measure()
    {
        var folder = Directory.CreateTempSubdirectory("ridepricing-portal-");
        try
        {
            return MeasureAsync(folder.FullName).GetAwaiter().GetResult();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<Figure[]> MeasureAsync(string folder)
    {
        // The portal's line per run would bury the figures.
        Console.SetError(TextWriter.Null);
        var options = new LabOptions(folder) { SlotCommand = ["dotnet", Setup.Program, "slot"] };
        await using var app = PortalHost.Build(new SiteOptions(["http://127.0.0.1:0"]), options, "text");
        await app.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
        await RunShortAsync(http);
        var (heapBefore, seconds) = (GC.GetTotalMemory(forceFullCollection: true), 0.0);
        for (var round = 0; round < Rounds; round++)
        {
            seconds += await RunShortAsync(http);
        }

        var growth = (GC.GetTotalMemory(forceFullCollection: true) - heapBefore) / 1e6;
        var (waits, errors) = await ReadWhileTrainingAsync(http, options.Workers);
        await app.StopAsync();
        return
        [
            Figure.AtMost("a worker's time per run that does next to nothing", 1000 * seconds * options.Workers / (Rounds * RunsPerRound), 100, "ms"),
            Figure.AtMost($"growth of the live heap over {Rounds * RunsPerRound} such runs", growth, 10, "MB"),
            Figure.AtMost($"errors in {waits.Count:N0} requests by {Readers} readers at once, while every core trains", errors, 0, ""),
            Figure.Of("their median answer", waits[waits.Count / 2], "ms"),
            Figure.Of("their 95th percentile", waits[waits.Count * 95 / 100], "ms"),
        ];
    }

    private static async Task<string> SubmitAsync(HttpClient http, string file) =>
        (string)(await (await http.PostAsync("/api/experiments", new StringContent(file, null, "application/yaml"))).Content.ReadFromJsonAsync<JsonNode>())!["id"]!;

    private static async Task<double> RunShortAsync(HttpClient http)
    {
        var clock = Stopwatch.StartNew();
        await SubmitAsync(http, ShortRuns);
        while ((string?)(await http.GetFromJsonAsync<JsonNode>("/api/experiments?take=1"))![0]!["state"] is var state and not "finished")
        {
            await Task.Delay(state is "queued" or "running" && clock.Elapsed.TotalMinutes < 2 ? 20 : throw new InvalidOperationException($"The short runs are {state}."));
        }

        return clock.Elapsed.TotalSeconds;
    }

    private static async Task<(List<double> Waits, int Errors)> ReadWhileTrainingAsync(HttpClient http, int workers)
    {
        var id = await SubmitAsync(http, $"{{ market: competition, policies: [{{ algorithm: dqn, episodes: 50000 }}], seeds: {workers} }}");
        string[] paths = ["/api/experiments", $"/api/experiments/{id}", $"/api/experiments/{id}/results", "/experiments"];
        var reads = await Task.WhenAll(Enumerable.Range(0, Readers).Select(async reader =>
        {
            var own = new List<(double Wait, bool IsError)>();
            for (var read = 0; read < ReadsEach; read++)
            {
                var clock = Stopwatch.StartNew();
                using var response = await http.GetAsync(paths[(reader + read) % paths.Length]);
                own.Add((clock.Elapsed.TotalMilliseconds, !response.IsSuccessStatusCode));
                await Task.Delay(100);
            }

            return own;
        }));
        return (string?)(await http.GetFromJsonAsync<JsonNode>(paths[1]))!["state"] == "running"
            ? ([.. reads.SelectMany(own => own.Select(read => read.Wait)).Order()], reads.Sum(own => own.Count(read => read.IsError)))
            : throw new InvalidOperationException("The training ended before the measurement did.");
    }
}
