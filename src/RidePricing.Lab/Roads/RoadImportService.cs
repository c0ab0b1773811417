using Hangfire;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Library;
using RidePricing.Lab.Store;
using RidePricing.Trips;
using RidePricing.Trips.Roads;

namespace RidePricing.Lab.Roads;

/// <summary>Takes uploads to road networks, and keeps their names apart. An upload goes once its import has ended.</summary>
internal sealed class RoadImportService(RoadStore store, ImportService uploads, IBackgroundJobClient jobs, ILogger<RoadImportService> log, Caller caller)
    : IHostedService
{
    public const long MaxBytes = RoadLimits.FileBytes;

    private const int MaxEndedImports = 20;

    private readonly Lock _lock = new();
    private readonly List<RoadImport> _imports = [];

    /// <summary>A name from that of the first file, such as "monaco" for monaco.osm.pbf.</summary>
    public static string SuggestName(string fileName)
    {
        var name = TripUpload.SuggestName(fileName);
        var ending = Array.Find([".osm", "-nodes", "_nodes", "-edges", "_edges"], text => name.EndsWith(text, StringComparison.OrdinalIgnoreCase));
        return ending?.Length < name.Length ? name[..^ending.Length] : name;
    }

    /// <summary>The coordinate system as it would be stored; null for none. Ask before a long upload.</summary>
    /// <exception cref="InputException">It is not known.</exception>
    public static string? CheckCrs(string? crs) => string.IsNullOrWhiteSpace(crs) ? null : CoordinateSystem.Parse(crs, "CRS").Name;

    /// <summary>The imports that have not made a network, yet or at all.</summary>
    public IReadOnlyList<RoadSet> List()
    {
        lock (_lock)
        {
            return [.. _imports.Select(import => import.Status)];
        }
    }

    /// <summary>The name as it would be stored. Ask before a long upload.</summary>
    /// <param name="ownId">The network that is being renamed.</param>
    /// <exception cref="InputException">It will not do, or is taken.</exception>
    public string CheckName(string? name, string? ownId = null)
    {
        var tidy = GivenName.Check(name);
        var importing = List().Where(set => set.IsActive).Select(set => set.Name);
        return importing.Concat(store.All().Where(record => record.Id != ownId).Select(record => record.Name)).Any(other => GivenName.AreSame(other, tidy))
            ? throw new InputException($"There is already a road network named {Wording.Quote(tidy)}. Choose another name.")
            : tidy;
    }

    public TripUpload BeginUpload() => uploads.BeginUpload(MaxBytes);

    /// <summary>Takes over the upload's files and queues their import.</summary>
    /// <param name="name">Left out, that of the first file.</param>
    /// <exception cref="InputException">There is no file, or the name or the coordinate system will not do.</exception>
    public RoadSet Submit(string? name, TripUpload upload, string? crs = null)
    {
        caller.Demand(Permission.Write);
        if (upload.Files is not [var first, ..])
        {
            throw new InputException("Choose at least one road file.");
        }

        lock (_lock)
        {
            var queued = new RoadSet(
                LabStore.NewId(), CheckName(name ?? SuggestName(first.Name)), DataSetState.Queued, DateTime.UtcNow,
                [.. upload.Files.Select(file => file.Name)], CheckCrs(crs));
            var stale = _imports.FindAll(import => !import.Status.IsActive).SkipLast(MaxEndedImports);
            _imports.RemoveAll(import => stale.Contains(import) || GivenName.AreSame(import.Status.Name, queued.Name));
            _imports.Add(new(queued, upload.HandOver()));
            jobs.Enqueue<RoadImportService>(LabSetup.ImportQueue, service => service.Run(queued.Id));
            return queued;
        }
    }

    /// <exception cref="InputException">There is no such network, or the name will not do.</exception>
    public void Rename(string id, string? name)
    {
        caller.Demand(Permission.Write);
        lock (_lock)
        {
            store.Rename(id, CheckName(name, id));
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
            if (import?.Status.State == DataSetState.Queued)
            {
                End(import, DataSetState.Cancelled);
            }
        }
    }

    /// <summary>Forgets an import that has ended.</summary>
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

            _imports.RemoveAll(import => import.Status.Id == id);
        }
    }

    /// <summary>The Hangfire job.</summary>
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Run(string id)
    {
        using var stop = new CancellationTokenSource();
        RoadImport? import;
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
            log.LogWarning(error is InputException ? null : error, "Import {Id} of roads failed: {Cause}", id, error.Message);
            End(import, DataSetState.Failed, RoadRefusals.WithoutFlags(error.Message));
        }
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        store.DeletePartialFiles();
        return Task.CompletedTask;
    }

    /// <summary>The job server would wait for an import to end.</summary>
    public Task StopAsync(CancellationToken cancellationToken)
    {
        using var asPortal = caller.ActAs(new(IsPortal: true));
        foreach (var import in List())
        {
            Cancel(import.Id);
        }

        return Task.CompletedTask;
    }

    private RoadImport? FindImport(string id) => _imports.Find(import => import.Status.Id == id);

    private void Read(RoadImport import, CancellationToken cancellation)
    {
        var record = store.Prepare(import.Status, RoadImporter.Import(import.Upload.Files, import.Status.Crs, import, cancellation));
        import.Upload.Dispose();
        lock (_lock)
        {
            cancellation.ThrowIfCancellationRequested();
            store.Add(record);
            _imports.Remove(import);
        }
    }

    private void End(RoadImport import, DataSetState state, string? error = null)
    {
        try
        {
            import.Upload.Dispose();
            store.DeleteFile(import.Status.Id);
        }
        finally
        {
            lock (_lock)
            {
                (import.Status, import.Stop) = (import.Status with { State = state, Error = error }, null);
            }
        }
    }

    private sealed class RoadImport(RoadSet status, TripUpload upload) : IProgress<string>
    {
        private string? _step;

        public RoadSet Status
        {
            get => field.IsActive ? field with { Step = _step } : field;
            set;
        } = status;

        public TripUpload Upload => upload;

        /// <summary>Stops the reading; null until that begins, and again when it ends.</summary>
        public CancellationTokenSource? Stop { get; set; }

        public void Report(string value) => _step = value;
    }
}
