using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Lab.DataSets;
using RidePricing.Trips;

namespace RidePricing.App.Portal.Data;

/// <summary>A selection as it is being typed, and what it would leave.</summary>
internal sealed class SelectionDraft
{
    private readonly StudySelection _saved;
    private readonly TripSample _sample;
    private readonly Dictionary<string, string> _texts;
    private readonly HashSet<DayOfWeek> _weekdays;

    public SelectionDraft(StudySelection saved, TripSample sample)
    {
        (_saved, _sample, Selection) = (saved, sample, saved);
        var document = SettingsWriter.Write(saved);
        string[] paths = ["area.south", "area.north", "area.west", "area.east", "firstDay", "lastDay", "window.from", "window.to"];
        _texts = paths.ToDictionary(path => path, path => (document.AtPath(path) as ScalarNode)?.Text ?? "");
        _weekdays = [.. saved.Weekdays ?? DataSetText.Week];
    }

    /// <summary>Null while there are problems.</summary>
    public StudySelection? Selection { get; private set; }

    public IReadOnlyList<Problem> Problems { get; private set; } = [];

    /// <summary>How many trips the edits would leave; null when that is too few to tell.</summary>
    public int? Trips { get; private set; }

    public bool IsExact => _sample.IsWhole;

    public bool IsChanged => Selection is null || SettingsWriter.Write(Selection).Display() != SettingsWriter.Write(_saved).Display();

    public string TextAt(string path) => _texts[path];

    public bool Has(DayOfWeek day) => _weekdays.Contains(day);

    public void Type(string path, string text)
    {
        _texts[path] = text.Trim();
        Read();
    }

    public void Toggle(DayOfWeek day)
    {
        _weekdays.SymmetricExceptWith([day]);
        Read();
    }

    private void Read()
    {
        var document = _texts.Where(field => field.Value.Length > 0).Aggregate(MapNode.Empty, (map, field) => map.WithPath(field.Key, new ScalarNode(field.Value)));
        try
        {
            var typed = SettingsDocument.Read<StudySelection>(document, "a selection");
            Selection = typed with { Area = typed.Area ?? _saved.Area, Weekdays = _weekdays.Count == 7 ? null : [.. DataSetText.Week.Where(Has)] };
            Problems = _weekdays.Count == 0 ? throw new InputException("Choose at least one day of the week.") : [];
            Trips = _sample.Count(Selection);
        }
        catch (InputException refused)
        {
            (Selection, Problems, Trips) = (null, refused.Problems, null);
        }
    }
}
