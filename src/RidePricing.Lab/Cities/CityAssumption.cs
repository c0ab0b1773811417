using RidePricing.Core;
using RidePricing.Core.Settings;
using RidePricing.Markets.City;

namespace RidePricing.Lab.Cities;

/// <summary>A number of a city's scenario that its trips cannot decide, and that users may therefore change.</summary>
/// <param name="Path">Its dotted path in the scenario.</param>
/// <param name="Label">What a person would call it.</param>
/// <param name="Meaning">What it measures.</param>
/// <param name="Unit">Empty for a plain number.</param>
/// <param name="Plausible">The values that a sensitivity run tries, the lower first; null where the user should know.</param>
/// <param name="Source">The evidence for the default.</param>
internal sealed record CityAssumption(string Path, string Label, string Meaning, string Unit, (double Low, double High)? Plausible, string? Source)
{
    public const string WindowPath = "window", ScalePath = "demandScale";

    private static readonly MapNode Defaults = SettingsWriter.Write(new CityScenario());

    public static IReadOnlyList<CityAssumption> All { get; } =
    [
        new(ScalePath, "The size of the market", SettingField.Of(typeof(CityScenario)).First(one => one.Key == ScalePath).Rules.Meaning, "", null, null),
        .. Assumption.In(typeof(CityScenario)).Select(Of),
    ];

    public static IReadOnlyList<string> EditablePaths { get; } = [WindowPath, .. All.Select(assumption => assumption.Path)];

    public string Default => Defaults.AtPath(Path)!.Display();

    private static CityAssumption Of(Assumption assumption)
    {
        var (declared, meaning) = (assumption.Declared, assumption.Meaning.Replace(". It is an assumption", "", StringComparison.Ordinal));
        var range = (Math.Min(declared.Low, declared.High), Math.Max(declared.Low, declared.High));
        return new(assumption.Path, Wording.Capitalise(declared.Name), meaning, assumption.Unit, range, declared.Source);
    }
}
