using Hangfire;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.Library;

namespace RidePricing.Lab.DataSets;

/// <summary>The life of the imports of one kind: queued, read as a job, cancelled, and forgotten.</summary>
internal abstract class ImportQueue<TStatus>(ILogger log, Caller caller)
    where TStatus : ImportStatus
{
    private const int MaxEndedImports = 20;

    protected Caller Caller { get; } = caller;

    /// <summary>Guards <see cref="Imports"/> and their states.</summary>
    protected Lock Gate { get; } = new();

    protected List<Import<TStatus>> Imports { get; } = [];

    public IReadOnlyList<TStatus> List()
    {
        lock (Gate)
        {
            return [.. Imports.Select(import => import.Status)];
        }
    }

    public TStatus? Find(string id) => List().FirstOrDefault(set => set.Id == id);

    /// <summary>An import that is reading stops within moments, and shows as cancelled once its files are gone.</summary>
    public void Cancel(string id)
    {
        Caller.Demand(Permission.Write);
        lock (Gate)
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
        Caller.Demand(Permission.Write);
        lock (Gate)
        {
            if (FindImport(id) is { Status.IsActive: true })
            {
                throw new InputException("The import is under way. Cancel it first.");
            }

            Cancel(id);
            Imports.RemoveAll(import => import.Status.Id == id);
        }
    }

    /// <summary>The Hangfire job.</summary>
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Run(string id)
    {
        using var stop = new CancellationTokenSource();
        Import<TStatus>? import;
        lock (Gate)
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
            End(import, DataSetState.Failed, CauseOf(error));
        }
    }

    protected Import<TStatus>? FindImport(string id) => Imports.Find(import => import.Status.Id == id);

    /// <summary>Reads the files, and either stores what they make and removes the import, or leaves it waiting.</summary>
    protected abstract void Read(Import<TStatus> import, CancellationToken cancellation);

    /// <summary>Removes whatever an import that did not finish has written.</summary>
    protected abstract void DeleteMade(string id);

    protected virtual string CauseOf(Exception error) => error.Message;

    /// <summary>Takes over the upload's files. An ended import of the same name makes way.</summary>
    protected void Add(TStatus queued, TripUpload upload)
    {
        var ended = Imports.FindAll(import => import.Status.HasEnded);
        Imports.RemoveAll(import => ended.SkipLast(MaxEndedImports).Contains(import) || GivenName.AreSame(import.Status.Name, queued.Name));
        Imports.Add(new(queued, upload.HandOver()));
    }

    protected void End(Import<TStatus> import, DataSetState state, string? error = null)
    {
        try
        {
            import.Upload.Dispose();
            DeleteMade(import.Status.Id);
        }
        finally
        {
            lock (Gate)
            {
                (import.Status, import.Stop) = (import.Status with { State = state, Error = error, Question = null }, null);
            }
        }
    }
}
