using System.Text.Json;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Finding;
using RidePricing.Lab.Store;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;
using static RidePricing.Lab.Bundles.BundleFormat;

namespace RidePricing.Lab.Bundles;

/// <summary>Checksums show that a bundle arrived as it was written. This shows that its parts agree, so that its page will open.</summary>
internal static class BundleCheck
{
    private const int MaxLabelLength = 10_000;
    private const int HashLength = 64;
    private const double MaxRunSeconds = 1e8;

    /// <exception cref="InputException">They do not.</exception>
    public static Experiment Verify(Bundle bundle, MarketCatalog catalog)
    {
        var fit = DataFit.FromJson(bundle.Experiment.Fit);
        var experiment = ExperimentReader.Read(bundle.Experiment.Source, "The bundle's experiment file", catalog.WithExternal(), fit);
        var record = bundle.Experiment;
        new Annotation(record.Notes, record.Tags).ApplyTo(record);
        CheckLengths(record.Author, record.PoliciesFrom, record.Trips?.Name, record.Trips?.Hash, record.Trips?.Selection);
        if (CurrencySign.FaultIn(record.Trips?.Currency) is { } fault)
        {
            throw BundleFormat.Damaged($"Its currency {fault}");
        }

        if (record.Trips?.Roads is { } roads)
        {
            CheckLengths(roads.Name, roads.Credit);
            if (!experiment.Market.UsesRoads || roads.Hash.Length != HashLength)
            {
                throw Damaged("It names roads that its experiment cannot have had.");
            }
        }

        var planned = experiment.Runs.Select(run => (run.CellIndex, run.Seed)).ToHashSet();
        if (bundle.Runs.Where((run, index) => run?.Index != index || !planned.Remove((run.CellIndex, run.Seed))).Any() || planned.Count > 0)
        {
            throw Damaged("Its runs are not those of its experiment file.");
        }

        var cells = experiment.RunCells;
        foreach (var run in bundle.Runs)
        {
            try
            {
                Verify(bundle, run, cells[run.CellIndex]);
            }
            catch (Exception error) when (error is InputException or JsonException or ArgumentException)
            {
                throw Damaged($"{Wording.Shorten(run.Cell)}, seed {run.Seed}: {Wording.Shorten(error.Message, 200)}");
            }
        }

        return experiment;
    }

    private static void Verify(Bundle bundle, RunRecord run, Cell cell)
    {
        CheckLengths(run.Cell, run.DataHash, run.Device, run.ProductVersion);
        run.Error = run.Error?.Length > MaxLabelLength ? Wording.Shorten(run.Error, MaxLabelLength) : run.Error;

        // The API reads the settings as JSON, and the page as YAML.
        JsonDocument.Parse(run.Spec).Dispose();
        YamlText.Parse(run.Spec);
        if (run.State == RunState.Finished)
        {
            var result = RunResult.FromBytes(bundle.Load(run, RunFile.Result) ?? throw new InputException("The result is missing."));
            if (result.Trials.Count != cell.Trials.Count || !IsSound(result))
            {
                throw new InputException("The result does not fit the experiment file.");
            }
        }

        if (run.HasPolicy)
        {
            Checkpoint.FromBytes(bundle.Load(run, RunFile.Policy) ?? throw new InputException("The trained policy is missing."));
        }

        if (bundle.Load(run, RunFile.Progress) is { } progress)
        {
            Checkpoint.FromBytes(progress);
        }
    }

    private static void CheckLengths(params string?[] labels)
    {
        if (labels.FirstOrDefault(label => label?.Length > MaxLabelLength) is { } label)
        {
            throw new InputException($"{Wording.Quote(label)} is longer than the limit of {MaxLabelLength:N0} characters.");
        }
    }

    private static bool IsSound(RunResult result) =>
        result is { TrainSeconds: >= 0 and < MaxRunSeconds, EvaluateSeconds: >= 0 and < MaxRunSeconds }
        && result.Trials.SelectMany(trial => trial.Series).Concat(result.LearningCurves).All(series => series.X.Length == series.Y.Length)
        && result.Trials.SelectMany(trial => trial.Fitted).All(fitted => double.IsFinite(fitted.Value + fitted.Min + fitted.Max))
        && result.Trials.Select(trial => trial.Map).OfType<MapFrames>().All(IsSound);

    private static bool IsSound(MapFrames map)
    {
        bool IsPlace(int place) => place >= 0 && place < map.Places.Length;
        return (map.PlaceNames.Count == 0 || map.PlaceNames.Count == map.Places.Length)
            && map.Layers.All(layer => layer.Values.Length == (long)map.Frames.Count * map.Places.Length)
            && map.Links.All(link => IsPlace(link.From) && IsPlace(link.To))
            && map.Arrows.All(arrow => IsPlace(arrow.From) && IsPlace(arrow.To));
    }
}
