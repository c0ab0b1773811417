using RidePricing.Experiments.Results;

namespace RidePricing.App.Portal.Results;

/// <summary>A setting that differs between cells, together with those that move in step with it.</summary>
internal sealed record VariedAxis(string Path, string Title, IReadOnlyList<string> LinkedPaths, bool IsNumeric, int ValueCount)
{
    /// <summary>Two numbers are better read as two bars than as a line.</summary>
    public bool SuitsLine => IsNumeric && ValueCount > 2;

    /// <summary>The axis that an experiment is most likely about: its first that suits a line, or else its first.</summary>
    public static VariedAxis? MainOf(IReadOnlyList<CellResults> cells) => AllOf(cells).OrderBy(axis => !axis.SuitsLine).FirstOrDefault();

    /// <summary>The axis along which curves run. Of settings that move together, the first stands for all.</summary>
    public static VariedAxis? LastNumericOf(IReadOnlyList<CellResults> cells) =>
        AllOf(cells).Where(axis => axis.IsNumeric).DistinctBy(axis => string.Join('\n', axis.LinkedPaths)).LastOrDefault();

    /// <summary>One axis for each group of settings that move together.</summary>
    public static IEnumerable<VariedAxis> IndependentOf(IReadOnlyList<CellResults> cells) => AllOf(cells).DistinctBy(axis => string.Join('\n', axis.LinkedPaths));

    public static string Describe(IEnumerable<CellSetting> settings) => string.Join(", ", settings.Select(setting => setting.Phrase));

    public CellSetting? SettingOf(CellResults cell) => Find(cell, Path);

    /// <summary>Where a cell lies on this axis, such as "a budget of 500".</summary>
    public string PlaceOf(CellResults cell) => Describe(cell.Settings.Where(setting => LinkedPaths.Contains(setting.Path)));

    /// <summary>Groups the cells that differ only along this axis, under the label of what they share.</summary>
    public IEnumerable<(string Label, IReadOnlyList<CellResults> Cells)> Lines(IEnumerable<CellResults> cells) =>
        from cell in cells
        let rest = cell.Settings.Where(setting => !LinkedPaths.Contains(setting.Path)).ToList()
        group cell by (cell.Policy, Label: Describe(rest), Values: string.Join('\n', rest.Select(setting => setting.Value))) into line
        select (line.Key.Label.Length == 0 ? line.Key.Policy : $"{line.Key.Policy}, {line.Key.Label}", (IReadOnlyList<CellResults>)[.. line]);

    private static IEnumerable<VariedAxis> AllOf(IReadOnlyList<CellResults> cells) => cells
        .SelectMany(cell => cell.Settings).GroupBy(setting => setting.Path)
        .Select(settings => new VariedAxis(
            settings.Key, settings.First().Label, LinkedTo(settings.Key, cells),
            settings.All(setting => setting.Number is not null), settings.DistinctBy(setting => setting.Value).Count()))
        .Where(axis => axis.ValueCount > 1);

    private static CellSetting? Find(CellResults cell, string path) => cell.Settings.FirstOrDefault(setting => setting.Path == path);

    private static List<string> LinkedTo(string path, IReadOnlyList<CellResults> cells)
    {
        var byValue = cells.Where(cell => Find(cell, path) is not null).GroupBy(cell => Find(cell, path)!.Value).ToList();
        bool IsFixedBy(string other) => byValue.All(same => same.DistinctBy(cell => Find(cell, other)?.Value).Count() == 1);
        bool Varies(string other) => byValue.DistinctBy(same => Find(same.First(), other)?.Value).Count() > 1;
        return [.. byValue[0].First().Settings.Select(setting => setting.Path).Where(other => IsFixedBy(other) && Varies(other))];
    }
}
