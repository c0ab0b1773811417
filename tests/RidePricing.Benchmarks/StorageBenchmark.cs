using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace RidePricing.Benchmarks;

/// <summary>Fifty runs with very long series, in a portal of its own process: the memory to read them, and the disk that deleting returns.</summary>
internal sealed class StorageBenchmark : Subject
{
    private static readonly string LongSeries = $$"""
        { market: competition, policies: [nash], seeds: 50, evaluationEpisodes: 1,
          scenario: { fleets: [{{string.Join(", ", Enumerable.Repeat(80, 16))}}], requests: 20000 } }
        """;

    public override IEnumerable<Figure> Measure()
    {
        var folder = Directory.CreateTempSubdirectory("ridepricing-storage-");
        try
        {
            return MeasureAsync(folder).GetAwaiter().GetResult();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<Figure[]> MeasureAsync(DirectoryInfo folder)
    {
        double DiskMegabytes() => folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length) / 1e6;
        string path;
        using (var writer = new Portal(folder))
        {
            path = (await writer.Http.PostAsync("/api/experiments", new StringContent(LongSeries, null, "application/yaml"))).Headers.Location!.OriginalString;
            while ((string?)(await writer.Http.GetFromJsonAsync<JsonNode>(path))!["state"] is var state and not "finished")
            {
                await Task.Delay(state is "queued" or "running" ? 200 : throw new InvalidOperationException($"The runs are {state}."));
            }
        }

        using var portal = new Portal(folder);
        await portal.Http.GetStringAsync("/api/experiments");
        var (idle, stored) = (portal.PeakMegabytes, DiskMegabytes());
        var answer = await portal.Http.GetStringAsync($"{path}/results");
        var reading = portal.PeakMegabytes - idle;
        (await portal.Http.DeleteAsync(path)).EnsureSuccessStatusCode();
        return
        [
            Figure.AtMost($"memory beyond the idle portal for a {answer.Length / 1e3:N0} kB answer out of {stored:N0} MB stored", reading, 100, "MB"),
            Figure.AtLeast("the share of that disk that deleting returns", 100 * (1 - (DiskMegabytes() / stored)), 90, "%"),
        ];
    }

    private sealed class Portal : IDisposable
    {
        private const string Announcement = "RidePricing is at ";

        private readonly Process _process;

        public Portal(DirectoryInfo folder)
        {
            string[] arguments = [Setup.Program, "serve", "--urls", "http://127.0.0.1:0", "--data", folder.FullName];
            _process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardError = true })!;
            var line = "";
            while (!line.StartsWith(Announcement, StringComparison.Ordinal))
            {
                line = _process.StandardError.ReadLine() ?? throw new InvalidOperationException($"The portal did not start. {line}");
            }

            _ = _process.StandardError.ReadToEndAsync();
            Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(line[Announcement.Length..].Split(' ')[0]) };
        }

        public HttpClient Http { get; }

        public double PeakMegabytes
        {
            get
            {
                _process.Refresh();
                return _process.PeakWorkingSet64 / 1e6;
            }
        }

        public void Dispose()
        {
            _process.Kill();
            _process.WaitForExit();
            _process.Dispose();
            Http.Dispose();
        }
    }
}
