using System.Collections.Concurrent;
using RidePricing.Core;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Roads;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Workers;

/// <summary>A worker's data sets and road networks, on disk by hash. The folder can be emptied at any time.</summary>
internal sealed class TripCache(string folder)
{
    private readonly ConcurrentDictionary<string, SemaphoreSlim> _turns = [];
    private readonly ConcurrentDictionary<string, DateTime> _checkedAsOf = [];

    /// <summary>The path of a sound copy. The <paramref name="download"/> writes the portal's file to a path.</summary>
    public string FileOf(TripReference reference, Action<string> download, CancellationToken stop) =>
        Fetch(PathOf(reference.Hash, ".trips"), path => DataSetStore.Read(path, reference), download, stop)
        ?? throw new InputException($"The portal's file of data set {Wording.Quote(reference.Name)} is damaged. Upload the trips again.");

    public string FileOf(RoadReference reference, Action<string> download, CancellationToken stop) =>
        Fetch(PathOf(reference.Hash, ".roads"), path => RoadStore.Read(path, reference), download, stop)
        ?? throw new InputException($"The portal's file of road network {Wording.Quote(reference.Name)} is damaged. Upload the roads again.");

    private static bool IsSound(string path, Action<string> read)
    {
        try
        {
            read(path);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Only slots that want the same file wait for each other. Null when not even a fresh download can be read.</summary>
    private string? Fetch(string path, Action<string> read, Action<string> download, CancellationToken stop)
    {
        var turn = _turns.GetOrAdd(path, _ => new(1));
        turn.Wait(stop);

        // Several workers on one machine may share the folder.
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            if (!File.Exists(path) || (_checkedAsOf.GetValueOrDefault(path) != File.GetLastWriteTimeUtc(path) && !IsSound(path, read)))
            {
                download(partial);
                if (!IsSound(partial, read))
                {
                    return null;
                }

                File.Move(partial, path, overwrite: true);
            }

            _checkedAsOf[path] = File.GetLastWriteTimeUtc(path);
            return path;
        }
        finally
        {
            turn.Release();
            File.Delete(partial);
        }
    }

    private string PathOf(string hash, string extension) =>
        Path.Combine(Directory.CreateDirectory(folder).FullName, string.Concat(hash.Where(char.IsAsciiHexDigit)) + extension);
}
