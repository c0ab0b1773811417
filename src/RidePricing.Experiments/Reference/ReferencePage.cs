using System.Text;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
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
        page.Append("An assumption has the low and the high that a [sensitivity run](experiments.md#sensitivity) tries beside its default.\n");
        var shared = SharedAlgorithm.In(catalog);
        foreach (var market in catalog.Markets)
        {
            page.Append($"\n## {market.Name}\n\n[{market.Title}](markets/{market.Name}.md).\n\n### Scenario\n");
            WriteSettings(page, market.ScenarioType, SettingField.Of(market.ScenarioType));
            var own = market.Algorithms.Where(algorithm => !shared.Any(known => known.Is(algorithm))).ToList();
            foreach (var alike in own.GroupBy(algorithm => algorithm.SettingsType))
            {
                page.Append($"\n### {string.Join(", ", alike.Select(algorithm => $"`{algorithm.Name}`"))}\n\n");
                page.AppendJoin("", alike.Select(algorithm => $"- `{algorithm.Name}`: {algorithm.Summary}.\n"));
                WriteSettings(page, alike.Key, market.FieldsOf(alike.Key));
            }

            if (market.Control is { } control)
            {
                WriteControlProblem(page, control, [.. market.Algorithms.Except(own)]);
            }

            WriteMetrics(page, market);
        }

        WriteShared(page, shared);
        return page.ToString();
    }

    private static void WriteControlProblem(StringBuilder page, ControlProblem control, IReadOnlyList<Algorithm> players)
    {
        page.Append($"\n### Control problem\n\n- Who decides: {control.Unit}.\n");
        page.Append($"- Default reward: `{control.DefaultReward}`.\n- Default objective: `{control.DefaultObjective}`.\n");
        if (players.Count > 0)
        {
            page.Append($"- Played by the [shared algorithms](#shared-algorithms): {string.Join(", ", players.Select(player => $"`{player.Name}`"))}.\n");
        }

        page.Append("\n| control | unit | range | neutral | meaning |\n|---|---|---|---|---|\n");
        page.AppendJoin("", control.Controls.Select(lever => Row($"`{lever.Name}`", lever.Unit, lever.Range, lever.Neutral, lever.Meaning)));
        WriteSignals(page, "signal", control.Signals);
        WriteSignals(page, "reward part", control.RewardParts);
    }

    private static void WriteSignals(StringBuilder page, string heading, IEnumerable<Signal> signals) => page
        .Append($"\n| {heading} | unit | meaning |\n|---|---|---|\n")
        .AppendJoin("", signals.Select(signal => Row($"`{signal.Name}`", signal.Unit, signal.Meaning)));

    private static void WriteShared(StringBuilder page, IReadOnlyList<SharedAlgorithm> shared)
    {
        page.Append(shared.Count > 0 ? "\n## Shared algorithms\n\nThese play a market through its control problem.\n" : "");
        foreach (var (algorithm, markets) in shared)
        {
            var fields = SettingField.Of(algorithm.SettingsType);
            page.Append($"\n### `{algorithm.Name}`\n\n{algorithm.Summary}.\n");
            WriteSettings(page, algorithm.SettingsType, fields);
            foreach (var field in fields)
            {
                if (markets.Where(market => market.FieldsOf(algorithm.SettingsType).Contains(field)).ToList() is var some && some.Count < markets.Count)
                {
                    page.Append($"\n`{field.Key}` is a setting only in {string.Join(" and ", some.Select(market => $"`{market.Name}`"))}.\n");
                }
            }
        }
    }

    private static void WriteSettings(StringBuilder page, Type record, IEnumerable<SettingField> fields)
    {
        if (fields.Any())
        {
            page.Append("\n| key | default | values | meaning |\n|---|---|---|---|\n").AppendJoin("", Rows(fields, SettingField.Defaults(record), "", null));
        }
    }

    private static IEnumerable<string> Rows(IEnumerable<SettingField> fields, object defaults, string prefix, SettingAttribute? holder)
    {
        foreach (var field in fields)
        {
            var (value, rules) = (field.Property.GetValue(defaults), field.RulesWithin(holder));
            var shown = field.Rules.Required ? "required" : value is null || field.Kind == SettingKind.Group ? "" : $"`{YamlText.WriteFlow(SettingsWriter.WriteValue(value))}`";
            shown += Assumption.Of(field) is { } assumed ? $" (low {assumed.Low}, high {assumed.High})" : "";
            yield return Row($"`{prefix}{field.Key}`", shown, $"{Values(field.Type, rules)} {rules.Unit}".Trim(), field.Rules.Meaning);
            var (inner, path) = Nested(field.Type, prefix + field.Key);
            var group = field.Kind == SettingKind.Group ? value : null;
            foreach (var row in inner is null ? [] : Rows(SettingField.Of(inner), group ?? SettingField.Defaults(inner), path + ".", rules))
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
        SettingKind.Map => Nested(type.GenericTypeArguments[1], path + ".NAME"),
        _ => (null, path),
    };

    private static string Values(Type type, SettingAttribute rules) => SettingField.KindOf(type) switch
    {
        SettingKind.Whole or SettingKind.Number when double.IsFinite(rules.Min) => $"{rules.Min:#,0.#########} to {rules.Max:#,0.#########}",
        SettingKind.Switch => "true, false",
        SettingKind.Choice => string.Join(", ", SettingField.ChoicesOf(type)),
        SettingKind.List when rules.Names != NameSource.User => $"list of the market's {Wording.Kebab(rules.Names)}",
        SettingKind.Map when rules.Names != NameSource.User =>
            $"map of the market's {Wording.Kebab(rules.Names)}; each is {Values(type.GenericTypeArguments[1], rules)}",
        SettingKind.Map => $"map of up to {rules.MaxItems:N0} names; each is {Values(type.GenericTypeArguments[1], rules)}",
        SettingKind.Policy => "an algorithm's name, or a policy",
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
