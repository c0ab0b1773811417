using System.Security.Cryptography;
using System.Text.Json.Nodes;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Markets;

namespace RidePricing.Experiments.Running;

/// <summary>Everything that decides a run's numbers. It is stored with every default spelled out, so that later changes of defaults leave it alone.</summary>
internal sealed record RunSpec(
    Market Market, Algorithm Algorithm, object Scenario, object Settings, IReadOnlyList<object> Trials, int Seed, int EvaluationEpisodes, string? DataHash)
{
    /// <summary>Names the trained policy that the run evaluates; null when it trains its own.</summary>
    public string? PolicyHash { get; init; }

    /// <summary>Names the roads that the run drives on; null when it has none.</summary>
    public string? RoadsHash { get; init; }

    public static string HashOf(byte[] policy) => Convert.ToHexStringLower(SHA256.HashData(policy));

    public string ToJson()
    {
        var scenario = SettingsWriter.Write(Scenario).ToJson();
        var json = new JsonObject
        {
            ["market"] = Market.Name,
            ["algorithm"] = Algorithm.Name,
            ["seed"] = Seed,
            ["evaluationEpisodes"] = EvaluationEpisodes,
            ["dataHash"] = DataHash,
            ["scenario"] = scenario,
            ["settings"] = SettingsWriter.Write(Settings).ToJson(),
        };
        if (Trials is not [var only] || !ReferenceEquals(only, Scenario))
        {
            json["stress"] = new JsonArray([.. Trials.Select(trial => SettingsWriter.Write(trial).ToJson())]);
        }

        if (PolicyHash is not null)
        {
            json["policyHash"] = PolicyHash;
        }

        if (RoadsHash is not null)
        {
            json["roadsHash"] = RoadsHash;
        }

        return json.ToJsonString();
    }

    public static RunSpec FromJson(string text, MarketCatalog catalog)
    {
        var json = JsonNode.Parse(text)!;
        var market = catalog.Find((string?)json["market"]);
        var algorithm = market?.Algorithms.FirstOrDefault(known => known.Name == (string?)json["algorithm"])
            ?? throw new InputException($"This release has no algorithm {json["algorithm"]} in the market {json["market"]}.");
        var scenario = Read(market.ScenarioType, json["scenario"]!, "scenario");
        return new(
            market, algorithm, scenario, Read(algorithm.SettingsType, json["settings"]!, "settings", market.Algorithms),
            json["stress"] is JsonArray trials ? [.. trials.Select(trial => Read(market.ScenarioType, trial!, "stress"))] : [scenario],
            (int)json["seed"]!, (int)json["evaluationEpisodes"]!, (string?)json["dataHash"])
        {
            PolicyHash = (string?)json["policyHash"],
            RoadsHash = (string?)json["roadsHash"],
        };
    }

    private static object Read(Type record, JsonNode json, string path, IReadOnlyList<Algorithm>? algorithms = null)
    {
        var problems = new List<Problem>();
        return new SettingsReader(problems, "this release", algorithms).Read(record, YamlText.Parse(json.ToJsonString()), path)
            ?? throw new InputException(problems);
    }
}
