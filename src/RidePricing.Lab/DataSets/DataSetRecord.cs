using System.Text.Json;
using RidePricing.Core.Settings;
using RidePricing.Core.Trips;
using RidePricing.Experiments.Files;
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

    /// <summary>The name of the zone table that it was read with.</summary>
    public string? Zones { get; set; }

    /// <summary>The <see cref="StudySelection"/>, as YAML.</summary>
    public string Selection { get; set; } = "";

    /// <summary>The selection that the import made.</summary>
    public string DefaultSelection { get; set; } = "";

    public int StudyTrips { get; set; }

    /// <summary>The hash of the selected trips.</summary>
    public string Hash { get; set; } = "";

    /// <summary>The id of the attached road network.</summary>
    public string? RoadsId { get; set; }

    /// <summary>The share of the selected trips that those roads cover.</summary>
    public double? RoadShare { get; set; }

    /// <summary>The currency sign that a user gave. Without one, the files' layout may imply it.</summary>
    public string? Currency { get; set; }

    public static StudySelection ReadSelection(string yaml, string? source = null) => SettingsDocument.Read<StudySelection>(YamlText.Parse(yaml, source), "a selection", source);

    public void Select(StudySelection selection, TripSet study) =>
        (Selection, StudyTrips, Hash) = (YamlText.Write(SettingsWriter.Write(selection)), study.Trips.Length, study.Hash);

    public string? CurrencyInUse() => Currency ?? ReadReport()?.ImpliedCurrency();

    public DataSet ToDataSet() => new(Id, Name, DataSetState.Ready, CreatedUtc)
    {
        Progress = 1,
        Report = ReadReport(),
        Currency = CurrencyInUse(),
        Answers = ImportAnswers.None with { Zones = Zones },
        Selection = ReadSelection(Selection),
        HasDefaultSelection = Selection == DefaultSelection,
        StudyTrips = StudyTrips,
        Hash = Hash,
        RoadsId = RoadsId,
        RoadShare = RoadShare,
    };

    private ImportReport? ReadReport() => Report.Length == 0 ? null : JsonSerializer.Deserialize<ImportReport>(Report, JsonSerializerOptions.Web);
}

/// <summary>Kept apart from its <see cref="DataSetRecord"/>, whose id it shares, so that lists stay light.</summary>
internal sealed class ProfileRecord
{
    public string Id { get; set; } = "";

    /// <summary>The <see cref="TripProfile"/>, as JSON.</summary>
    public string Profile { get; set; } = "";

    public int Trips { get; set; }

    /// <summary>The <see cref="TripSample"/>, in the layout of a file of trips.</summary>
    public byte[] Sample { get; set; } = [];
}
