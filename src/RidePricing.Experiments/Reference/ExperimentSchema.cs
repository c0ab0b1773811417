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
        keys["claims"] = new JsonObject { ["type"] = "array", ["items"] = new JsonObject { ["type"] = "object", ["required"] = new JsonArray("text") } };
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "RidePricing experiment");
        schema["required"] = new JsonArray("market", "policies");
        schema["allOf"] = new JsonArray([.. catalog.Markets.Select(market => When("market", market.Name, OfMarket(market)))]);
        return schema.ToJsonString(Readable) + "\n";
    }

    private static JsonObject OfMarket(Market market)
    {
        var names = market.Algorithms.Select(algorithm => algorithm.Name).ToList();
        var policy = new JsonObject
        {
            ["type"] = "object",
            ["required"] = new JsonArray("algorithm"),
            ["properties"] = new JsonObject { ["algorithm"] = Choice(names) },
            ["allOf"] = new JsonArray([.. market.Algorithms.Select(algorithm => When("algorithm", algorithm.Name, OfAlgorithm(algorithm)))]),
        };
        var policies = new JsonObject { ["items"] = new JsonObject { ["anyOf"] = new JsonArray(Choice(names), policy) } };
        return new() { ["properties"] = new JsonObject { ["scenario"] = Group(market.ScenarioType, null, null), ["policies"] = policies } };
    }

    private static JsonObject OfAlgorithm(Algorithm algorithm)
    {
        var settings = Group(algorithm.SettingsType, null, null);
        settings["properties"]!["name"] = new JsonObject { ["type"] = "string" };
        settings["properties"]!["algorithm"] = new JsonObject { ["description"] = algorithm.Summary };
        return settings;
    }

    private static JsonObject When(string key, string value, JsonObject then) =>
        new() { ["if"] = new JsonObject { ["properties"] = new JsonObject { [key] = new JsonObject { ["const"] = value } } }, ["then"] = then };

    private static JsonObject Choice(IEnumerable<string> choices) => new() { ["enum"] = new JsonArray([.. choices.Select(choice => (JsonNode)choice)]) };

    private static JsonObject Group(Type record, object? defaults, SettingAttribute? holder)
    {
        var (properties, required) = (new JsonObject(), new JsonArray());
        foreach (var field in SettingField.Of(record))
        {
            var value = field.Property.GetValue(defaults ?? SettingField.Defaults(record));
            var property = properties[field.Key] = Value(field.Type, value, field.RulesWithin(holder));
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

    private static JsonObject Value(Type type, object? value, SettingAttribute rules) => SettingField.KindOf(type) switch
    {
        SettingKind.Whole or SettingKind.Number => new() { ["type"] = type == typeof(int) ? "integer" : "number", ["minimum"] = rules.Min, ["maximum"] = rules.Max },
        SettingKind.Switch => new() { ["type"] = "boolean" },
        SettingKind.Choice => Choice(SettingField.ChoicesOf(type)),
        SettingKind.List => new() { ["type"] = "array", ["minItems"] = rules.MinItems, ["maxItems"] = rules.MaxItems, ["items"] = Value(type.GenericTypeArguments[0], null, rules) },
        SettingKind.Either => new() { ["anyOf"] = new JsonArray([.. type.GenericTypeArguments.Select(side => Value(side, null, rules))]) },
        SettingKind.Group => Group(type, value, rules),
        SettingKind.Text => new() { ["type"] = new JsonArray("string", "number") },
        _ => new() { ["type"] = "string" },
    };
}
