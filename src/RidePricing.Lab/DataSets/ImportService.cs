using Hangfire;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.Library;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>Takes uploads to data sets. An upload stays while an answer could still help, and goes once its import has ended.</summary>
internal sealed class ImportService(DataSetStore store, ZoneTableService zones, DataFolder folder, IBackgroundJobClient jobs, ILogger<ImportService> log, Caller caller)
{
    public static readonly TimeSpan AnswerWithin = TimeSpan.FromHours(24);

    private const int MaxEndedImports = 20;

    private readonly Lock _lock = new();
    private readonly List<Import> _imports = [];

    public string UploadFolder => folder.Folder("uploads");

    public IReadOnlyList<DataSet> List()
    {
        lock (_lock)
        {
            return [.. _imports.Select(import => import.Status)];
        }
    }

    public DataSet? Find(string id) => List().FirstOrDefault(set => set.Id == id);

    /// <summary>The name as it would be stored. Ask before a long upload.</summary>
    /// <exception cref="InputException">It will not do, or is taken.</exception>
    public string CheckName(string? name)
    {
        var tidy = GivenName.Check(name);
        var taken = List().Where(set => !set.HasEnded).Select(set => set.Name).Concat(store.All().Select(record => record.Name));
        return taken.Any(other => GivenName.AreSame(other, tidy)) ? throw new InputException($"There is already a data set named {Wording.Quote(tidy)}. Choose another name.") : tidy;
    }

    /// <exception cref="InputException">They name a zone table that is not there.</exception>
    public ImportAnswers Check(ImportAnswers answers) => answers.Zones is null ? answers : answers with { Zones = zones.Named(answers.Zones).Name };

    public TripUpload BeginUpload(long maxBytes = TripUpload.MaxBytes)
    {
        caller.Demand(Permission.Write);
        return new(Path.Combine(UploadFolder, LabStore.NewId()), maxBytes);
    }

    /// <summary>Takes over the upload's files and queues their import.</summary>
    /// <exception cref="InputException">There is no file, or the name will not do.</exception>
    public DataSet Submit(string? name, TripUpload upload, ImportAnswers? answers = null)
    {
        caller.Demand(Permission.Write);
        if (upload.Files.Count == 0)
        {
            throw new InputException("Choose at least one trip file.");
        }

        lock (_lock)
        {
            var queued = new DataSet(LabStore.NewId(), CheckName(name), DataSetState.Queued, DateTime.UtcNow) { Answers = Check(answers ?? ImportAnswers.None) };
            var ended = _imports.FindAll(import => import.Status.HasEnded);
            _imports.RemoveAll(import => ended.SkipLast(MaxEndedImports).Contains(import) || GivenName.AreSame(import.Status.Name, queued.Name));
            _imports.Add(new(queued, upload.HandOver()));
            return Enqueue(queued);
        }
    }

    /// <summary>Imports a waiting upload again. The answers replace those given before.</summary>
    /// <exception cref="InputException">The upload is not waiting, or the answers will not do.</exception>
    public DataSet Answer(string id, ImportAnswers answers)
    {
        caller.Demand(Permission.Write);
        lock (_lock)
        {
            if (FindImport(id) is not { Status.State: DataSetState.Waiting } import)
            {
                throw new InputException("This upload is not waiting for an answer.");
            }

            import.Status = import.Status with { State = DataSetState.Queued, Answers = Check(answers), Error = null, Question = null };
            import.Report(0);
            return Enqueue(import.Status);
        }
    }

    /// <summary>An import that is reading stops within moments, and shows as cancelled once its files are gone.</summary>
    public void Cancel(string id)
    {
        caller.Demand(Permission.Write);
        lock (_lock)
        {
            var import = FindImport(id);
            import?.Stop?.Cancel();
            if (import?.Status.State is DataSetState.Queued or DataSetState.Waiting)
            {
                End(import, DataSetState.Cancelled);
            }
        }
    }

    /// <summary>Forgets an import that waits or has ended, with its files.</summary>
    /// <exception cref="InputException">It is under way.</exception>
    public void Discard(string id)
    {
        caller.Demand(Permission.Write);
        lock (_lock)
        {
            if (FindImport(id) is { Status.IsActive: true })
            {
                throw new InputException("The import is under way. Cancel it first.");
            }

            Cancel(id);
            _imports.RemoveAll(import => import.Status.Id == id);
        }
    }

    /// <summary>Clears the uploads whose question has gone unanswered for too long.</summary>
    public void Expire(DateTime nowUtc)
    {
        lock (_lock)
        {
            foreach (var import in _imports.Where(import => import.Status.Question?.ExpiresUtc <= nowUtc))
            {
                End(import, DataSetState.Failed, $"No answer came within {AnswerWithin.TotalHours} hours. {import.Status.Error}");
            }
        }
    }

    /// <summary>The Hangfire job.</summary>
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Run(string id)
    {
        using var stop = new CancellationTokenSource();
        Import? import;
        lock (_lock)
        {
            if ((import = FindImport(id)) is not { Status.State: DataSetState.Queued })
            {
                return;
            }

            (import.Status, import.Stop) = (import.Status with { State = DataSetState.Importing }, stop);
        }

        try
        {
            Read(import, stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            End(import, DataSetState.Cancelled);
        }
        catch (Exception error)
        {
            log.LogWarning(error is InputException ? null : error, "Import {Id} failed: {Cause}", id, error.Message);
            End(import, DataSetState.Failed, error.Message);
        }
    }

    private Import? FindImport(string id) => _imports.Find(import => import.Status.Id == id);

    private DataSet Enqueue(DataSet queued)
    {
        jobs.Enqueue<ImportService>(LabSetup.ImportQueue, service => service.Run(queued.Id));
        return queued;
    }

    private void Read(Import import, CancellationToken cancellation)
    {
        var (files, answers) = (import.Upload.Files, import.Status.Answers);
        ImportedTrips imported;
        try
        {
            imported = TripImporter.Import(files, answers.Options, import, cancellation, answers.Zones is null ? null : zones.Load(answers.Zones, cancellation));
        }
        catch (InputException refusal)
        {
            if (PendingQuestion.From(refusal, files, answers, DateTime.UtcNow + AnswerWithin, cancellation) is not { } question)
            {
                throw;
            }

            lock (_lock)
            {
                cancellation.ThrowIfCancellationRequested();
                (import.Status, import.Stop) = (import.Status with { State = DataSetState.Waiting, Error = refusal.Message, Question = question }, null);
                return;
            }
        }

        var (record, profile) = store.Prepare(import.Status, imported);
        import.Upload.Dispose();
        lock (_lock)
        {
            cancellation.ThrowIfCancellationRequested();
            store.Add(record, profile);
            _imports.Remove(import);
        }
    }

    private void End(Import import, DataSetState state, string? error = null)
    {
        try
        {
            import.Upload.Dispose();
            store.DeleteTrips(import.Status.Id);
        }
        finally
        {
            lock (_lock)
            {
                (import.Status, import.Stop) = (import.Status with { State = state, Error = error, Question = null }, null);
            }
        }
    }
}
