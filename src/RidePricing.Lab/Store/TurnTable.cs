using LiteDB;

namespace RidePricing.Lab.Store;

/// <summary>Numbers the turns that runs are given, so that a restart does not change whose is next.</summary>
internal static class TurnTable
{
    /// <summary>A user's key has a prefix, so this is nobody's.</summary>
    private const string Everyone = "all";

    /// <summary>Users who have had no turn get 0.</summary>
    public static Dictionary<string, long> LastTurnsOf(this ILiteDatabase database, IEnumerable<string> users) =>
        users.Distinct().ToDictionary(user => user, user => database.LastTurn(KeyOf(user)));

    /// <summary>Gives the next turn to a user and an experiment, and returns its number.</summary>
    public static long TakeTurn(this ILiteDatabase database, string user, string experimentId)
    {
        var experiment = database.Experiments().FindById(experimentId);
        experiment.LastTurn = database.LastTurn(Everyone) + 1;
        database.Experiments().Update(experiment);
        database.Turns().Upsert(new[] { Everyone, KeyOf(user) }.Select(key => new BsonDocument { ["_id"] = key, ["turn"] = experiment.LastTurn }));
        return experiment.LastTurn;
    }

    private static string KeyOf(string user) => $"user/{user}";

    private static long LastTurn(this ILiteDatabase database, string key) => database.Turns().FindById(key)?["turn"].AsInt64 ?? 0;

    private static ILiteCollection<BsonDocument> Turns(this ILiteDatabase database) => database.GetCollection("turns");
}
