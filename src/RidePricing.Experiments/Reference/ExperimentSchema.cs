using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Markets;

namespace RidePricing.Experiments.Reference;

/// <summary>A JSON Schema of experiment files, for editors. Rules that span several settings are left to the product's own check.</summary>
internal static class ExperimentSchema
{
    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Write(MarketCatalog catalog)
    {
        var schema = Group(typeof(ExperimentHeader), null, null);
        var keys = schema["properties"]!;
        JsonObject Axes(string description) => new() { ["description"] = description, ["type"] = "object", ["additionalProperties"] = new JsonObject { ["type"] = "array", ["minItems"] = 1 } };
        keys["market"] = Choice(catalog.Markets.Select(market => market.Name));
        keys["scenario"] = new JsonObject { ["type"] = "object" };
        keys["policies"] = new JsonObject { ["type"] = "array", ["minItems"] = 1 };
        keys["sweep"] = Axes("Settings and their values; every combination is trained anew");
        keys["stress"] = Axes("Scenario settings and their values; every combination is evaluated with no new training");
        keys["sensitivity"] = Sensitivity();
        keys[AsPublished.Key] = new JsonObject { ["type"] = "object", ["description"] = AsPublished.Meaning };
        keys["claims"] = new JsonObject { ["type"] = "array", ["items"] = new JsonObject { ["type"] = "object", ["required"] = new JsonArray("text") } };
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "RidePricing experiment");
        schema["required"] = new JsonArray("market", "policies");
        schema["allOf"] = new JsonArray([.. catalog.Markets.Select(market => When("market", market.Name, OfMarket(market)))]);
        var shared = SharedAlgorithm.In(catalog);
        schema["definitions"] = new JsonObject(
        [
            .. catalog.Markets.Select(market => Pair(PolicyOf(market), Policy(market, shared))),
            .. shared.Select(known => Pair(known.Algorithm.Name, InEveryMarket(known.Algorithm))),
        ]);
        return schema.ToJsonString(Readable) + "\n";
    }

    private static JsonObject Sensitivity() => new()
    {
        ["description"] = "true reruns the answer with each assumption at its low and its high; a list has keys, or { setting, low, high }",
        ["type"] = new JsonArray("boolean", "array"),
        ["items"] = new JsonObject { ["type"] = new JsonArray("string", "object"), ["required"] = new JsonArray("setting") },
    };

    private static JsonObject OfMarket(Market market) => new()
    {
        ["properties"] = new JsonObject
        {
            ["scenario"] = Group(market.ScenarioType, null, null),
            ["policies"] = new JsonObject { ["items"] = Ref(PolicyOf(market)) },
        },
    };

    private static string PolicyOf(Market market) => $"{market.Name}.policy";

    private static JsonObject Policy(Market market, IReadOnlyList<SharedAlgorithm> shared)
    {
        var settings = market.Algorithms.Select(algorithm =>
            When("algorithm", algorithm.Name, OfAlgorithm(market, algorithm, shared.Any(known => known.Is(algorithm)))));
        var whole = new JsonObject
        {
            ["type"] = "object",
            ["required"] = new JsonArray("algorithm"),
            ["properties"] = new JsonObject { ["algorithm"] = Choice(market.Algorithms.Select(algorithm => algorithm.Name)) },
            ["allOf"] = new JsonArray([.. settings]),
        };
        var names = market.Algorithms.Where(algorithm => algorithm.RequiredSetting() is null).Select(algorithm => algorithm.Name);
        return new() { ["anyOf"] = new JsonArray(Choice(names), whole) };
    }

    private static JsonObject OfAlgorithm(Market market, Algorithm algorithm, bool isShared)
    {
        var fields = market.FieldsOf(algorithm.SettingsType).ToList();
        var settings = Fields(algorithm.SettingsType, isShared ? fields.Where(DependsOnMarket) : fields, null, null, market);
        settings["properties"]!["name"] = new JsonObject { ["type"] = "string" };
        settings["properties"]!["scenario"] = new JsonObject { ["type"] = "object" };
        settings["properties"]!["algorithm"] = new JsonObject { ["description"] = algorithm.Summary };
        if (isShared)
        {
            // additionalProperties cannot see into a definition, so the keys are listed.
            settings.Remove("additionalProperties");
            settings["propertyNames"] = Choice(["name", "algorithm", .. fields.Select(field => field.Key)]);
            settings["allOf"] = new JsonArray(Ref(algorithm.Name));
        }

        return settings;
    }

    private static JsonObject InEveryMarket(Algorithm algorithm)
    {
        var settings = Fields(algorithm.SettingsType, SettingField.Of(algorithm.SettingsType).Where(field => !DependsOnMarket(field)), null, null, null);
        settings.Remove("additionalProperties");
        return settings;
    }

    private static bool DependsOnMarket(SettingField field) => field.Kind == SettingKind.Policy || field.Rules.Names != NameSource.User;

    private static JsonObject Ref(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };

    private static KeyValuePair<string, JsonNode?> Pair(string key, JsonNode value) => new(key, value);

    private static JsonObject When(string key, string value, JsonObject then) =>
        new() { ["if"] = new JsonObject { ["properties"] = new JsonObject { [key] = new JsonObject { ["const"] = value } } }, ["then"] = then };

    private static JsonObject Choice(IEnumerable<string> choices) => new() { ["enum"] = new JsonArray([.. choices.Select(choice => (JsonNode)choice)]) };

    private static JsonObject Group(Type record, object? defaults, SettingAttribute? holder) => Fields(record, SettingField.Of(record), defaults, holder, null);

    private static JsonObject Fields(Type record, IEnumerable<SettingField> fields, object? defaults, SettingAttribute? holder, Market? market)
    {
        var (properties, required) = (new JsonObject(), new JsonArray());
        foreach (var field in fields)
        {
            var value = field.Property.GetValue(defaults ?? SettingField.Defaults(record));
            var property = properties[field.Key] = InMarket(field, market) ?? Value(field.Type, value, field.RulesWithin(holder));
            property["description"] = field.Rules.Meaning + (field.Rules.Unit.Length > 0 ? $" ({field.Rules.Unit})" : "");
            if (field.Rules.Required)
            {
                required.Add((JsonNode)field.Key);
            }
            else if (value is not null)
            {
                property["default"] = SettingsWriter.WriteValue(value).ToJson();
            }
        }

        return new() { ["type"] = "object", ["additionalProperties"] = false, ["required"] = required, ["properties"] = properties };
    }

    /// <summary>A setting whose values are the market's own; null for any other.</summary>
    private static JsonObject? InMarket(SettingField field, Market? market)
    {
        if (market is not null && field.Kind == SettingKind.Policy)
        {
            var nested = new JsonObject { ["type"] = "object", ["required"] = new JsonArray(field.Key) };
            return new() { ["allOf"] = new JsonArray(Ref(PolicyOf(market))), ["not"] = nested };
        }

        if (market?.NamesFrom(field.Rules.Names) is not [_, ..] names)
        {
            return null;
        }

        var schema = Value(field.Type, null, field.Rules);
        if (field.Kind == SettingKind.List)
        {
            schema["items"] = Choice(names.Select(known => known.Name));
            return schema;
        }

        schema.Remove("propertyNames");
        schema["additionalProperties"] = false;
        var entries = schema["properties"] = new JsonObject();
        foreach (var known in names)
        {
            var entry = entries[known.Name] = Value(field.Type.GenericTypeArguments[1], null, field.Rules);
            entry["description"] = known.Meaning + (known.Unit.Length > 0 ? $" ({known.Unit})" : "");
        }

        return schema;
    }

    private static JsonObject Value(Type type, object? value, SettingAttribute rules) => SettingField.KindOf(type) switch
    {
        SettingKind.Whole or SettingKind.Number when double.IsInfinity(rules.Min) => new() { ["type"] = type == typeof(int) ? "integer" : "number" },
        SettingKind.Whole or SettingKind.Number => new() { ["type"] = type == typeof(int) ? "integer" : "number", ["minimum"] = rules.Min, ["maximum"] = rules.Max },
        SettingKind.Switch => new() { ["type"] = "boolean" },
        SettingKind.Choice => Choice(SettingField.ChoicesOf(type)),
        SettingKind.List => new() { ["type"] = "array", ["minItems"] = rules.MinItems, ["maxItems"] = rules.MaxItems, ["items"] = Value(type.GenericTypeArguments[0], null, rules) },
        SettingKind.Map => new()
        {
            ["type"] = "object",
            ["minProperties"] = rules.Required ? rules.MinItems : 0,
            ["maxProperties"] = rules.MaxItems,
            ["propertyNames"] = new JsonObject { ["pattern"] = SettingsReader.NamePattern },
            ["additionalProperties"] = Value(type.GenericTypeArguments[1], null, rules),
        },
        SettingKind.Either => new() { ["anyOf"] = new JsonArray([.. type.GenericTypeArguments.Select(side => Value(side, null, rules))]) },
        SettingKind.Group => Group(type, value, rules),
        SettingKind.Text => new() { ["type"] = new JsonArray("string", "number") },
        _ => new() { ["type"] = "string" },
    };
}
