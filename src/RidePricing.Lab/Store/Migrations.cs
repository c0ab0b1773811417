using LiteDB;

namespace RidePricing.Lab.Store;

/// <summary>The steps from each format of the database to the next. A released step is never changed: add another.</summary>
internal static class Migrations
{
    /// <summary>Step i turns format i + 1 into format i + 2. Each works on documents, since the record classes move on.</summary>
    public static IReadOnlyList<Action<ILiteDatabase>> All { get; } =
    [
        // Format 2 adds roads and fits, as fields that may be absent. It shuts out the releases that would drop them on rewriting a record.
        _ => { },

        // Format 3 keeps results in files. OldResults moves them after this step, since that is too much for one transaction.
        _ => { },
    ];
}
