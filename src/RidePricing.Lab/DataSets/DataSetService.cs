using System.Text.Json;
using Hangfire;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Library;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>What pages and the API can do with trip data. Only an import that succeeds is stored.</summary>
internal sealed class DataSetService(DataSetStore store, DataFolder folder, IBackgroundJobClient jobs, ILogger<DataSetService> log) : IHostedService
{
    private const int MaxEndedImports = 20;

    private readonly Lock _lock = new();
    private readonly List<Import> _imports = [];

    private string UploadFolder => folder.Folder("uploads");

    /// <summary>Data sets and imports, newest first.</summary>
    public IReadOnlyList<DataSet> List()
    {
        lock (_lock)
        {
            return [.. _imports.Select(import => import.Status).Concat(store.All().Select(record => record.ToDataSet())).OrderByDescending(set => set.CreatedUtc)];
        }
    }

    public DataSet? Find(string id)
    {
        lock (_lock)
        {
            return FindImport(id)?.Status ?? store.Find(id)?.ToDataSet();
        }
    }

    public IReadOnlyList<string> ReadyNames() => [.. store.All().Select(record => record.Name).Order(StringComparer.OrdinalIgnoreCase)];

    public IReadOnlyList<ExperimentRecord> ExperimentsOn(string id) => store.ExperimentsOn(id);

    /// <summary>The name as it would be stored. Ask before a long upload.</summary>
    /// <exception cref="InputException">It will not do, or is taken.</exception>
    public string CheckName(string? name)
    {
        var tidy = GivenName.Check(name);
        return List().Any(set => (set.IsActive || set.State == DataSetState.Ready) && GivenName.AreSame(set.Name, tidy))
            ? throw new InputException($"There is already a data set named {Wording.Quote(tidy)}. Choose another name.")
            : tidy;
    }

    public TripUpload BeginUpload() => new(Path.Combine(UploadFolder, LabStore.NewId()));

    /// <summary>Takes over the upload's files and queues their import.</summary>
    /// <exception cref="InputException">There is no file, or the name will not do.</exception>
    public DataSet Submit(string? name, TripUpload upload, ImportOptions? options = null)
    {
        if (upload.Files.Count == 0)
        {
            throw new InputException("Choose at least one trip file.");
        }

        lock (_lock)
        {
            var id = LabStore.NewId();
            var queued = new DataSet(id, CheckName(name), DataSetState.Queued, DateTime.UtcNow);
            var ended = _imports.FindAll(import => !import.Status.IsActive);
            _imports.RemoveAll(import => ended.SkipLast(MaxEndedImports).Contains(import) || GivenName.AreSame(import.Status.Name, queued.Name));
            _imports.Add(new(queued, upload.HandOver(), options ?? new()));
            jobs.Enqueue<DataSetService>(LabSetup.ImportQueue, service => service.RunImport(id));
            return queued;
        }
    }

    /// <summary>An import that is reading stops within moments, and shows as cancelled once its files are gone.</summary>
    public void Cancel(string id)
    {
        lock (_lock)
        {
            var import = FindImport(id);
            import?.Stop?.Cancel();
            if (import?.Status.State == DataSetState.Queued)
            {
                End(import, DataSetState.Cancelled);
            }
        }
    }

    /// <summary>Deletes a data set, or forgets an import that failed or was cancelled.</summary>
    /// <exception cref="InputException">Experiments refer to it.</exception>
    public void Delete(string id)
    {
        lock (_lock)
        {
            _imports.RemoveAll(import => import.Status.Id == id && !import.Status.IsActive);
        }

        store.Delete(id);
    }

    /// <summary>Pins the named data set as it is now.</summary>
    /// <exception cref="InputException">There is no such data set, or it is not ready.</exception>
    public TripReference Resolve(string name)
    {
        if (store.All().FirstOrDefault(record => record.Name == name) is { } found)
        {
            return new() { DataSetId = found.Id, Name = found.Name, Selection = found.Selection, Hash = found.Hash };
        }

        var cause = List().Any(set => set.IsActive && set.Name == name) ? "that data set is still being imported." : $"no data set has that name. {Wording.Suggest(name, ReadyNames())}";
        throw new InputException([new("trips", $"is {Wording.Quote(name)}, but {cause}")]);
    }

    public TripSet Load(TripReference reference) => store.Load(reference);

    /// <summary>The Hangfire job.</summary>
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void RunImport(string id)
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
            var record = Read(import, stop.Token);
            import.Upload.Dispose();
            lock (_lock)
            {
                stop.Token.ThrowIfCancellationRequested();
                store.Add(record);
                _imports.Remove(import);
            }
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

    /// <summary>Clears away what imports left when the last process died.</summary>
    Task IHostedService.StartAsync(CancellationToken cancellationToken)
    {
        // The store is open by now, so no other portal is using this folder.
        store.DeletePartialFiles();
        Directory.Delete(UploadFolder, recursive: true);
        return Task.CompletedTask;
    }

    Task IHostedService.StopAsync(CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            _imports.ForEach(import => Cancel(import.Status.Id));
        }

        return Task.CompletedTask;
    }

    private Import? FindImport(string id) => _imports.Find(import => import.Status.Id == id);

    private DataSetRecord Read(Import import, CancellationToken cancellation)
    {
        var (trips, report) = TripImporter.Import(import.Upload.Files, import.Options, import, cancellation);
        store.WriteTrips(import.Status.Id, trips);
        var selection = StudySelection.Default(trips);
        var study = selection.ApplyInPlace(trips);
        return new()
        {
            Id = import.Status.Id,
            Name = import.Status.Name,
            CreatedUtc = import.Status.CreatedUtc,
            Report = JsonSerializer.Serialize(report, JsonSerializerOptions.Web),
            Selection = YamlText.Write(SettingsWriter.Write(selection)),
            StudyTrips = study.Trips.Length,
            Hash = study.Hash,
        };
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
                (import.Status, import.Stop) = (import.Status with { State = state, Error = error }, null);
            }
        }
    }
}
