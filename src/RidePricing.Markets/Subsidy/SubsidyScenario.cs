using System.ComponentModel;
using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Subsidy;

internal enum TownName
{
    Commuter,
    Airport,
}

internal enum SubsidyScheme
{
    [Description("a uniform subsidy")]
    Uniform,

    [Description("a surge subsidy")]
    Surge,

    [Description("a subsidy by distance")]
    Distance,

    [Description("a subsidy by route")]
    OriginDestination,

    [Description("a subsidy for relocating")]
    Performance,
}

internal enum Dynamics
{
    [Description("drivers as a smooth flow")]
    MeanField,

    [Description("drivers one by one")]
    Agents,
}

internal sealed record SubsidyScenario
{
    public const int MaxZones = 500;
    public const int MaxPeriods = 288;
    public const int PeriodSeconds = 300;

    [Setting("commuter, airport, or your own zones, edges and demand. With a trip data set, the town is made of its hexagons instead", ChangesDemand = true)]
    public Either<TownName, TownSettings> Town { get; init; } = new(TownName.Commuter, null);

    [Spoken("Drivers", "{0} drivers", One = "one driver")]
    [Setting("M, spread evenly over the zones at the start. When left out it is 100, or with a trip data set sized to the demand", 1, 1_000_000)]
    public int? Drivers { get; init; }

    [Spoken("Kind of subsidy")]
    [Setting("What the platform chooses in each period: zones on or off (uniform), a level per zone (surge), zones with pay by length (distance), pairs of zones (origin-destination), or zones that pay only drivers who relocated there (performance)")]
    public SubsidyScheme Scheme { get; init; }

    [Spoken("Subsidy rate", "a subsidy of {0}", Zero = "no subsidy")]
    [Setting("β, the subsidy of one ride; a negative one is a charge", -1e9, 1e9, Unit = "per ride")]
    public double SubsidyRate { get; init; }

    [Spoken("Budget", "a budget of {0}", Zero = "no budget")]
    [Setting("A cap on the total paid. The period in which it runs out pays pro rata, and later ones nothing", 0, 1e12)]
    public double? Budget { get; init; }

    [Spoken("Worth of full service", "full service worth {0}", Zero = "no worth put on service")]
    [Setting("μ, what serving all of the demand is worth to the platform", 0, 1e12)]
    public double ServiceWeight { get; init; }

    [Setting("Pay a ride in full even if it ends after the last period. Compare schemes with this on, or late drivers have no reason to move")]
    public bool SettleAtEnd { get; init; }

    [Setting("mean-field is the deterministic flow of driver mass; agents samples whole drivers and passengers", ChangesDemand = true)]
    public Dynamics Dynamics { get; init; }

    [Setting("T, of 5 minutes each", 1, MaxPeriods, Advanced = true, ChangesDemand = true)]
    public int Periods { get; init; } = 40;

    [Setting("α, the fare of each delivering period", 0.01, 1e9, Unit = "per period", Advanced = true)]
    public double FarePerPeriod { get; init; } = 10;

    [Setting("η, the platform's share of the fare", 0, 0.99, Advanced = true)]
    public double Commission { get; init; } = 0.2;

    [Setting("ρ, what the next period's income is worth to a driver", 0.01, 1, Advanced = true)]
    public double Discount { get; init; } = 0.8;

    [Setting("Multiplies every number of passengers", 0.001, 1000, Advanced = true, ChangesDemand = true)]
    public double DemandScale { get; init; } = 1;

    [Setting("Under surge, the levels above zero, evenly spaced up to β", 1, 16, Advanced = true)]
    public int SurgeLevels { get; init; } = 4;

    [Setting("Under distance, the part of each ride that earns nothing. With 0, a ride of the mean length earns β", 0, MaxPeriods, Unit = "periods", Advanced = true)]
    public int DistanceThreshold { get; init; }

    [Setting("With a trip data set, how many of the busiest hexagons become zones. Connecting ones are added", 2, 400, Advanced = true, ChangesDemand = true)]
    public int Hexagons { get; init; } = 100;

    [Setting("With a trip data set, the edge of a hexagon", 0.1, 20, Unit = "km", Advanced = true, ChangesDemand = true)]
    public double HexagonEdgeKm { get; init; } = 0.6;

    [Setting("With a trip data set, when the first period begins", Advanced = true, ChangesDemand = true)]
    public TimeOnly Start { get; init; } = new(16, 0);

    public TimeWindow Window => new() { From = Start, To = Start.Add(TimeSpan.FromSeconds(Periods * PeriodSeconds)) };
}

/// <summary>A user's own zone graph and demand table.</summary>
internal sealed record TownSettings : IChecked
{
    public const int MaxEdgePeriods = 24;

    [Setting("The names of the zones", MinItems = 2, MaxItems = SubsidyScenario.MaxZones, Required = true)]
    public IReadOnlyList<string> Zones { get; init; } = [];

    [Setting("The two-way roads between neighbouring zones", MinItems = 0, MaxItems = 5000, Required = true)]
    public IReadOnlyList<EdgeSettings> Edges { get; init; } = [];

    [Setting("The passengers; rows for the same pair add up", MaxItems = 20_000, Required = true)]
    public IReadOnlyList<DemandSettings> Demand { get; init; } = [];

    public IEnumerable<Problem> Check()
    {
        var naming = Zones.CountBy(zone => zone).Where(zone => zone.Value > 1).Select(zone => new Problem("zones", $"lists {Wording.Quote(zone.Key)} twice."))
            .Concat(Unknown("edges", Edges.Select(edge => (edge.From, edge.To))))
            .Concat(Unknown("demand", Demand.Select(row => (row.From, row.To))))
            .Take(10).ToList();
        return naming.Count > 0 ? naming : CheckGraph().Take(10);
    }

    private IEnumerable<Problem> Unknown(string list, IEnumerable<(string From, string To)> rows)
    {
        var known = Zones.ToHashSet();
        return from row in rows.Index()
               from end in new[] { (Key: "from", Zone: row.Item.From), (Key: "to", Zone: row.Item.To) }
               where !known.Contains(end.Zone)
               select new Problem($"{list}[{row.Index}].{end.Key}", $"is {Wording.Quote(end.Zone)}, which is not one of the zones. {Wording.Suggest(end.Zone, Zones)}");
    }

    private IEnumerable<Problem> CheckGraph()
    {
        var joined = new HashSet<(string, string)>();
        foreach (var (index, edge) in Edges.Index())
        {
            if (!joined.Add((edge.From, edge.To)) || !joined.Add((edge.To, edge.From)))
            {
                yield return new($"edges[{index}]", $"joins {Wording.Quote(edge.From)} and {Wording.Quote(edge.To)}, which are one zone or joined already.");
                yield break;
            }
        }

        var graph = ZoneGraph.Of(this);
        var hub = Enumerable.Range(0, Zones.Count).MaxBy(graph.Degree);
        var periods = graph.PeriodsFrom(hub);
        foreach (var (zone, name) in Zones.Index().Where(zone => graph.Degree(zone.Index) == 0 || periods[zone.Index] == int.MaxValue))
        {
            yield return new("edges", graph.Degree(zone) == 0
                ? $"gives zone {Wording.Quote(name)} no neighbours."
                : $"leaves zone {Wording.Quote(name)} unreachable from {Wording.Quote(Zones[hub])}.");
        }
    }
}

internal sealed record EdgeSettings
{
    [Setting("One zone", Required = true)]
    public string From { get; init; } = "";

    [Setting("The other zone", Required = true)]
    public string To { get; init; } = "";

    [Setting("The travel time", 1, TownSettings.MaxEdgePeriods, Unit = "periods")]
    public int Periods { get; init; } = 2;
}

/// <summary>Something that lasts over a range of periods, counted from 1.</summary>
internal abstract record DuringPeriods : IChecked
{
    [Setting("The first period", 1, SubsidyScenario.MaxPeriods)]
    public int First { get; init; } = 1;

    [Setting("The last period; when left out, the end", 1, SubsidyScenario.MaxPeriods)]
    public int? Last { get; init; }

    /// <summary>The periods, counted from 0, that fall within an episode.</summary>
    public IEnumerable<int> Within(int periods) => Enumerable.Range(First - 1, Math.Max(0, Math.Min(Last ?? periods, periods) - First + 1));

    public IEnumerable<Problem> Check() => Last < First ? [new Problem("last", $"is {Last}, before first ({First}).")] : [];
}

internal sealed record DemandSettings : DuringPeriods
{
    [Setting("The origin", Required = true)]
    public string From { get; init; } = "";

    [Setting("The destination", Required = true)]
    public string To { get; init; } = "";

    [Setting("How many come in each period", 0, 100_000, Required = true)]
    public double Passengers { get; init; }
}
