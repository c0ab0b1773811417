using System.Text.Json;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>A finished import. This is the stored format: renaming a property needs a migration.</summary>
internal sealed class DataSetRecord
{
    public string Id { get; set; } = "";

    public string Name { get; set; } = "";

    public DateTime CreatedUtc { get; set; }

    /// <summary>The <see cref="ImportReport"/>, as JSON.</summary>
    public string Report { get; set; } = "";

    /// <summary>The <see cref="StudySelection"/>, as YAML.</summary>
    public string Selection { get; set; } = "";

    public int StudyTrips { get; set; }

    /// <summary>The hash of the selected trips.</summary>
    public string Hash { get; set; } = "";

    public DataSet ToDataSet() => new(Id, Name, DataSetState.Ready, CreatedUtc)
    {
        Progress = 1,
        Report = JsonSerializer.Deserialize<ImportReport>(Report, JsonSerializerOptions.Web),
        StudyTrips = StudyTrips,
        Hash = Hash,
    };
}
