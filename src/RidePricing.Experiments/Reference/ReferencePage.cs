using System.Text;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Markets;

namespace RidePricing.Experiments.Reference;

/// <summary>Every setting and metric of every market as Markdown, made from their records.</summary>
internal static class ReferencePage
{
    public static string Write(MarketCatalog catalog)
    {
        var page = new StringBuilder("# Reference\n\nEvery setting and metric of every market. `ridepricing reference` writes this page; do not edit it.\n");
        foreach (var market in catalog.Markets)
        {
            page.Append($"\n## {market.Name}\n\n[{market.Title}](markets/{market.Name}.md).\n\n### Scenario\n");
            WriteSettings(page, market.ScenarioType);
            foreach (var alike in market.Algorithms.GroupBy(algorithm => algorithm.SettingsType))
            {
                page.Append($"\n### {string.Join(", ", alike.Select(algorithm => $"`{algorithm.Name}`"))}\n\n");
                page.AppendJoin("", alike.Select(algorithm => $"- `{algorithm.Name}`: {algorithm.Summary}.\n"));
                WriteSettings(page, alike.Key);
            }

            WriteMetrics(page, market);
        }

        return page.ToString();
    }

    private static void WriteSettings(StringBuilder page, Type record)
    {
        if (SettingField.Of(record).Count > 0)
        {
            page.Append("\n| key | default | values | meaning |\n|---|---|---|---|\n").AppendJoin("", Rows(record, SettingField.Defaults(record), "", null));
        }
    }

    private static IEnumerable<string> Rows(Type record, object? defaults, string prefix, SettingAttribute? holder)
    {
        foreach (var field in SettingField.Of(record))
        {
            var (value, rules) = (field.Property.GetValue(defaults ?? SettingField.Defaults(record)), field.RulesWithin(holder));
            var shown = field.Rules.Required ? "required" : value is null || field.Kind == SettingKind.Group ? "" : $"`{YamlText.WriteFlow(SettingsWriter.WriteValue(value))}`";
            yield return Row($"`{prefix}{field.Key}`", shown, $"{Values(field.Type, rules)} {rules.Unit}".Trim(), field.Rules.Meaning);
            var (inner, path) = Nested(field.Type, prefix + field.Key);
            foreach (var row in inner is null ? [] : Rows(inner, field.Kind == SettingKind.Group ? value : null, path + ".", rules))
            {
                yield return row;
            }
        }
    }

    /// <summary>The record that a setting holds, itself or in a list, and the path to it.</summary>
    private static (Type? Record, string Path) Nested(Type type, string path) => SettingField.KindOf(type) switch
    {
        SettingKind.Group => (type, path),
        SettingKind.List => Nested(type.GenericTypeArguments[0], path + "[]"),
        SettingKind.Either => Nested(type.GenericTypeArguments[1], path),
        _ => (null, path),
    };

    private static string Values(Type type, SettingAttribute rules) => SettingField.KindOf(type) switch
    {
        SettingKind.Whole or SettingKind.Number => $"{rules.Min:#,0.#########} to {rules.Max:#,0.#########}",
        SettingKind.Switch => "true, false",
        SettingKind.Choice => string.Join(", ", SettingField.ChoicesOf(type)),
        SettingKind.List => $"list ({rules.MinItems} to {rules.MaxItems:N0}) of {Values(type.GenericTypeArguments[0], rules)}",
        SettingKind.Either => string.Join(", or ", type.GenericTypeArguments.Select(side => Values(side, rules))),
        var kind => Wording.Kebab(kind),
    };

    private static void WriteMetrics(StringBuilder page, Market market)
    {
        page.Append("\n### Metrics\n\n| name | as | unit | better | meaning |\n|---|---|---|---|---|\n");
        var uses = market.Metrics.Select(metric => (metric, Use: "metric"))
            .Concat(market.Series.Select(metric => (metric, Use: "series")))
            .Concat(market.Metrics.Where(metric => market.LearningCurves.Contains(metric.Name)).Select(metric => (metric, Use: "curve")))
            .Concat(market.MapLayers.Select(metric => (metric, Use: "map")));

        // Metrics that differ only in a final number, such as one per provider, share a row.
        foreach (var family in uses.GroupBy(use => use.metric.Name.TrimEnd("0123456789".ToCharArray()) + (char.IsDigit(use.metric.Name[^1]) ? "#" : "")))
        {
            var first = family.First().metric;
            var name = family.Key.EndsWith('#') ? $"`{first.Name}` … `{family.MaxBy(use => int.Parse(use.metric.Name[(family.Key.Length - 1)..])).metric.Name}`" : $"`{first.Name}`";
            page.Append(Row(name, string.Join(", ", family.Select(use => use.Use).Distinct()), first.Unit, first.Better == Better.Neither ? "" : Wording.Kebab(first.Better), first.Meaning));
        }
    }

    private static string Row(params string[] cells) => $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|")))} |\n";
}
