using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;

namespace RidePricing.Experiments.Claims;

/// <summary>Reads the <c>claims</c> of an experiment file.</summary>
internal sealed class ClaimReader(Market market, IEnumerable<string> policyPaths, List<Problem> problems)
{
    private const int MaxClaims = 100;
    private const int MaxOrdered = 20;
    private static readonly string[] ReadingKeys = ["metric", "series", "curve", "map", "time", "at", "places"];
    private static readonly string[] CellKeys = ["where", "relativeTo", "descending"];

    private readonly string[] _settingPaths =
    [
        .. Axis.PathsIn(market.ScenarioType, Axis.ScenarioPrefix),
        .. market.Algorithms.SelectMany(algorithm => Axis.PathsIn(algorithm.SettingsType, Axis.PolicyPrefix)).Union(policyPaths),
    ];

    public static IReadOnlyList<Claim> ReadAll(Node? node, Market market, IEnumerable<string> policyPaths, List<Problem> problems)
    {
        if (node is ListNode { Items.Count: <= MaxClaims } list && list.Items.All(item => item is MapNode))
        {
            var reader = new ClaimReader(market, policyPaths, problems);
            return [.. list.Items.Select((item, index) => reader.Read((MapNode)item, $"claims[{index}]")).OfType<Claim>()];
        }

        if (node is not null)
        {
            problems.Add(new("claims", $"must be a list of at most {MaxClaims} claims, each with its text and what to check.", node.Line));
        }

        return [];
    }

    private Claim? Read(MapNode map, string path)
    {
        if (new SettingsReader(problems, "a claim").Read(typeof(ClaimSettings), map.Without([.. ReadingKeys, .. CellKeys]), path) is not ClaimSettings settings)
        {
            return null;
        }

        var probe = Narrow(WithReading(new Probe(MapNode.Empty), map, path), map["where"], $"{path}.where");
        bool[] kinds = [settings.Value is not null, (settings.AtLeast ?? settings.AtMost) is not null, map["descending"] is not null, settings.Rises is not null, settings.Falls is not null];
        if (kinds.Count(given => given) != 1)
        {
            return Refuse(map, path, "must give exactly one of: value, atLeast and atMost, descending, rises, falls.");
        }

        if (map["relativeTo"] is not null && !kinds[0] && !kinds[1])
        {
            return Refuse(map, $"{path}.relativeTo", "goes only with value, atLeast or atMost.");
        }

        if (map["descending"] is { } descending)
        {
            return descending is ListNode { Items.Count: >= 2 and <= MaxOrdered } order
                ? new OrderingClaim(
                    settings, [.. order.Items.Select((item, i) => Complete(Narrow(probe, item, $"{path}.descending[{i}]"), map, path))],
                    string.Join(" > ", order.Items.Select(item => string.Join(' ', (item as MapNode)?.Entries.Select(entry => entry.Value.Display()) ?? []))))
                : Refuse(descending, $"{path}.descending", $"must list 2 to {MaxOrdered} cells, the highest first.");
        }

        if ((settings.Rises ?? settings.Falls) is { } along)
        {
            return Axis.PathsOf(along).FirstOrDefault(setting => !_settingPaths.Contains(setting)) is { } unknown
                ? Refuse(map, path, $"follows {Wording.Quote(unknown)}, which is no setting. {Wording.Suggest(unknown, _settingPaths)}")
                : new TrendClaim(settings, Complete(probe, map, path), Axis.PathsOf(along));
        }

        return new ValueClaim(settings, Complete(probe, map, path), map["relativeTo"] is { } baseline ? Narrow(probe, baseline, $"{path}.relativeTo") : null);
    }

    /// <summary>Adds a selector's conditions to a probe. A selector may also read another number than the claim's.</summary>
    private Probe Narrow(Probe probe, Node? selector, string path)
    {
        if (selector is not MapNode map)
        {
            if (selector is not null)
            {
                Refuse(selector, path, "must pick cells, such as { policy: MADQN, scenario.scheme: ips }.");
            }

            return probe;
        }

        foreach (var entry in map.Without(ReadingKeys).Entries)
        {
            if (entry.Key != "policy" && !_settingPaths.Contains(entry.Key))
            {
                Refuse(entry.Value, $"{path}.{Wording.Shorten(entry.Key)}", $"is no setting. {Wording.Suggest(entry.Key, _settingPaths.Prepend("policy"))}");
                break;
            }

            probe = probe with { Where = probe.Where.With(entry.Key, entry.Value) };
        }

        return WithReading(probe, map, path);
    }

    private Probe WithReading(Probe probe, MapNode map, string path)
    {
        foreach (var kind in Enum.GetValues<ProbeKind>())
        {
            if (map[Wording.Kebab(kind)]?.Display() is not { } name)
            {
                continue;
            }

            var known = NamesOf(kind);
            if (!known.Contains(name))
            {
                Refuse(map[Wording.Kebab(kind)]!, $"{path}.{Wording.Kebab(kind)}", $"is {Wording.Quote(name)}, which \"{market.Name}\" does not report. {Wording.Suggest(name, known)}");
            }

            probe = probe with { Kind = kind, Name = name };
        }

        if (map["places"] is { } places)
        {
            probe = WithPlaces(probe, places, $"{path}.places");
        }

        return map["at"] switch
        {
            null => probe,
            ScalarNode { Number: { } point } => probe with { At = new NumberRange { Min = point, Max = point } },
            var range => probe with { At = (NumberRange?)new SettingsReader(problems, "a range").Read(typeof(NumberRange), range, $"{path}.at") },
        };
    }

    private IEnumerable<string> NamesOf(ProbeKind kind) => kind switch
    {
        ProbeKind.Series => market.Series.Select(series => series.Name),
        ProbeKind.Curve => market.LearningCurves,
        ProbeKind.Map => market.MapLayers.Select(layer => layer.Name),
        ProbeKind.Time => [Probe.Training],
        _ => market.Metrics.Select(metric => metric.Name),
    };

    private Probe WithPlaces(Probe probe, Node places, string path)
    {
        if (probe.Kind == ProbeKind.Map && places is ListNode { Items.Count: > 0 } list && list.Items.All(item => item is ScalarNode))
        {
            return probe with { Places = [.. list.Items.Select(item => item.Display())] };
        }

        Refuse(places, path, probe.Kind == ProbeKind.Map ? "must list the names of places, such as [1, 5]." : "goes only with map.");
        return probe;
    }

    private Probe Complete(Probe probe, MapNode claim, string path)
    {
        if (probe.Name is null)
        {
            Refuse(claim, path, "must name a metric, a series or a curve.");
        }

        return probe;
    }

    private Claim? Refuse(Node at, string path, string message)
    {
        problems.Add(new(path, message, at.Line));
        return null;
    }
}
