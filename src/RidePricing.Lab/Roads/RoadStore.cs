using System.Text.Json;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Store;
using RidePricing.Trips.Roads;

namespace RidePricing.Lab.Roads;

/// <summary>Imported road networks: a record each in the database, and a file each.</summary>
internal sealed class RoadStore(LabStore store)
{
    private const string FolderName = "roads";

    private readonly Lock _loading = new();
    private RoadNetwork? _latest;

    public IReadOnlyList<RoadRecord> All() => store.Read(database => database.RoadNetworks().FindAll().ToList());

    public RoadRecord? Find(string id) => store.Read(database => database.RoadNetworks().FindById(id));

    /// <summary>Experiments name their roads by hash, so any upload of the same roads serves them.</summary>
    public IReadOnlyList<RoadRecord> WithHash(string hash) => store.Read(database => database.RoadNetworks().Find(roads => roads.Hash == hash).ToList());

    /// <summary>Newest first.</summary>
    public IReadOnlyList<ExperimentRecord> ExperimentsOn(string hash) => store.Read(database => database.Experiments()
        .Find(experiment => experiment.Trips!.Roads!.Hash == hash).OrderByDescending(experiment => experiment.CreatedUtc).ToList());

    /// <summary>Writes the network's file, which counts as stored only once its record is added.</summary>
    public RoadRecord Prepare(RoadSet set, ImportedRoads imported)
    {
        RoadFile.Write(PathOf(set.Id), imported.Network);
        return new()
        {
            Id = set.Id,
            Name = set.Name,
            CreatedUtc = set.CreatedUtc,
            Hash = imported.Network.Hash,
            Credit = imported.Network.Credit,
            Files = [.. set.Files],
            Crs = set.Crs,
            Report = JsonSerializer.Serialize(imported.Report, JsonSerializerOptions.Web),
        };
    }

    public void Add(RoadRecord record) => store.Write(database => database.RoadNetworks().Insert(record));

    public void Rename(string id, string name) => store.Write(database =>
    {
        var record = Find(id) ?? throw Missing();
        record.Name = name;
        database.RoadNetworks().Update(record);
    });

    /// <summary>Why the network cannot be deleted; null when it can.</summary>
    public string? WhyKept(string id) => store.Read(database =>
    {
        if (database.DataSets().Find(set => set.RoadsId == id).ToList() is [var first, ..] sets)
        {
            return $"The road network is attached to {Wording.Count(sets.Count, "data set")}, such as {Wording.Quote(first.Name)}. Detach it first.";
        }

        return Find(id) is { } record && WithHash(record.Hash).Count == 1 && ExperimentsOn(record.Hash) is [var newest, ..] users
            ? $"The road network is used by {Wording.Count(users.Count, "experiment")}, such as {Wording.Quote(newest.Name)}, "
                + "which could not be rerun without it."
            : null;
    });

    /// <exception cref="InputException">It is in use.</exception>
    public void Delete(string id)
    {
        if (store.Write(database => WhyKept(id) is { } reason ? throw new InputException(reason) : database.RoadNetworks().Delete(id)))
        {
            lock (_loading)
            {
                _latest = null;
                DeleteFile(id);
            }
        }
    }

    public void DeleteFile(string id) => File.Delete(PathOf(id));

    public void DeletePartialFiles() => Array.ForEach(Directory.GetFiles(store.Folder.Folder(FolderName), "*.partial"), File.Delete);

    /// <summary>Null when no upload has these roads. The newest comes first, so that uploading again mends a damaged file.</summary>
    public string? FileOf(RoadReference reference) =>
        WithHash(reference.Hash).OrderByDescending(record => record.CreatedUtc).Select(record => PathOf(record.Id)).FirstOrDefault(File.Exists);

    /// <summary>Runs that start together wait for one read, and share its network.</summary>
    /// <exception cref="InputException">The roads are absent or damaged.</exception>
    public RoadNetwork Load(RoadReference reference)
    {
        lock (_loading)
        {
            return _latest = _latest?.Hash == reference.Hash ? _latest : Read(FileOf(reference), reference);
        }
    }

    /// <exception cref="InputException">There is no file, or it does not hold the very roads that are named.</exception>
    public static RoadNetwork Read(string? path, RoadReference reference)
    {
        var source = $"Road network {Wording.Quote(reference.Name)}";
        return path is null ? throw new InputException("Its roads are not in the data folder. Upload the same road files.", source)
            : TryRead(path, reference) ?? throw new InputException("Its file is damaged. Upload the same road files again.", source);
    }

    /// <summary>Null unless the file holds the very roads that are named.</summary>
    private static RoadNetwork? TryRead(string path, RoadReference reference)
    {
        try
        {
            return RoadFile.Read(path) is var roads && roads.Hash == reference.Hash ? roads : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static InputException Missing() => new("There is no such road network, or its import has not finished.");

    private string PathOf(string id) => Path.Combine(store.Folder.Folder(FolderName), id + ".roads");
}
