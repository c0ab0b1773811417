using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RidePricing.Core;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Library;
using RidePricing.Lab.Roads;

namespace RidePricing.Lab.Cities;

/// <summary>Takes one drop of files to a fitted city: it imports trips and roads, attaches the one to the other, and starts the fit.</summary>
internal sealed class CityIntake(
    ImportService trips, RoadImportService roads, ZoneTableService zones, DataSetStore dataSets, CityStore cities, CityFitter fitter, ILogger<CityIntake> log)
    : BackgroundService
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    /// <summary>The id of each drop's data set, and that of its roads if it has any. Like the imports, they live in memory only.</summary>
    private readonly ConcurrentDictionary<string, string?> _arriving = [];

    private readonly Lock _submitting = new();

    /// <summary>Takes over the upload's files. A name that is taken gets a number.</summary>
    /// <exception cref="InputException">There are no trips among the files, or the zone table is refused.</exception>
    public DataSet Submit(TripUpload upload)
    {
        using TripUpload roadFiles = roads.BeginUpload(), zoneFiles = trips.BeginUpload(ZoneTableService.MaxBytes);
        upload.MoveTo(zoneFiles, DroppedFiles.IsZones);
        upload.MoveTo(roadFiles, DroppedFiles.IsRoads);
        if (upload.Files is not [var first, ..])
        {
            throw new InputException(roadFiles.Files.Count + zoneFiles.Files.Count == 0
                ? "Choose at least one trip file."
                : "There is no trip file among these. Drop the trips together with their roads or zones.");
        }

        lock (_submitting)
        {
            var zoneTable = zoneFiles.Files is [var table, ..]
                ? zones.Add(FreeName(TripUpload.SuggestName(table.Name), zones.List().Select(other => other.Name)), zoneFiles).Name
                : null;
            var roadNames = roads.List().Where(set => set.IsActive).Select(set => set.Name).Concat(dataSets.Roads.All().Select(set => set.Name));
            var network = roadFiles.Files is [var file, ..] ? roads.Submit(FreeName(RoadImportService.SuggestName(file.Name), roadNames), roadFiles) : null;
            var names = trips.List().Where(set => !set.HasEnded).Select(set => set.Name).Concat(dataSets.All().Select(set => set.Name));
            var queued = trips.Submit(FreeName(TripUpload.SuggestName(first.Name), names), upload, ImportAnswers.None with { Zones = zoneTable });
            _arriving[queued.Id] = network?.Id;
            return queued;
        }
    }

    /// <summary>Whether the data set came with roads that are not attached yet.</summary>
    public bool AwaitsRoads(string id) => _arriving.GetValueOrDefault(id) is not null;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(LookEvery);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            foreach (var (id, roadsId) in _arriving.Where(drop => !IsImporting(drop.Key, drop.Value)))
            {
                try
                {
                    Settle(id, roadsId);
                }
                catch (Exception error)
                {
                    log.LogWarning(error, "The files of city {Id} could not be put together: {Cause}", id, error.Message);
                }

                _arriving.TryRemove(id, out _);
            }
        }
    }

    private static string FreeName(string wanted, IEnumerable<string> taken)
    {
        var (others, stem) = (taken.ToList(), Wording.Shorten(wanted, GivenName.MaxLength - 10));
        var numbered = Enumerable.Range(2, others.Count + 1).Select(number => $"{stem} ({number})");
        return numbered.Prepend(wanted).First(name => !others.Exists(other => GivenName.AreSame(other, name)));
    }

    private bool IsImporting(string id, string? roadsId) =>
        trips.Find(id) is { HasEnded: false } || (roadsId is not null && roads.Find(roadsId) is { IsActive: true });

    private void Settle(string id, string? roadsId)
    {
        if (roadsId is not null && dataSets.Find(id) is not null)
        {
            cities.NoteRoadsFault(id, TryAttach(id, roadsId));
        }
        else if (roadsId is not null && dataSets.Roads.WhyKept(roadsId) is null)
        {
            // The trips came to nothing, and the next try brings the roads again.
            dataSets.Roads.Delete(roadsId);
        }

        if (cities.InputsOf(id) is { } city)
        {
            fitter.Request(city);
        }
    }

    /// <summary>Returns why the roads cannot be used, if they cannot.</summary>
    private string? TryAttach(string id, string roadsId)
    {
        if (roads.Find(roadsId) is { } ended)
        {
            return ended.Error ?? "Their import was cancelled.";
        }

        try
        {
            dataSets.Attach(id, roadsId);
            return null;
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }
    }
}
