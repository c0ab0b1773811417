using RidePricing.Lab.Store;

namespace RidePricing.Lab.DataSets;

internal static class TripCurrency
{
    /// <summary>The data set's sign as it is now, or else the one that the experiment came with.</summary>
    public static string? CurrencyOf(this LabStore store, TripReference? trips) =>
        trips is null ? null : store.Read(database => database.DataSets().FindById(trips.DataSetId))?.CurrencyInUse() ?? trips.Currency;
}
