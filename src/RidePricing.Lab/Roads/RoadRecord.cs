using System.Text.Json;
using RidePricing.Experiments.Running;
using RidePricing.Lab.DataSets;
using RidePricing.Trips.Roads;

namespace RidePricing.Lab.Roads;

/// <summary>An imported road network. This is the stored format: renaming a property needs a migration.</summary>
internal sealed class RoadRecord
{
    public string Id { get; set; } = "";

    public string Name { get; set; } = "";

    public DateTime CreatedUtc { get; set; }

    public string Hash { get; set; } = "";

    public string Credit { get; set; } = "";

    /// <summary>The names of the uploaded files.</summary>
    public List<string> Files { get; set; } = [];

    /// <summary>The coordinate system that the user gave, if any.</summary>
    public string? Crs { get; set; }

    /// <summary>The <see cref="RoadReport"/>, as JSON.</summary>
    public string Report { get; set; } = "";

    public RoadReference ToReference() => new() { Name = Name, Hash = Hash, Credit = Credit };

    public RoadSet ToRoadSet() => new(Id, Name, DataSetState.Ready, CreatedUtc, Files, Crs)
    {
        Hash = Hash,
        Credit = Credit,
        Report = JsonSerializer.Deserialize<RoadReport>(Report, JsonSerializerOptions.Web),
    };
}
