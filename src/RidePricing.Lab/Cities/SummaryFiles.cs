using System.Text.Json;
using System.Text.Json.Serialization;
using RidePricing.Core;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Cities;

/// <summary>
/// One kind of summary: a file for each city, which names the inputs that it was made from.
/// A summary can be made again, so one that is damaged, newer or of other inputs counts as absent, and backups leave them out.
/// </summary>
internal sealed class SummaryFiles<T>(DataFolder folder, string extension)
    where T : class
{
    private const int MostKept = 4;

    private readonly SealedFormat _format = new("RPCS", "city's summary", 1);
    private readonly JsonSerializerOptions _json = new(JsonSerializerDefaults.Web) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    /// <summary>Open pages ask every second. The latest read comes last.</summary>
    private readonly List<(string Id, string Key, T? Summary)> _kept = [];

    public T? Find(string id, string key)
    {
        lock (_kept)
        {
            if (!_kept.Exists(entry => (entry.Id, entry.Key) == (id, key)))
            {
                Keep(id, key, Read(id, key));
            }

            return _kept.Find(entry => entry.Id == id).Summary;
        }
    }

    public void Save(string id, string key, T summary)
    {
        var bytes = _format.Write(writer =>
        {
            writer.Write(key);
            writer.WriteArray<byte>(JsonSerializer.SerializeToUtf8Bytes(summary, _json));
        });
        lock (_kept)
        {
            DataFolder.WriteWhole(PathOf(id), bytes);
            Keep(id, key, summary);
        }
    }

    public void Delete(string id)
    {
        lock (_kept)
        {
            _kept.RemoveAll(entry => entry.Id == id);
            File.Delete(PathOf(id));
        }
    }

    private void Keep(string id, string key, T? summary)
    {
        _kept.RemoveAll(entry => entry.Id == id);
        _kept.Add((id, key, summary));
        _kept.RemoveRange(0, Math.Max(0, _kept.Count - MostKept));
    }

    private T? Read(string id, string key)
    {
        try
        {
            return !File.Exists(PathOf(id)) ? null : _format.Read(
                File.ReadAllBytes(PathOf(id)), reader => reader.ReadString() == key ? JsonSerializer.Deserialize<T>(reader.ReadArray<byte>(), _json) : null);
        }
        catch (Exception error) when (error is InputException or JsonException)
        {
            return null;
        }
    }

    private string PathOf(string id) => Path.Combine(folder.Folder(CityStore.FolderName), $"{id}.{extension}");
}
