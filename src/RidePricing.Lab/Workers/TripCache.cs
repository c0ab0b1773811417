using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.Lab.Workers;

/// <summary>A worker's data sets and road networks, on disk by hash and the latest also in memory. The folder can be emptied at any time.</summary>
internal sealed class TripCache(string folder)
{
    private readonly Lock _lock = new();
    private TripSet? _latest;
    private RoadNetwork? _latestRoads;

    /// <param name="reference">What the run needs.</param>
    /// <param name="download">Writes the data set's file to a path.</param>
    public TripSet Load(TripReference reference, Action<string> download)
    {
        lock (_lock)
        {
            return _latest = _latest?.Hash == reference.Hash ? _latest
                : Fetch(PathOf(reference.Hash, ".trips"), path => TryRead(path, reference), download)
                    ?? throw new InputException($"The portal's file of data set {Wording.Quote(reference.Name)} is damaged. Upload the trips again.");
        }
    }

    /// <param name="reference">What the run needs.</param>
    /// <param name="download">Writes the road network's file to a path.</param>
    public RoadNetwork Load(RoadReference reference, Action<string> download)
    {
        lock (_lock)
        {
            return _latestRoads = _latestRoads?.Hash == reference.Hash ? _latestRoads
                : Fetch(PathOf(reference.Hash, ".roads"), path => RoadStore.TryRead(path, reference), download)
                    ?? throw new InputException($"The portal's file of road network {Wording.Quote(reference.Name)} is damaged. Upload the roads again.");
        }
    }

    /// <summary>Null when not even a fresh download can be read.</summary>
    private static T? Fetch<T>(string path, Func<string, T?> tryRead, Action<string> download)
        where T : class
    {
        if (File.Exists(path) && tryRead(path) is { } cached)
        {
            return cached;
        }

        // Several workers on one machine may share the folder.
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            download(partial);
            var fresh = tryRead(partial);
            if (fresh is not null)
            {
                File.Move(partial, path, overwrite: true);
            }

            return fresh;
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static TripSet? TryRead(string path, TripReference reference)
    {
        try
        {
            var trips = DataSetRecord.ReadSelection(reference.Selection).ApplyInPlace(TripFile.Read(path));
            return trips.Hash == reference.Hash ? trips : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string PathOf(string hash, string extension) =>
        Path.Combine(Directory.CreateDirectory(folder).FullName, string.Concat(hash.Where(char.IsAsciiHexDigit)) + extension);
}
