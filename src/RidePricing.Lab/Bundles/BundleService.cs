using RidePricing.Core;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Maps;
using RidePricing.Lab.Store;
using RidePricing.Markets;

namespace RidePricing.Lab.Bundles;

/// <summary>Takes whole experiments out of this portal's store, and into it.</summary>
internal sealed class BundleService(LabStore store, MarketCatalog catalog, DataSetStore dataSets, Caller caller)
{
    /// <summary>The experiment as it stands now, less what must stay in the team; null when there is none with this id.</summary>
    public Bundle? Export(string id)
    {
        caller.Demand(Permission.Read);
        var whole = store.Read(database => database.Experiments().FindById(id) is { } experiment ? new Bundle(experiment, database.RunsOf(id), Load) : null);
        whole?.Experiment.Trips?.Currency = store.CurrencyOf(whole.Experiment.Trips);
        return whole is null
            ? null
            : RiderPrivacy.Screen(whole, () => dataSets.LoadIfPresent(whole.Experiment.Trips!)) with
            {
                LoadScenery = () => SceneryIfPresent(whole.Experiment.Trips),
            };
    }

    /// <summary>Adds a bundle as a new experiment, and returns its id. Nothing of it is queued: unfinished runs arrive as cancelled.</summary>
    /// <exception cref="InputException">Nothing was stored.</exception>
    public async Task<string> ImportAsync(Stream upload, long maxBytes = BundleFormat.MaxBytes, CancellationToken cancellation = default)
    {
        caller.Demand(Permission.Write);

        // A zip file is read from its end, so it must have arrived first.
        await using var file = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        var buffer = new byte[1 << 16];
        while (await upload.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            if (file.Position + count > maxBytes)
            {
                throw BundleFormat.TooLarge("The bundle", maxBytes);
            }

            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }

        using var reader = new BundleReader(file);
        var bundle = reader.Read();
        var experiment = BundleCheck.Verify(bundle, catalog);
        (bundle.Experiment.Name, bundle.Experiment.Market) = (experiment.Name, experiment.Market.Name);
        bundle.Experiment.IsComputedElsewhere = experiment.HasExternal;
        Adopt(bundle);
        Store(bundle);
        return bundle.Experiment.Id;
    }

    private static byte[]? ReadIfPresent(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>A damaged road file costs a report only its streets.</summary>
    private MapScenery? SceneryIfPresent(TripReference? reference)
    {
        try
        {
            return reference is not null && MapSite.Of(reference, dataSets) is { Roads: { } roads } site ? new(site.Area, dataSets.Roads.Load(roads)) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private byte[]? Load(RunRecord run, RunFile file) => file switch
    {
        RunFile.Result when run.State == RunState.Finished => WholeResultOf(run),
        RunFile.Policy when run.HasPolicy => ReadIfPresent(PathOf(run, file)),
        RunFile.Progress when run.State != RunState.Finished => ReadIfPresent(PathOf(run, file)),
        _ => null,
    };

    private byte[] WholeResultOf(RunRecord run) => ResultFile.Open(store.Folder.ResultOf(run.Id)).Result.ToBytes();

    private string PathOf(RunRecord run, RunFile checkpoint) => checkpoint == RunFile.Policy ? store.Folder.PolicyOf(run.Id) : store.Folder.ProgressOf(run.Id);

    /// <summary>Ids become file names, so none is taken from the bundle. Its trips are looked for here by their hash.</summary>
    private void Adopt(Bundle bundle)
    {
        var experiment = bundle.Experiment;
        experiment.Id = LabStore.NewId();
        if (experiment.Trips is { } trips)
        {
            var same = dataSets.All().FirstOrDefault(set => set.Hash == trips.Hash);
            (trips.DataSetId, trips.Selection) = (same?.Id ?? LabStore.NewId(), same?.Selection ?? trips.Selection);
        }

        foreach (var run in bundle.Runs)
        {
            (run.Id, run.ExperimentId) = ($"{experiment.Id}-{run.Index}", experiment.Id);
            run.State = run.State is RunState.Finished or RunState.Failed ? run.State : RunState.Cancelled;
        }

        experiment.RunsByState = [.. Enum.GetValues<RunState>().Select(state => bundle.Runs.Count(run => run.State == state))];
    }

    private void Store(Bundle bundle)
    {
        var written = new List<string>();
        try
        {
            foreach (var (run, checkpoint) in bundle.Runs.Select(run => (run, run.HasPolicy ? RunFile.Policy : RunFile.Progress)))
            {
                if (bundle.Load(run, checkpoint) is { } bytes)
                {
                    written.Add(PathOf(run, checkpoint));
                    DataFolder.WriteWhole(written[^1], bytes);
                }
            }

            foreach (var run in bundle.Runs.Where(run => run.State == RunState.Finished))
            {
                written.Add(store.Folder.ResultOf(run.Id));
                DataFolder.WriteWhole(written[^1], file => ResultFile.Write(file, RunResult.FromBytes(bundle.Load(run, RunFile.Result)!)));
            }

            store.Write(database =>
            {
                database.Experiments().Insert(bundle.Experiment);
                database.Runs().Insert(bundle.Runs);
            });
        }
        catch
        {
            written.ForEach(File.Delete);
            throw;
        }
    }
}
