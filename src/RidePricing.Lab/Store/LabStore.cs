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
    public const int FormatVersion = 1;

    private readonly Lock _lock = new();
    private readonly FileStream _data, _log;
    private readonly LiteDatabase _database;

    public LabStore(DataFolder folder)
    {
        Folder = folder;
        (_data, _log) = (OpenExclusively(folder, folder.Database), OpenExclusively(folder, folder.DatabaseLog));
        try
        {
            var engine = new LiteEngine(new EngineSettings { DataStream = _data, LogStream = _log, Collation = new Collation("/Ordinal") });
            _database = new LiteDatabase(engine, new BsonMapper { TrimWhitespace = false, EmptyStringToNull = false });
            Prepare();
        }
        catch (Exception error) when (error is LiteException or InputException)
        {
            Dispose();
            throw error as InputException ?? new InputException($"The database is damaged. {error.Message}", folder.Database);
        }
    }

    public DataFolder Folder { get; }

    /// <summary>An id that is safe in URLs and file names.</summary>
    public static string NewId() => RandomNumberGenerator.GetHexString(12, lowercase: true);

    public T Read<T>(Func<ILiteDatabase, T> read)
    {
        lock (_lock)
        {
            return read(_database);
        }
    }

    public void Write(Action<ILiteDatabase> write) => Write(database =>
    {
        write(database);
        return true;
    });

    /// <summary>Makes changes in one transaction, which is on disk when this returns.</summary>
    public T Write<T>(Func<ILiteDatabase, T> write)
    {
        lock (_lock)
        {
            if (!_database.BeginTrans())
            {
                return write(_database);
            }

            try
            {
                var result = write(_database);
                _database.Commit();
                return result;
            }
            catch
            {
                _database.Rollback();
                throw;
            }
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _database?.Dispose();
            _data.Dispose();
            _log.Dispose();
        }
    }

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
            var cause = error is IOException && File.Exists(path) ? "Another portal is using this data folder. Stop it, or choose another with --data." : $"The data folder cannot be opened. {error.Message}";
            throw new InputException(cause, folder.Root);
        }
    }

    private void Prepare()
    {
        if (_database.UserVersion > FormatVersion)
        {
            throw new InputException($"The data folder has format {_database.UserVersion}, but this release reads up to {FormatVersion}. Upgrade RidePricing.", Folder.Root);
        }

        _database.UtcDate = true;
        _database.UserVersion = FormatVersion;
        _database.Runs().EnsureIndex(run => run.ExperimentId);
        _database.Runs().EnsureIndex(run => run.State);
        _database.Experiments().EnsureIndex(experiment => experiment.CreatedUtc);
    }
}
