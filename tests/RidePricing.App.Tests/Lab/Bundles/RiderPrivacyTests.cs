using System.Globalization;
using System.IO.Compression;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using RidePricing.App.Portal.Export;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Accounts;
using RidePricing.Lab.Bundles;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Maps;
using RidePricing.Lab.Store;
using RidePricing.Markets;
using RidePricing.Markets.Pooling;

namespace RidePricing.App.Tests.Lab.Bundles;

public sealed partial class RiderPrivacyTests
{
    private const double PoolingMiles = 2;
    private const string Window = "window: { from: '16:00', to: '16:40' }";

    private static readonly Dictionary<string, string> Scenarios = new()
    {
        ["competition"] = "fleets: [20, 20], requests: 40",
        ["surge"] = $"vehicles: 60, requests: 1500, {Window}",
        ["subsidy"] = "start: '16:00', periods: 6, hexagons: 12",
        ["mixed-fleet"] = $"cells: 12, drivers: 60, autonomous: 60, requests: 900, {Window}",
        ["pooling"] = $"requests: 5, areaMiles: {PoolingMiles}",
        ["city"] = $"{Window}, warmUpMinutes: 0, demandScale: 0.3",
    };

    public static TheoryData<string> Markets => [.. MarketCatalog.BuiltIn.Markets.Select(market => market.Name)];

    [Theory]
    [MemberData(nameof(Markets))]
    public async Task No_trip_end_and_no_thin_cell_leaves_the_team(string market)
    {
        using var folder = new TempFolder();
        await using var lab = await ToyLab.StartAsync(folder.PathOf("data"), MarketCatalog.BuiltIn);
        await UploadAsync(lab);
        var yaml = FileOf(market) + "trips: town\n";
        var id = (await lab.WaitAsync(lab.Experiments.Submit(yaml))).Experiment.Id;
        var (results, reference) = (lab.Experiments.Results(id)!, lab.Experiments.Find(id)!.Trips!);
        Assert.Empty(results.Failures);
        var trips = lab.Get<DataSetStore>().Load(reference);

        var shares = lab.Get<ShareService>();
        var shared = shares.Open(shares.Share($"/experiments/{id}").Secret)!;
        var batch = new BatchBundle(results.Experiment, yaml, reference);
        var ofCommand = new Batch(results.Experiment, trips) { OnEnded = batch.Add }.Run(threads: 1);
        ExportSource[] waysOut =
            [new(results, lab.Get<BundleService>().Export(id)!), new(shared.Results!, shared.Records!), new(ofCommand, batch.ToBundle(trips))];

        var ends = EndsOf(trips);
        var whole = results.Cells[0].Map(0);
        foreach (var files in waysOut.Select(FilesOf))
        {
            Assert.All(files, file => Assert.False(PairsIn(file.Value).Any(ends.Contains), $"{file.Key} holds a trip's end"));
            Assert.Contains(RiderPrivacy.PageNote, Encoding.UTF8.GetString(files["report.html"]));
            var sent = RunResult.FromBytes(files["runs/0.result"]).Trials[0];
            Assert.Equal(results.Cells[0].Trials.First()!.Metrics, sent.Metrics);
            Assert.Equal(market is "competition" or "pooling", sent.Map is null);
            if (sent.Map is not null)
            {
                AssertOnlyThinCellsAreGone(whole!, sent.Map, trips);
            }

            // The report draws the screened places, and no others.
            var drawn = FirstMap().Match(Encoding.UTF8.GetString(files["report.html"])).Value;
            Assert.Equal(sent.Map?.Places.Length ?? 0, drawn.Split("<title>").Length - 1);
            Assert.Equal(whole is not null, sent.Warnings.Contains(RiderPrivacy.MapNote));
        }

        // The search does find them in what members see.
        Assert.Equal(market == "pooling", PairsIn(new RunResult([], [results.Cells[0].Trials.First()!]).ToBytes()).Any(ends.Contains));

        // Members' maps lie on the trips' own places, also in the miles of a square that is cut from the area.
        var site = lab.Get<MapService>().SiteOf(reference, results.Market, results.Sources[0].Trial.Scenario)!;
        Assert.Equal(trips.Area, site.Area);
        var doors = whole?.Routes.Where(leg => leg.Kind == LegKind.Walk).Select(leg => site.OriginKm + (results.Market.KmPerMapUnit * leg.To)).ToList() ?? [];
        Assert.Equal(market == "pooling", doors.Count > 0);
        Assert.All(doors, door => Assert.Contains(
            trips.Trips.ToArray().SelectMany(trip => new[] { trip.Pickup, trip.Dropoff }), end => Vector2.Distance(trips.Area.ToKm(end), door) < 1e-4));

        using var zip = new MemoryStream();
        ExportFormat.Bundle.Write(waysOut[0], zip);
        var copy = await lab.Get<BundleService>().ImportAsync(new MemoryStream(zip.ToArray()));
        Assert.Equal(whole is not null, lab.Experiments.Results(copy)!.Warnings.Contains(RiderPrivacy.MapNote));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Synthetic_demand_leaves_whole_and_a_data_set_that_is_absent_lets_no_map_or_training_state_out(bool hasData)
    {
        var map = new MapFrames(["16:00", "16:10"]) { PlaceSize = Vector2.One, Places = [new(0.5f)], Marks = [new(0, 0, Vector2.One, MarkKind.Pickup)] };
        var stored = new RunResult([], [new(new Dictionary<string, double>(), [], map)]).ToBytes();
        var sent = RiderPrivacy.Screen(new(new() { Trips = hasData ? new() : null }, [], (_, _) => stored), () => null);
        Assert.Equal(hasData ? null : map.Marks, RunResult.FromBytes(sent.Load(new(), RunFile.Result)!).Trials[0].Map?.Marks);
        Assert.Equal(hasData ? null : stored, sent.Load(new(), RunFile.Progress));
        Assert.Equal(stored, sent.Load(new(), RunFile.Policy));
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, true)]
    public void A_cell_needs_five_held_out_trips_also_across_midnight(int heldOut, bool isShown)
    {
        var (area, place) = (new GeoArea { South = 40, North = 40.1, West = -74, East = -73.9 }, new GeoPoint(40.001f, -73.999f));
        IEnumerable<Trip> Day(int day, int count) => Enumerable.Repeat(new Trip((uint)((day * Trip.SecondsPerDay) + 60), place, place, 60, 1, 5), count);
        var map = new MapFrames(["23:55", "00:05"]) { PlaceSize = Vector2.One, Places = [new(1.5f), new(0.5f)], Layers = [new("requests", [1, 2, 3, 4])] };
        var sent = new PublicMaps(new(Day(0, 20).Concat(Day(1, heldOut)).ToArray(), area)).Of(map);
        Assert.Equal(isShown ? new[] { 2, float.NaN } : null, sent?.Layers[0].Values);
    }

    private static string FileOf(string market) =>
        $"market: {market}\nscenario: {{ {Scenarios[market]} }}\nseeds: 1\nevaluationEpisodes: 1\n"
        + $"policies:\n  - {MarketCatalog.BuiltIn.Find(market)!.Control!.Baseline.Replace("\n", "\n    ")}\n";

    /// <summary>One hour in a busy centre, with a few trips far around it.</summary>
    private static async Task UploadAsync(ToyLab lab)
    {
        var random = new RandomSource(1, "town");
        string Place(double spread) =>
            FormattableString.Invariant($"{40.72 + random.Uniform(-spread, spread):0.000000},{-73.98 + random.Uniform(-spread, spread):0.000000}");
        var rows = Enumerable.Range(0, 1800).Select(index =>
            $"2024-01-02 16:{index / 30:00}:{index % 30 * 2:00},{Place(index % 7 == 0 ? 0.03 : 0.005)},{Place(0.015)},{400 + random.Next(200)},2.5,9");
        var csv = string.Join('\n', rows.Prepend("pickup_time,pickup_lat,pickup_lng,dropoff_lat,dropoff_lng,duration_seconds,distance_km,fare"));
        var imports = lab.Get<ImportService>();
        using var upload = imports.BeginUpload();
        await upload.AddAsync("trips.csv", new MemoryStream(Encoding.UTF8.GetBytes(csv)), default);
        var id = imports.Submit("town", upload).Id;
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); lab.Get<DataSetService>().Find(id)?.State != DataSetState.Ready; await Task.Delay(10))
        {
            Assert.True(clock.Elapsed < ProductProcess.Patience, "The import did not finish.");
        }
    }

    /// <summary>Counts each cell's trips by its outline, with none of the product's grids.</summary>
    private static void AssertOnlyThinCellsAreGone(MapFrames whole, MapFrames sent, TripSet trips)
    {
        var heldOut = trips.Trips.ToArray().Where((_, index) => trips.IsForEvaluation(index)).ToList();
        int[] starts = [.. whole.Frames.Select(frame => (int)TimeSpan.Parse(frame, CultureInfo.InvariantCulture).TotalSeconds)];
        bool IsInside(Vector2 off) => whole.Shape == PlaceShape.Square
            ? off.X < whole.PlaceSize.X / 2 && off.Y < whole.PlaceSize.Y / 2
            : Math.Max(off.X, (off.X + (Math.Sqrt(3) * off.Y)) / 2) < Math.Sqrt(3) / 2 * whole.PlaceSize.X;
        bool IsThick(int frame, Vector2 centre) => frame + 1 < starts.Length && 5 <= heldOut.Count(trip =>
            trip.SecondOfDay >= starts[frame] && trip.SecondOfDay < starts[frame + 1] && IsInside(Vector2.Abs(trips.Area.ToKm(trip.Pickup) - centre)));

        var frames = Enumerable.Range(0, starts.Length);
        Assert.Equal(whole.Places.Where(centre => frames.Any(frame => IsThick(frame, centre))), sent.Places);
        Assert.InRange(sent.Places.Length, 1, whole.Places.Length - 1);
        Assert.All(whole.Layers.Index(), layer => Assert.Equal(
            from frame in frames
            from centre in sent.Places
            select IsThick(frame, centre) ? layer.Item.Values[(frame * whole.Places.Length) + Array.IndexOf(whole.Places, centre)] : float.NaN,
            sent.Layers[layer.Index].Values));
        Assert.Equal(
            whole.Arrows.Select(arrow => (arrow.Frame, From: whole.Places[arrow.From], To: whole.Places[arrow.To]))
                .Where(arrow => IsThick(arrow.Frame, arrow.From) && IsThick(arrow.Frame, arrow.To)),
            sent.Arrows.Select(arrow => (arrow.Frame, sent.Places[arrow.From], sent.Places[arrow.To])));
    }

    /// <summary>In degrees either way round, in the grids' kilometres, and in the miles of <c>pooling</c>.</summary>
    private static HashSet<(double, double)> EndsOf(TripSet trips)
    {
        var places = trips.Trips.ToArray().SelectMany(trip => new[] { trip.Pickup, trip.Dropoff }).ToList();
        var (source, random) = (new RequestSource(PoolingMiles, trips), new RandomSource(1, "ends"));
        var requests = new[] { Episode.Training(0), Episode.Evaluation(0) }.SelectMany(side => source.Draw(side, random, 20_000));
        return
        [
            .. places.SelectMany(place => new[] { Pair(place.Latitude, place.Longitude), Pair(place.Longitude, place.Latitude) }),
            .. places.Select(trips.Area.ToKm).Select(km => Pair(km.X, km.Y)),
            .. requests.SelectMany(request => new[] { request.Origin, request.Destination }).Select(miles => Pair(miles.X, miles.Y)),
        ];
    }

    private static (double, double) Pair(double first, double second) => (Math.Round((float)first, 5), Math.Round((float)second, 5));

    /// <summary>Every two numbers that follow one another: as text, or at any offset in single or double precision.</summary>
    private static IEnumerable<(double, double)> PairsIn(byte[] bytes)
    {
        var written = Number().Matches(Encoding.UTF8.GetString(bytes)).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture)).ToList();
        IEnumerable<int> Offsets(int size) => Enumerable.Range(0, Math.Max(0, bytes.Length - (2 * size) + 1));
        return written.Zip(written.Skip(1), Pair)
            .Concat(Offsets(4).Select(at => Pair(BitConverter.ToSingle(bytes, at), BitConverter.ToSingle(bytes, at + 4))))
            .Concat(Offsets(8).Select(at => Pair(BitConverter.ToDouble(bytes, at), BitConverter.ToDouble(bytes, at + 8))));
    }

    [GeneratedRegex(@"-?[0-9]+\.[0-9]+")]
    private static partial Regex Number();

    [GeneratedRegex("""aria-label="Map: .*?</svg>""", RegexOptions.Singleline)]
    private static partial Regex FirstMap();

    /// <summary>Every export, with the zip files unpacked.</summary>
    private static Dictionary<string, byte[]> FilesOf(ExportSource source)
    {
        var files = new Dictionary<string, byte[]>();
        foreach (var format in ExportFormat.All)
        {
            using var stream = new MemoryStream();
            format.Write(source, stream);
            files[format.FileName] = stream.ToArray();
            using var zip = format.Kind == "ZIP" ? new ZipArchive(new MemoryStream(stream.ToArray())) : null;
            foreach (var entry in zip?.Entries.ToList() ?? [])
            {
                files[entry.FullName] = new BinaryReader(entry.Open()).ReadBytes((int)entry.Length);
            }
        }

        return files;
    }
}
