using RidePricing.Core;
using RidePricing.Lab.Cities;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>What pages and the API can do with data sets. <see cref="ImportService"/> makes them.</summary>
internal sealed class DataSetService(DataSetStore store, ImportService imports, CityStore cities, Caller caller)
{
    /// <summary>Data sets and imports, newest first.</summary>
    public IReadOnlyList<DataSet> List()
    {
        caller.Demand(Permission.Read);

        // Imports are read first: one that ends in between then shows twice, not never.
        var unfinished = imports.List();
        return [.. store.All().Select(record => record.ToDataSet()).Concat(unfinished).DistinctBy(set => set.Id).OrderByDescending(set => set.CreatedUtc)];
    }

    public DataSet? Find(string id)
    {
        caller.Demand(Permission.Read);
        return imports.Find(id) ?? store.Find(id)?.ToDataSet();
    }

    public IReadOnlyList<string> ReadyNames()
    {
        caller.Demand(Permission.Read);
        return [.. store.All().Select(record => record.Name).Order(StringComparer.OrdinalIgnoreCase)];
    }

    public IReadOnlyList<ExperimentRecord> ExperimentsOn(string id)
    {
        caller.Demand(Permission.Read);
        return store.ExperimentsOn(id);
    }

    public TripProfile? ProfileOf(string id)
    {
        caller.Demand(Permission.Read);
        return store.ProfileOf(id);
    }

    public TripSample? SampleOf(string id)
    {
        caller.Demand(Permission.Read);
        return store.SampleOf(id);
    }

    /// <summary>Chooses what later experiments run on; null goes back to the default. It reads all the trips.</summary>
    /// <exception cref="InputException">The data set is not ready, or too few trips would be left.</exception>
    public DataSet Select(string id, StudySelection? selection)
    {
        caller.Demand(Permission.Write);
        return store.Select(id, selection).ToDataSet();
    }

    /// <summary>Chooses the roads that later experiments drive on; null detaches them. Attaching reads all the trips.</summary>
    /// <exception cref="InputException">One of the two is not ready, or the roads lie elsewhere than the trips.</exception>
    public DataSet Attach(string id, string? roadsId)
    {
        caller.Demand(Permission.Write);
        return store.Attach(id, roadsId).ToDataSet();
    }

    /// <summary>Labels the amounts of all its experiments, past ones too. A blank sign goes back to the one that its layout implies, if any.</summary>
    /// <exception cref="InputException">The data set is not ready, or that is no sign.</exception>
    public DataSet SetCurrency(string id, string? sign)
    {
        caller.Demand(Permission.Write);
        sign = string.IsNullOrWhiteSpace(sign) ? null : sign.Trim();
        return CurrencySign.FaultIn(sign) is { } fault ? throw new InputException($"The currency {fault}") : store.SetCurrency(id, sign).ToDataSet();
    }

    /// <summary>Deletes a data set, or an import that is not under way.</summary>
    /// <exception cref="InputException">Experiments refer to it, or it is being imported.</exception>
    public void Delete(string id)
    {
        caller.Demand(Permission.Write);
        imports.Discard(id);
        var wasStored = store.Find(id) is not null;
        store.Delete(id);
        if (wasStored)
        {
            cities.Delete(id);
        }
    }

    /// <summary>Pins the named data set as it is now.</summary>
    /// <exception cref="InputException">There is no such data set, or it is not ready.</exception>
    public TripReference Resolve(string name)
    {
        var import = imports.List().FirstOrDefault(set => set.Name == name);
        if (store.All().FirstOrDefault(record => record.Name == name) is { } found)
        {
            return store.Pin(found);
        }

        var cause = import switch
        {
            { IsActive: true } => "that data set is still being imported.",
            { State: DataSetState.Waiting } => "the import of that data set waits for an answer.",
            _ => $"no data set has that name. {Wording.Suggest(name, ReadyNames())}",
        };
        throw new InputException([new("trips", $"is {Wording.Quote(name)}, but {cause}")]);
    }
}
