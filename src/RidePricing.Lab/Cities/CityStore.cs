using LiteDB;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Cities;

/// <summary>What is kept of cities beside their data sets: users' edits in the database, and what was learned in files.</summary>
internal sealed class CityStore(LabStore store, DataSetStore dataSets)
{
    public const string FolderName = "cities";

    public SummaryFiles<CitySurvey> Surveys { get; } = new(store.Folder, "survey");

    public SummaryFiles<TodaySummary> Todays { get; } = new(store.Folder, "today");

    public CityRecord RecordOf(string id) => store.Read(database => Records(database).FindById(id)) ?? new() { Id = id };

    /// <summary>Null unless it is the town or a data set that is ready.</summary>
    public CityInputs? InputsOf(string id)
    {
        var set = dataSets.Find(id);
        return set is null && id != CityInputs.TownId ? null : new(id, set is null ? null : dataSets.Pin(set), EditsOf(RecordOf(id)));
    }

    /// <summary>Says whether there is such a city.</summary>
    public bool Edit(string id, Func<MapNode, MapNode> change) => Change(id, record =>
        record.Edits = change(EditsOf(record)) is { Entries.Count: > 0 } edits ? YamlText.Write(edits) : "");

    public void NoteRoadsFault(string id, string? fault) => Change(id, record => record.RoadsFault = fault);

    /// <summary>Removes all that is kept of a city whose data set is gone.</summary>
    public void Delete(string id)
    {
        store.Write(database => Records(database).Delete(id));
        Surveys.Delete(id);
        Todays.Delete(id);
    }

    public void DeletePartialFiles() => Array.ForEach(Directory.GetFiles(store.Folder.Folder(FolderName), "*.partial"), File.Delete);

    private static ILiteCollection<CityRecord> Records(ILiteDatabase database) => database.GetCollection<CityRecord>("cities");

    private static MapNode EditsOf(CityRecord record) => record.Edits.Length == 0 ? MapNode.Empty : YamlText.Parse(record.Edits);

    private bool Change(string id, Action<CityRecord> change) => store.Write(database =>
    {
        if (InputsOf(id) is null)
        {
            return false;
        }

        var record = RecordOf(id);
        change(record);
        Records(database).Upsert(record);
        return true;
    });
}
