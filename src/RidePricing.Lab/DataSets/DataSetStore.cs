using System.Runtime.InteropServices;
using LiteDB;
using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Lab.Roads;
using RidePricing.Lab.Store;
using RidePricing.Trips;
using RidePricing.Trips.Roads;
using Json = System.Text.Json.JsonSerializer;
using JsonOptions = System.Text.Json.JsonSerializerOptions;

namespace RidePricing.Lab.DataSets;

/// <summary>Finished data sets: a record each in the database, and a file each of trips.</summary>
internal sealed class DataSetStore(LabStore store)
{
    /// <summary>A month of trips takes most of a gigabyte.</summary>
    private const int MaxLoaded = 2;

    /// <summary>A record holds 16 MB at most.</summary>
    private const int MaxFilesListed = 200;

    private readonly Lock _loading = new();
    private readonly List<(TripReference Reference, TripSet Trips)> _loaded = [];

    public RoadStore Roads { get; } = new(store);

    public IReadOnlyList<DataSetRecord> All() => store.Read(database => database.DataSets().FindAll().ToList());

    public DataSetRecord? Find(string id) => store.Read(database => database.DataSets().FindById(id));

    /// <summary>Newest first.</summary>
    public IReadOnlyList<ExperimentRecord> ExperimentsOn(string id) =>
        store.Read(database => database.Experiments().Find(experiment => experiment.Trips!.DataSetId == id).OrderByDescending(experiment => experiment.CreatedUtc).ToList());

    public TripProfile? ProfileOf(string id) => FindProfile(id) is { } found ? Json.Deserialize<TripProfile>(found.Profile, JsonOptions.Web) : null;

    public TripSample? SampleOf(string id) => FindProfile(id) is { } found ? new(MemoryMarshal.Cast<byte, Trip>(found.Sample).ToArray(), found.Trips) : null;

    /// <summary>Writes the trips, which count as stored only once their records are added. The array of trips is overwritten.</summary>
    /// <exception cref="InputException">They are too few for a study.</exception>
    public (DataSetRecord Record, ProfileRecord Profile) Prepare(DataSet set, ImportedTrips imported)
    {
        var (trips, report) = (imported.Trips,
            imported.Report with { Files = [.. imported.Report.Files.Take(MaxFilesListed)], FileCount = imported.Report.FileCount });
        TripFile.Write(PathOf(set.Id), trips, imported.Details);
        var (selection, sample) = (StudySelection.Default(trips), TripSample.Of(trips));
        var profile = new ProfileRecord
        {
            Id = set.Id,
            Profile = Json.Serialize(TripProfile.Of(trips, sample, selection.Area!), JsonOptions.Web),
            Trips = trips.Length,
            Sample = MemoryMarshal.AsBytes<Trip>(sample.Trips).ToArray(),
        };
        var record = new DataSetRecord { Id = set.Id, Name = set.Name, CreatedUtc = set.CreatedUtc, Zones = set.Answers.Zones, Report = Json.Serialize(report, JsonOptions.Web) };
        record.Select(selection, selection.ApplyInPlace(trips));
        record.DefaultSelection = record.Selection;
        record.Currency = set.Answers.Options.Currency;
        return (record, profile);
    }

    public void Add(DataSetRecord record, ProfileRecord profile) => store.Write(database =>
    {
        database.DataSets().Insert(record);
        Profiles(database).Insert(profile);
    });

    /// <summary>Null stands for the default. Experiments hold a selection of their own, so they are not touched.</summary>
    /// <exception cref="InputException">There is no such data set, or too few trips would be left.</exception>
    public DataSetRecord Select(string id, StudySelection? selection)
    {
        // One read at a time, since each holds all the trips.
        lock (_loading)
        {
            var record = Find(id) ?? throw Missing();
            var usual = DataSetRecord.ReadSelection(record.DefaultSelection);
            selection = selection is null ? usual : selection with { Area = selection.Area ?? usual.Area };
            var study = selection.ApplyInPlace(TripFile.Read(FileOf(id, record.Name)));
            record.Select(selection, study);
            record.RoadShare = RoadsOf(record) is { } roads ? RoadCoverage.Share(study, Roads.Load(roads)) : null;
            store.Write(database => database.DataSets().Update(record));
            return record;
        }
    }

    /// <summary>Attaches a road network in place of any other; null detaches. Experiments keep the roads that they were launched with.</summary>
    /// <exception cref="InputException">One of the two is missing, or the roads lie elsewhere than the trips.</exception>
    public DataSetRecord Attach(string id, string? roadsId)
    {
        lock (_loading)
        {
            var record = Find(id) ?? throw Missing();
            (record.RoadsId, record.RoadShare) = (roadsId, null);
            if (roadsId is not null)
            {
                var study = Load(Pin(record));
                var roads = study.Roads ?? throw RoadStore.Missing();
                RoadRefusals.CheckCoverage(study);
                record.RoadShare = RoadCoverage.Share(study, roads);
            }

            // The network may have been deleted while the trips were read.
            store.Write(database => roadsId is null || Roads.Find(roadsId) is not null ? database.DataSets().Update(record) : throw RoadStore.Missing());
            return record;
        }
    }

    /// <exception cref="InputException">There is no such data set.</exception>
    public DataSetRecord SetCurrency(string id, string? sign)
    {
        // A selection or an attachment in progress would write the old sign back.
        lock (_loading)
        {
            var record = Find(id) ?? throw Missing();
            record.Currency = sign;
            store.Write(database => database.DataSets().Update(record));
            return record;
        }
    }

    /// <summary>The data set as it is now, with its roads.</summary>
    public TripReference Pin(DataSetRecord record) => new()
    {
        DataSetId = record.Id,
        Name = record.Name,
        Selection = record.Selection,
        Hash = record.Hash,
        Roads = RoadsOf(record),
        Currency = record.CurrencyInUse(),
    };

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
            database.DataSets().Delete(id);
            Profiles(database).Delete(id);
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
    public TripSet Load(TripReference reference) =>
        LoadTrips(reference with { Roads = null, Currency = null }).WithRoads(reference.Roads is { } roads ? Roads.Load(roads) : null);

    /// <summary>The trips without their roads; null when they are not here, as an imported experiment's may not be.</summary>
    public TripSet? LoadIfPresent(TripReference reference)
    {
        try
        {
            return Load(reference with { Roads = null });
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <exception cref="InputException">It is not in the data folder.</exception>
    public string FileOf(TripReference reference) => FileOf(reference.DataSetId, reference.Name);

    /// <summary>The trips that the reference means, out of all in a file.</summary>
    /// <exception cref="InputException">They are others.</exception>
    public static TripSet Read(string path, TripReference reference)
    {
        var source = SourceOf(reference.Name);
        var trips = DataSetRecord.ReadSelection(reference.Selection, source).ApplyInPlace(TripFile.Read(path));
        return trips.Hash == reference.Hash ? trips : throw new InputException("Its trips are not those that were imported. Upload them again.", source);
    }

    private TripSet LoadTrips(TripReference reference)
    {
        lock (_loading)
        {
            var trips = _loaded.Find(entry => entry.Reference == reference).Trips ?? Read(FileOf(reference), reference);
            _loaded.RemoveAll(entry => entry.Reference == reference);
            _loaded.Add((reference, trips));
            _loaded.RemoveRange(0, Math.Max(0, _loaded.Count - MaxLoaded));
            return trips;
        }
    }

    private static ILiteCollection<ProfileRecord> Profiles(ILiteDatabase database) => database.GetCollection<ProfileRecord>("dataSetProfiles");

    private static string SourceOf(string name) => $"Data set {Wording.Quote(name)}";

    private static InputException Missing() => new("There is no such data set, or its import has not finished.");

    private RoadReference? RoadsOf(DataSetRecord record) => record.RoadsId is { } id ? Roads.Find(id)?.ToReference() : null;

    private ProfileRecord? FindProfile(string id) => store.Read(database => Profiles(database).FindById(id));

    private string FileOf(string id, string name) => Find(id) is { } record && File.Exists(PathOf(record.Id))
        ? PathOf(record.Id)
        : throw new InputException("Its trips are no longer in the data folder. Upload them again.", SourceOf(name));

    public string PathOf(string id) => Path.Combine(store.Folder.Folder("trips"), id + ".trips");
}
