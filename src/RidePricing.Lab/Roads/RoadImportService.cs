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
    : ImportQueue<RoadSet>(log, caller), IHostedService
{
    public const long MaxBytes = RoadLimits.FileBytes;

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
        Caller.Demand(Permission.Write);
        if (upload.Files is not [var first, ..])
        {
            throw new InputException("Choose at least one road file.");
        }

        lock (Gate)
        {
            var queued = new RoadSet(
                LabStore.NewId(), CheckName(name ?? SuggestName(first.Name)), DataSetState.Queued, DateTime.UtcNow,
                [.. upload.Files.Select(file => file.Name)], CheckCrs(crs));
            Add(queued, upload);
            jobs.Enqueue<RoadImportService>(LabSetup.ImportQueue, service => service.Run(queued.Id));
            return queued;
        }
    }

    /// <exception cref="InputException">There is no such network, or the name will not do.</exception>
    public void Rename(string id, string? name)
    {
        Caller.Demand(Permission.Write);
        lock (Gate)
        {
            store.Rename(id, CheckName(name, id));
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
        using var asPortal = Caller.ActAs(new(IsPortal: true));
        foreach (var import in List())
        {
            Cancel(import.Id);
        }

        return Task.CompletedTask;
    }

    protected override void Read(Import<RoadSet> import, CancellationToken cancellation)
    {
        var record = store.Prepare(import.Status, RoadImporter.Import(import.Upload.Files, import.Status.Crs, import, cancellation));
        import.Upload.Dispose();
        lock (Gate)
        {
            cancellation.ThrowIfCancellationRequested();
            store.Add(record);
            Imports.Remove(import);
        }
    }

    protected override void DeleteMade(string id) => store.DeleteFile(id);

    protected override string CauseOf(Exception error) => RoadRefusals.WithoutFlags(error.Message);
}
