using LiteDB;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Library;

/// <summary>Saved scenarios and policies. Experiments copy them, so a later change here alters no result.</summary>
internal sealed class LibraryService(LabStore store, Caller caller)
{
    /// <summary>By market, then by name.</summary>
    public IReadOnlyList<SavedItem> List()
    {
        caller.Demand(Permission.Read);
        return store.Read(database =>
            Items(database).FindAll().OrderBy(item => item.Market, StringComparer.Ordinal).ThenBy(item => item.Name, StringComparer.OrdinalIgnoreCase).ToList());
    }

    /// <summary>Replaces the item of the same kind, market and name, if there is one.</summary>
    /// <exception cref="Core.InputException">The name will not do.</exception>
    public SavedItem Save(SavedKind kind, string market, string name, string yaml)
    {
        caller.Demand(Permission.Write);
        var item = new SavedItem { Kind = kind, Market = market, Name = GivenName.Check(name), Yaml = yaml };
        store.Write(database =>
        {
            item.Id = List().FirstOrDefault(old => old.Kind == kind && old.Market == market && GivenName.AreSame(old.Name, item.Name))?.Id ?? LabStore.NewId();
            Items(database).Upsert(item);
        });
        return item;
    }

    public void Delete(string id)
    {
        caller.Demand(Permission.Write);
        store.Write(database => Items(database).Delete(id));
    }

    private static ILiteCollection<SavedItem> Items(ILiteDatabase database) => database.GetCollection<SavedItem>("library");
}
