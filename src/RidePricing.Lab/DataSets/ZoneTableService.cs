using LiteDB;
using RidePricing.Core;
using RidePricing.Lab.Library;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>A stored zone table. This is the stored format: renaming a property needs a migration.</summary>
internal sealed class ZoneTableRecord
{
    public string Id { get; set; } = "";

    public string Name { get; set; } = "";

    public string FileName { get; set; } = "";

    public int Zones { get; set; }

    public DateTime CreatedUtc { get; set; }
}

/// <summary>Zone tables, kept by name as they were uploaded. Data sets hold points, so none depends on its table once imported.</summary>
internal sealed class ZoneTableService(LabStore store, Caller caller)
{
    public const long MaxBytes = ImportLimits.GeoJsonBytes;

    /// <summary>In order of name.</summary>
    public IReadOnlyList<ZoneTableRecord> List() =>
        store.Read(database => Records(database).FindAll().OrderBy(table => table.Name, StringComparer.OrdinalIgnoreCase).ToList());

    /// <param name="name">Left out, that of the file.</param>
    /// <exception cref="InputException">The name will not do, or the file is no zone table.</exception>
    public ZoneTableRecord Add(string? name, TripUpload upload)
    {
        caller.Demand(Permission.Write);
        if (upload.Files is not [var file])
        {
            throw new InputException("A zone table is one file: GeoJSON, or a CSV of centroids.");
        }

        var table = new ZoneTableRecord
        {
            Id = LabStore.NewId(),
            Name = CheckName(string.IsNullOrWhiteSpace(name) ? TripUpload.SuggestName(file.Name) : name),
            FileName = file.Name,
            Zones = ZoneTable.Read(file).Count,
            CreatedUtc = DateTime.UtcNow,
        };
        store.Write(database =>
        {
            // Another upload may have taken the name while this one was read.
            CheckName(table.Name);
            File.Move(file.Path, PathOf(table));
            Records(database).Insert(table);
        });
        return table;
    }

    /// <exception cref="InputException">There is no such table.</exception>
    public ZoneTableRecord Named(string name) => List().FirstOrDefault(table => GivenName.AreSame(table.Name, name))
        ?? throw new InputException([new(ImportAnswers.ZonesKey, $"is {Wording.Quote(name)}, but no zone table has that name. {Wording.Suggest(name, List().Select(table => table.Name))}")]);

    /// <exception cref="InputException">There is no such table.</exception>
    public ZoneTable Load(string name, CancellationToken cancellation)
    {
        var table = Named(name);
        return ZoneTable.Read(new TripSource(PathOf(table), table.FileName), cancellation);
    }

    /// <summary>Says whether there was such a table.</summary>
    public bool Delete(string id)
    {
        caller.Demand(Permission.Write);
        if (store.Read(database => Records(database).FindById(id)) is not { } table)
        {
            return false;
        }

        store.Write(database => Records(database).Delete(id));
        File.Delete(PathOf(table));
        return true;
    }

    private static ILiteCollection<ZoneTableRecord> Records(ILiteDatabase database) => database.GetCollection<ZoneTableRecord>("zoneTables");

    private string CheckName(string name)
    {
        var tidy = GivenName.Check(name);
        return List().Any(table => GivenName.AreSame(table.Name, tidy)) ? throw new InputException($"There is already a zone table named {Wording.Quote(tidy)}. Choose another name.") : tidy;
    }

    private string PathOf(ZoneTableRecord table) => Path.Combine(store.Folder.Folder("zones"), table.Id + ".zones");
}
