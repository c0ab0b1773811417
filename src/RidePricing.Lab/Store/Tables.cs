using LiteDB;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;

namespace RidePricing.Lab.Store;

/// <summary>The collections that hold experiments, runs, their results and what they run on.</summary>
internal static class Tables
{
    /// <summary>Well under LiteDB's 16 MB limit for a document.</summary>
    private const int ChunkBytes = 1 << 20;

    public static ILiteCollection<ExperimentRecord> Experiments(this ILiteDatabase database) => database.GetCollection<ExperimentRecord>("experiments");

    public static ILiteCollection<RunRecord> Runs(this ILiteDatabase database) => database.GetCollection<RunRecord>("runs");

    public static ILiteCollection<DataSetRecord> DataSets(this ILiteDatabase database) => database.GetCollection<DataSetRecord>("dataSets");

    public static ILiteCollection<RoadRecord> RoadNetworks(this ILiteDatabase database) => database.GetCollection<RoadRecord>("roadNetworks");

    public static void EnsureIndexes(this ILiteDatabase database)
    {
        database.Runs().EnsureIndex(run => run.ExperimentId);
        database.Runs().EnsureIndex(run => run.State);
        database.Experiments().EnsureIndex(experiment => experiment.CreatedUtc);
    }

    public static List<RunRecord> RunsOf(this ILiteDatabase database, string experimentId) =>
        [.. database.Runs().Find(run => run.ExperimentId == experimentId).OrderBy(run => run.Index)];

    /// <summary>Stores a run in a new state, and keeps its experiment's counts in step.</summary>
    public static void Move(this ILiteDatabase database, RunRecord run, RunState state)
    {
        var experiment = database.Experiments().FindById(run.ExperimentId);
        experiment.RunsByState[(int)run.State]--;
        experiment.RunsByState[(int)state]++;
        run.State = state;
        run.EndedUtc = state is RunState.Finished or RunState.Failed or RunState.Cancelled ? DateTime.UtcNow : null;
        database.Runs().Update(run);
        database.Experiments().Update(experiment);
    }

    /// <summary>Metrics and series are kept as binary chunks: as documents they would be ten times the size.</summary>
    public static void SaveResult(this ILiteDatabase database, string runId, byte[] result) => database.Results().Insert(
        result.Chunk(ChunkBytes).Select((chunk, index) => new BsonDocument { ["_id"] = $"{runId}/{index}", ["bytes"] = chunk }));

    public static byte[] LoadResult(this ILiteDatabase database, string runId)
    {
        using var whole = new MemoryStream();
        for (var index = 0; database.Results().FindById($"{runId}/{index}") is { } chunk; index++)
        {
            whole.Write(chunk["bytes"].AsBinary);
        }

        return whole.ToArray();
    }

    /// <summary>Removes an experiment with its runs and results, and returns the runs; null when there is no such experiment.</summary>
    public static List<RunRecord>? DeleteExperiment(this ILiteDatabase database, string id)
    {
        var runs = database.RunsOf(id);
        foreach (var run in runs)
        {
            database.Runs().Delete(run.Id);
            var chunk = 0;
            while (database.Results().Delete($"{run.Id}/{chunk}"))
            {
                chunk++;
            }
        }

        return database.Experiments().Delete(id) ? runs : null;
    }

    private static ILiteCollection<BsonDocument> Results(this ILiteDatabase database) => database.GetCollection("results");
}
