using LiteDB;

namespace RidePricing.Lab.Store;

/// <summary>
/// Deletes an experiment in steps, so that nobody waits for the store and memory stays small.
/// It is gone with the first step, which leaves a note; what a kill cuts short is finished at the next start.
/// </summary>
internal static class ExperimentRemoval
{
    private const int RunsAtOnce = 100;

    /// <summary>The first step, within the caller's transaction. False when there is no such experiment.</summary>
    public static bool BeginRemoval(this ILiteDatabase database, string id)
    {
        if (!database.Experiments().Delete(id))
        {
            return false;
        }

        database.Notes().Upsert(new BsonDocument { ["_id"] = id });
        return true;
    }

    public static void FinishRemovals(this LabStore store)
    {
        foreach (var id in store.Read(database => database.Notes().FindAll().Select(note => note["_id"].AsString).ToList()))
        {
            while (store.Read(database => database.Runs().Find(run => run.ExperimentId == id, limit: RunsAtOnce).ToList()) is [_, ..] runs)
            {
                runs.ForEach(run => store.Folder.DeleteFilesOf(run.Id));
                store.Write(database => runs.ForEach(run => database.Runs().Delete(run.Id)));
            }

            store.Write(database => database.Notes().Delete(id));
            store.EmptyLog();
        }
    }

    private static ILiteCollection<BsonDocument> Notes(this ILiteDatabase database) => database.GetCollection("removals");
}
