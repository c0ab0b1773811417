using RidePricing.Core;
using RidePricing.Core.Trips;
using RidePricing.Lab.DataSets;
using RidePricing.Lab.Store;
using RidePricing.Trips;

namespace RidePricing.Lab.Workers;

/// <summary>A worker's data sets, on disk by hash and the latest also in memory. The folder can be emptied at any time.</summary>
internal sealed class TripCache(string folder)
{
    private readonly Lock _lock = new();
    private TripSet? _latest;

    /// <param name="reference">What the run needs.</param>
    /// <param name="download">Writes the data set's file to a path.</param>
    public TripSet Load(TripReference reference, Action<string> download)
    {
        lock (_lock)
        {
            if (_latest?.Hash == reference.Hash)
            {
                return _latest;
            }

            var path = Path.Combine(Directory.CreateDirectory(folder).FullName, string.Concat(reference.Hash.Where(char.IsAsciiHexDigit)) + ".trips");
            return _latest = TryRead(path, reference) ?? Download(path, reference, download);
        }
    }

    private static TripSet Download(string path, TripReference reference, Action<string> download)
    {
        // Several workers on one machine may share the folder.
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            download(partial);
            var trips = TryRead(partial, reference) ?? throw new InputException($"The portal's file of data set {Wording.Quote(reference.Name)} is damaged. Upload the trips again.");
            File.Move(partial, path, overwrite: true);
            return trips;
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
            return File.Exists(path) && DataSetRecord.ReadSelection(reference.Selection).ApplyInPlace(TripFile.Read(path)) is var trips && trips.Hash == reference.Hash ? trips : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
