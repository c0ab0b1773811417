using LiteDB;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;

namespace RidePricing.Lab.Store;

/// <summary>The collections that hold experiments, runs and what they run on.</summary>
internal static class Tables
{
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
}
