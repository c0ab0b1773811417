using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Roads;

/// <summary>What pages and the API can do with road networks. <see cref="RoadImportService"/> makes and names them.</summary>
internal sealed class RoadService(RoadStore store, RoadImportService imports, Caller caller)
{
    /// <summary>Networks and imports, newest first.</summary>
    public IReadOnlyList<RoadSet> List()
    {
        caller.Demand(Permission.Read);

        // Imports are read first: one that ends in between then shows twice, not never.
        var unfinished = imports.List();
        return [.. store.All().Select(record => record.ToRoadSet()).Concat(unfinished).DistinctBy(set => set.Id).OrderByDescending(set => set.CreatedUtc)];
    }

    public RoadSet? Find(string id)
    {
        caller.Demand(Permission.Read);
        return imports.Find(id) ?? store.Find(id)?.ToRoadSet();
    }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<ExperimentRecord> ExperimentsOn(string id)
    {
        caller.Demand(Permission.Read);
        return store.Find(id) is { } record ? store.ExperimentsOn(record.Hash) : [];
    }

    /// <summary>Whether <see cref="Delete"/> would be refused.</summary>
    public bool IsInUse(string id)
    {
        caller.Demand(Permission.Read);
        return store.WhyKept(id) is not null;
    }

    /// <summary>Deletes a network, or an import that has ended.</summary>
    /// <exception cref="InputException">It is in use, or is being imported.</exception>
    public void Delete(string id)
    {
        caller.Demand(Permission.Write);
        imports.Discard(id);
        store.Delete(id);
    }
}
