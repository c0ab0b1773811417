using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Trips;

namespace RidePricing.Lab.DataSets;

/// <summary>All that a user can say about an upload: the importer's options, and the name of a zone table.</summary>
internal sealed record ImportAnswers(ImportOptions Options, string? Zones = null)
{
    public const string ZonesKey = ImportQuestion.Zones;

    public static readonly ImportAnswers None = new(new ImportOptions());

    /// <exception cref="InputException">An option is unknown or has a value that it cannot take.</exception>
    public static ImportAnswers Read(MapNode document) => document[ZonesKey] is null or ScalarNode
        ? new(SettingsDocument.Read<ImportOptions>(document.Without(ZonesKey), "an import"), document.Text(ZonesKey))
        : throw new InputException([new(ZonesKey, "must be the name of a zone table.")]);

    /// <summary>What a user typed for an option. Only a number's text is read as a number, so that a column may be called "1" or "true".</summary>
    public static ScalarNode NodeOf(string path, string text) =>
        new(text, IsText: !SettingField.Of(typeof(ImportOptions)).Any(option => option.Key == path && option.Kind == SettingKind.Whole));

    public MapNode Write() => SettingsWriter.Write(Options).With(ZonesKey, Zones is null ? null : new ScalarNode(Zones, IsText: true));
}
