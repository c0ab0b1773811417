using System.Security.Cryptography;
using LiteDB;
using LiteDB.Engine;
using RidePricing.Core;

namespace RidePricing.Lab.Store;

/// <summary>
/// The LiteDB file. All access goes through one lock, which also keeps LiteDB's mapper from racing on first use.
/// Materialise queries inside the callbacks, and never await there: a transaction belongs to its thread.
/// </summary>
internal sealed class LabStore : IDisposable
{
    private readonly Lock _lock = new();
    private readonly FileStream _log;
    private FileStream _data;
    private LiteDatabase? _database;
    private int _depth;
    private bool _hasWriteFailed;

    public LabStore(DataFolder folder)
        : this(folder, Migrations.All)
    {
    }

    internal LabStore(DataFolder folder, IReadOnlyList<Action<ILiteDatabase>> migrations)
    {
        Folder = folder;
        (_data, _log) = (OpenExclusively(folder, folder.Database), OpenExclusively(folder, folder.DatabaseLog));
        try
        {
            Upgrade(migrations);
            foreach (var place in new[] { folder.Root, folder.Folder("checkpoints"), folder.Folder("results") })
            {
                Array.ForEach(Directory.GetFiles(place, "*.partial"), File.Delete);
            }

            MoveResultsIntoFiles();
            Database.UtcDate = true;
            Database.EnsureIndexes();
            this.FinishRemovals();
        }
        catch (Exception error)
        {
            Dispose();
            throw error as InputException ?? new InputException($"The database cannot be opened; restore a backup if it is damaged. {error.Message}", folder.Database);
        }
    }

    public static int FormatVersion => 1 + Migrations.All.Count;

    public DataFolder Folder { get; }

    private LiteDatabase Database => _database ??= Open(_data, _log);

    /// <summary>An id that is safe in URLs and file names.</summary>
    public static string NewId() => RandomNumberGenerator.GetHexString(12, lowercase: true);

    public T Read<T>(Func<ILiteDatabase, T> read)
    {
        lock (_lock)
        {
            _depth++;
            try
            {
                return read(Database);
            }
            catch (Exception error) when (_depth == 1 && error is IOException or LiteException)
            {
                // LiteDB shuts itself down at any I/O error, such as a full disk. The next call opens it again.
                Close();
                throw;
            }
            finally
            {
                _depth--;
            }
        }
    }

    /// <summary>Keeps everyone else out for several steps, each of which commits by itself.</summary>
    public void Hold(Action steps) => Read(_ =>
    {
        steps();
        return true;
    });

    public void Write(Action<ILiteDatabase> write) => Write(database =>
    {
        write(database);
        return true;
    });

    /// <summary>Makes changes in one transaction, which is on disk when this returns.</summary>
    public T Write<T>(Func<ILiteDatabase, T> write) => Read(database =>
    {
        if (!database.BeginTrans())
        {
            return write(database);
        }

        try
        {
            var result = write(database);
            database.Commit();
            _hasWriteFailed = false;
            return result;
        }
        catch (IOException)
        {
            _hasWriteFailed = true;
            throw;
        }
        catch (Exception error) when (error is not LiteException)
        {
            database.Rollback();
            throw;
        }
    });

    /// <summary>Throws if the store cannot be read or, after a write has failed, still cannot be written.</summary>
    public void Probe() => Read(database => _hasWriteFailed
        ? Write(_ => database.GetCollection("format").Update(database.GetCollection("format").FindById(1)))
        : database.GetCollection("format").Count() > 0);

    /// <summary>Copies the database as it is at one moment.</summary>
    public void CopyTo(Stream target) => Read(database =>
    {
        database.Checkpoint();
        _data.Position = 0;
        _data.CopyTo(target);
        return true;
    });

    /// <summary>Moves what the log holds into the database, which gives the log's disk back.</summary>
    public void EmptyLog() => Hold(() => Database.Checkpoint());

    public void Dispose()
    {
        lock (_lock)
        {
            Close();
            _data.Dispose();
            _log.Dispose();
        }
    }

    private static LiteDatabase Open(Stream data, Stream log) => new(
        new LiteEngine(new EngineSettings { DataStream = data, LogStream = log, Collation = new Collation("/Ordinal") }),
        new BsonMapper { TrimWhitespace = false, EmptyStringToNull = false });

    /// <summary>Left to itself, LiteDB on Linux neither locks its file nor syncs its commits.</summary>
    private static FileStream OpenExclusively(DataFolder folder, string path)
    {
        try
        {
            Directory.CreateDirectory(folder.Root);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.WriteThrough);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw error is IOException && File.Exists(path) ? new FolderInUseException(folder.Root) : new InputException($"The data folder cannot be opened. {error.Message}", folder.Root);
        }
    }

    private void Close()
    {
        try
        {
            _database?.Dispose();
        }
        catch (Exception error) when (error is IOException or LiteException)
        {
            // What was committed is in the log, and is recovered at the next opening.
        }

        _database = null;
    }

    /// <summary>The old database stays whole until a new one without results takes its name. The log's lock keeps other portals out meanwhile.</summary>
    private void MoveResultsIntoFiles()
    {
        if (!OldResults.AreIn(Database))
        {
            return;
        }

        OldResults.WriteFiles(Database, Folder);
        using var smaller = new PartialFile(Folder.Database, file =>
        {
            using var copy = Open(file, new MemoryStream());
            OldResults.CopyTheRest(Database, copy);
        });
        EmptyLog();
        Close();
        _data.Dispose();
        smaller.Complete();
        _data = OpenExclusively(Folder, Folder.Database);
    }

    /// <summary>The version is a document, so that it changes in the same transaction as the data. The old database is kept beside the new.</summary>
    private void Upgrade(IReadOnlyList<Action<ILiteDatabase>> migrations)
    {
        var (formats, latest) = (Database.GetCollection("format"), 1 + migrations.Count);
        void Mark(int version) => formats.Upsert(new BsonDocument { ["_id"] = 1, ["version"] = version });
        var found = formats.FindById(1)?["version"].AsInt32;
        if (found > latest)
        {
            throw new InputException($"The data folder has format {found}, but this release reads up to {latest}. Upgrade RidePricing.", Folder.Root);
        }

        if (found < latest)
        {
            using var copy = File.Create(Path.Combine(Folder.Root, $"lab.format-{found}.db"));
            CopyTo(copy);
        }

        if (found != latest)
        {
            Write(database =>
            {
                migrations.Skip((found ?? latest) - 1).ToList().ForEach(step => step(database));
                Mark(latest);
            });
        }
    }
}
