using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Experiments;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Store;

namespace RidePricing.Lab.Cities;

/// <summary>All that decides what is learned of a city, and what its questions run on.</summary>
/// <param name="Id">Its data set's, or <see cref="TownId"/>.</param>
/// <param name="Trips">Null for the generated town.</param>
/// <param name="Edits">The part of a scenario that users have changed.</param>
internal sealed record CityInputs(string Id, TripReference? Trips, MapNode Edits)
{
    public const string TownId = "town";

    /// <summary>Another release may fit differently, so it fits again.</summary>
    public string SurveyKey => $"{Product.Version} {Trips?.Hash} {Trips?.Roads?.Hash}";

    public string TodayKey => $"{SurveyKey} {Edits.Display()}";

    /// <summary>An experiment file on this city's trips, under its edits.</summary>
    public MapNode Situate(MapNode file) => CityAssumption.EditablePaths.Where(path => Edits.AtPath(path) is not null).Aggregate(
        Trips is null ? file : file.With("trips", new ScalarNode(Trips.Name, IsText: true)),
        (edited, path) => edited.WithPath($"scenario.{path}", Edits.AtPath(path)));

    /// <summary>On the untouched town a study's file stays as it is, and so counts for its claims.</summary>
    public string FileOf(Study study) =>
        Trips is null && Edits.Entries.Count == 0 ? study.Text : YamlText.Write(Situate(study.Experiment.Document).Without("minutes"));
}
