using LiteDB;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>Finished data sets: a record each in the database, and a file each of trips.</summary>
internal sealed class DataSetStore(LabStore store)
{
    /// <summary>A month of trips takes most of a gigabyte, and the queue works through one experiment at a time.</summary>
    private const int MaxLoaded = 2;

    private readonly Lock _loading = new();
    private readonly List<(TripReference Reference, TripSet Trips)> _loaded = [];

    public IReadOnlyList<DataSetRecord> All() => store.Read(database => Records(database).FindAll().ToList());

    public DataSetRecord? Find(string id) => store.Read(database => Records(database).FindById(id));

    /// <summary>Newest first.</summary>
    public IReadOnlyList<ExperimentRecord> ExperimentsOn(string id) =>
        store.Read(database => database.Experiments().Find(experiment => experiment.Trips!.DataSetId == id).OrderByDescending(experiment => experiment.CreatedUtc).ToList());

    /// <summary>The trips are written first, and count as stored only once their record is added.</summary>
    public void WriteTrips(string id, Trip[] trips) => TripFile.Write(PathOf(id), trips);

    public void Add(DataSetRecord record) => store.Write(database => Records(database).Insert(record));

    /// <exception cref="InputException">Experiments refer to it.</exception>
    public void Delete(string id)
    {
        var record = store.Write(database =>
        {
            if (ExperimentsOn(id) is [var newest, ..] users)
            {
                throw new InputException($"The data set is used by {Wording.Count(users.Count, "experiment")}, such as {Wording.Quote(newest.Name)}, which could not be rerun without it.");
            }

            var found = Find(id);
            Records(database).Delete(id);
            return found;
        });
        if (record is not null)
        {
            lock (_loading)
            {
                _loaded.RemoveAll(entry => entry.Reference.DataSetId == id);
                DeleteTrips(record.Id);
            }
        }
    }

    public void DeleteTrips(string id) => File.Delete(PathOf(id));

    /// <summary>Removes what a crash left half-written. Whole files stay even with no record, as the database may be an older copy.</summary>
    public void DeletePartialFiles()
    {
        foreach (var path in Directory.GetFiles(store.Folder.Folder("trips"), "*.partial"))
        {
            File.Delete(path);
        }
    }

    /// <summary>Runs that start together wait for one read, and share its trips.</summary>
    public TripSet Load(TripReference reference)
    {
        lock (_loading)
        {
            var trips = _loaded.Find(entry => entry.Reference == reference).Trips ?? Read(reference);
            _loaded.RemoveAll(entry => entry.Reference == reference);
            _loaded.Add((reference, trips));
            _loaded.RemoveRange(0, Math.Max(0, _loaded.Count - MaxLoaded));
            return trips;
        }
    }

    private static ILiteCollection<DataSetRecord> Records(ILiteDatabase database) => database.GetCollection<DataSetRecord>("dataSets");

    private TripSet Read(TripReference reference)
    {
        var source = $"Data set {Wording.Quote(reference.Name)}";
        if (Find(reference.DataSetId) is not { } record || !File.Exists(PathOf(record.Id)))
        {
            throw new InputException("Its trips are no longer in the data folder. Upload them again.", source);
        }

        var problems = new List<Problem>();
        var selection = (StudySelection?)new SettingsReader(problems, "a selection").Read(typeof(StudySelection), YamlText.Parse(reference.Selection, source), "")
            ?? throw new InputException(problems, source);
        var trips = selection.ApplyInPlace(TripFile.Read(PathOf(record.Id)));
        return trips.Hash == reference.Hash ? trips : throw new InputException("Its trips are not those that were imported. Upload them again.", source);
    }

    private string PathOf(string id) => Path.Combine(store.Folder.Folder("trips"), id + ".trips");
}
