using LiteDB;
using RidePricing.Core;
using RidePricing.Experiments.Running;

namespace RidePricing.Lab.Store;

/// <summary>Up to format 2, results were chunks in the database, which never shrinks. This moves them into files, and can begin again after a kill.</summary>
internal static class OldResults
{
    private const string Collection = "results";
    private const int DocumentsAtOnce = 500;

    public static bool AreIn(ILiteDatabase database) => database.CollectionExists(Collection);

    public static void WriteFiles(ILiteDatabase database, DataFolder folder)
    {
        var finished = database.GetCollection("runs").Query().Where("$.State = 'Finished'").Select("{ id: $._id }").ToList();
        foreach (var runId in finished.Select(run => run["id"].AsString).Where(runId => !File.Exists(folder.ResultOf(runId))))
        {
            using var whole = new MemoryStream();
            for (var index = 0; database.GetCollection(Collection).FindById($"{runId}/{index}") is { } chunk; index++)
            {
                whole.Write(chunk["bytes"].AsBinary);
            }

            DataFolder.WriteWhole(folder.ResultOf(runId), file => Convert(whole.ToArray(), file));
        }
    }

    /// <summary>Every other collection, with its indexes.</summary>
    public static void CopyTheRest(ILiteDatabase from, ILiteDatabase to)
    {
        foreach (var name in from.GetCollectionNames().Where(name => name != Collection).ToList())
        {
            foreach (var documents in from.GetCollection(name).FindAll().Chunk(DocumentsAtOnce))
            {
                to.GetCollection(name).Insert(documents);
            }
        }

        foreach (var index in from.GetCollection("$indexes").FindAll().Where(index => index["name"] != "_id" && index["collection"] != Collection).ToList())
        {
            to.GetCollection(index["collection"])
                .EnsureIndex(index["name"].AsString, BsonExpression.Create(index["expression"].AsString), index["unique"].AsBoolean);
        }

        to.Checkpoint();
    }

    /// <summary>A damaged result is kept as it is, and goes on failing only its own run.</summary>
    private static void Convert(byte[] stored, Stream file)
    {
        try
        {
            ResultFile.Write(file, RunResult.FromBytes(stored));
        }
        catch (InputException)
        {
            file.Write(stored);
        }
    }
}
