using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using RidePricing.App.Access;
using RidePricing.App.Hosting;
using RidePricing.Core.Trips;
using RidePricing.Lab;
using RidePricing.Lab.DataSets;
using RidePricing.Trips.Roads;

namespace RidePricing.Benchmarks;

/// <summary>Manhattan's streets, and ten copies of them, in a headless Chromium. Every visit starts with an empty cache. All times are by the clock.</summary>
internal sealed class MapBenchmark : Subject
{
    private const string Day = NewYork.Day, Streets = NewYork.Streets;
    private const string Surge = "{ market: surge, trips: nyc, scenario: { vehicles: 600 }, policies: [fixed, myopic], seeds: 1, evaluationEpisodes: 1 }";
    private const int Visits = 5;

    /// <summary>Moves the slider at every picture of the screen, which is faster than it ever plays.</summary>
    private const string Scrub = """
        async () => {
          const [slider, started, steps] = [document.querySelector(".map-time input"), performance.now(), 120];
          for (let step = 0; step < steps; step++) {
            slider.value = (slider.valueAsNumber + 1) % (Number(slider.max) + 1);
            slider.dispatchEvent(new Event("input", { bubbles: true }));
            await new Promise(requestAnimationFrame);
          }
          return (1000 * steps) / (performance.now() - started);
        }
        """;

    /// <summary>A zoom has ended when the canvases are no longer stretched.</summary>
    private const string Zoom = """
        async () => {
          const [sheet, started, steps] = [document.querySelector(".map-sheet"), performance.now(), ["in", "in", "out", "out"]];
          for (const way of steps) {
            document.querySelector(`.leaflet-control-zoom-${way}`).click();
            do {
              await new Promise(requestAnimationFrame);
            } while (!sheet.style.transform.endsWith("scale(1)"));
          }
          return (performance.now() - started) / steps.length;
        }
        """;

    public override IEnumerable<Figure> Measure()
    {
        var chromium = Environment.GetEnvironmentVariable("RIDEPRICING_CHROMIUM") ?? "/usr/bin/chromium";
        if (!new[] { Day, Streets, chromium }.All(File.Exists))
        {
            return [Figure.Skipped("Manhattan", $"needs {Day}, {Streets} and {chromium}")];
        }

        var folder = Directory.CreateTempSubdirectory("ridepricing-map-");
        try
        {
            return MeasureAsync(folder.FullName, chromium).GetAwaiter().GetResult();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<List<Figure>> MeasureAsync(string folder, string chromium)
    {
        Console.SetError(TextWriter.Null);
        await using var app = PortalHost.Build(new SiteOptions(["http://127.0.0.1:0"]), new LabOptions(folder), "text");
        await app.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
        using var form = new MultipartFormDataContent { { new StringContent("nyc"), "name" }, { new StreamContent(File.OpenRead(Day)), "files", "day.csv.gz" } };
        var dataSet = await AddAsync(http, "/api/datasets", form, "ready");
        var experiment = await AddAsync(http, "/api/experiments", new StringContent(Surge, null, "application/yaml"), "finished");

        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var (store, manhattan, figures) = (app.Services.GetRequiredService<DataSetStore>(), RoadImporter.Import([Streets]), new List<Figure>());
        foreach (var copies in new[] { 1, 10 })
        {
            var (id, roads) = ($"copies{copies}", Copies(manhattan, copies));
            store.Roads.Add(store.Roads.Prepare(new(id, id, DataSetState.Ready, DateTime.UtcNow, [], null), roads));
            store.Attach(dataSet, id);
            var (name, isUsual) = ($"{roads.Network.Edges.Length:N0} edges", copies == 1);
            var (opening, zoom) = await VisitAsync(browser, $"{app.Urls.First()}/data/roads/{id}", Zoom);
            var (results, rate) = await VisitAsync(browser, $"{app.Urls.First()}/experiments/{experiment}", Scrub);
            figures.AddRange(
                Figure.Of($"{name}: the download", App.Portal.Maps.StreetFormat.Write(roads.Network).Length / 1e3, "kB"),
                Figure.AtMost($"{name}: the network's page, until every street has its colour", opening, isUsual ? 2 : 5, "s"),
                Figure.AtMost($"{name}: a step of its zoom", zoom, isUsual ? 200 : 500, "ms"),
                Figure.AtMost($"{name}: a result's page, until two maps and their difference are drawn", results, isUsual ? 2 : 5, "s"),
                Figure.AtLeast($"{name}: their slider", rate, isUsual ? 30 : 15, "frames/s"));
        }

        await app.StopAsync();
        return figures;
    }

    /// <summary>The medians of the seconds until a page's map is drawn, and of what a script then measures.</summary>
    private static async Task<(double Seconds, double Measured)> VisitAsync(IBrowser browser, string url, string script)
    {
        var visits = new List<(double Seconds, double Measured)>();
        while (visits.Count < Visits)
        {
            await using var context = await browser.NewContextAsync(new() { ViewportSize = new() { Width = 1360, Height = 900 } });
            var page = await context.NewPageAsync();
            var clock = Stopwatch.StartNew();
            await page.GotoAsync(url);
            await page.EvaluateAsync("async () => { while (!document.querySelector('.map[data-drawn]')) await new Promise(requestAnimationFrame); }")
                .WaitAsync(TimeSpan.FromMinutes(1));
            var seconds = clock.Elapsed.TotalSeconds;
            await page.Locator(".map").ScrollIntoViewIfNeededAsync();
            visits.Add((seconds, await page.Locator(".map-fault").IsVisibleAsync()
                ? throw new InvalidOperationException("The streets were not loaded.")
                : await page.EvaluateAsync<double>(script)));
        }

        return (visits.Select(visit => visit.Seconds).Order().ElementAt(Visits / 2), visits.Select(visit => visit.Measured).Order().ElementAt(Visits / 2));
    }

    private static async Task<string> AddAsync(HttpClient http, string path, HttpContent body, string wanted)
    {
        var id = (string)(await (await http.PostAsync(path, body)).Content.ReadFromJsonAsync<JsonNode>())!["id"]!;
        while ((string?)(await http.GetFromJsonAsync<JsonNode>($"{path}/{id}"))!["state"] is var state && state != wanted)
        {
            await Task.Delay(state is "queued" or "running" or "importing" ? 200 : throw new InvalidOperationException($"{path}/{id} is {state}."));
        }

        return id;
    }

    /// <summary>Side by side, east and west of the first in turn.</summary>
    private static ImportedRoads Copies(ImportedRoads roads, int count)
    {
        var (one, area) = (roads.Network, roads.Report.Area);
        float[] shifts = [.. Enumerable.Range(0, count).Select(copy => 0.045f * ((copy + 1) / 2) * (copy % 2 == 0 ? -1 : 1))];
        static GeoPoint Moved(GeoPoint place, float shift) => place with { Longitude = place.Longitude + shift };
        var network = new RoadNetwork(
            [.. shifts.SelectMany(shift => one.Nodes.Select(node => node with { Place = Moved(node.Place, shift) }))],
            [.. shifts.SelectMany((_, copy) => one.Edges.Select(edge => edge with { From = edge.From + (copy * one.Nodes.Length), To = edge.To + (copy * one.Nodes.Length) }))])
        {
            Bends = [.. shifts.SelectMany(shift => one.Bends.Select(bend => Moved(bend, shift)))],
            BendStarts = [.. shifts.SelectMany((_, copy) => one.BendStarts[..^1].Select(start => start + (copy * one.Bends.Length))), count * one.Bends.Length],
        };
        return new(network, roads.Report with { Area = area with { West = area.West + shifts.Min(), East = area.East + shifts.Max() } });
    }
}
