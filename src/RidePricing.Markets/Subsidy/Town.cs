using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Subsidy;

/// <summary>Passengers who want to go from one zone to another in one period.</summary>
internal readonly record struct DemandRow(int Period, int From, int To, double Passengers);

/// <summary>A town before any scheme is laid over it. Only a data set gives evaluation a table of its own.</summary>
internal sealed record TownPlan(ZoneGraph Graph, IReadOnlyList<DemandRow> Training, IReadOnlyList<DemandRow> Evaluation, int Drivers)
{
    /// <summary>With a data set, its trips that begin and end in a zone.</summary>
    public (int Training, int HeldOut) TripsInside { get; init; }

    public bool HasBothSides => Training.Count > 0 && Evaluation.Count > 0;
}

/// <summary>An origin's demand for one destination in one period.</summary>
/// <param name="To">The destination.</param>
/// <param name="Periods">τ, the length of the ride.</param>
/// <param name="Target">The switch of the scheme that subsidises it.</param>
/// <param name="Weight">The multiple of that switch's rate that the ride earns.</param>
/// <param name="Passengers">N, the expected number.</param>
internal readonly record struct Ride(int To, int Periods, int Target, double Weight, double Passengers);

/// <summary>Only the pairs that have demand, by period and origin. Those of slot period · zones + origin start at <c>First[slot]</c>.</summary>
internal sealed record DemandTable(Ride[] Rides, int[] First);

/// <summary>A scenario made ready to simulate.</summary>
internal sealed class Town
{
    private readonly DemandTable _training, _evaluation;
    private readonly int _paidUntil;

    public Town(SubsidyScenario scenario, TownPlan plan)
    {
        (Scenario, Graph, Drivers) = (scenario, plan.Graph, scenario.Drivers ?? plan.Drivers);
        (Zones, Periods, _paidUntil) = (Graph.Zones, scenario.Periods, scenario.SettleAtEnd ? int.MaxValue : scenario.Periods);
        int[][] travel = [.. Enumerable.Range(0, Zones).Select(Graph.PeriodsFrom)];
        int Length(DemandRow row) => Math.Max(1, travel[row.From][row.To]);
        var meanLength = plan.Training.Sum(row => row.Passengers * Length(row)) / plan.Training.Sum(row => row.Passengers);
        var pairs = plan.Training.Select(row => (row.From, row.To)).Distinct().Order().Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var byPair = scenario.Scheme == SubsidyScheme.OriginDestination;
        ZoneOfTarget = byPair ? [.. pairs.Keys.Order().Select(pair => pair.From)] : [.. Enumerable.Range(0, Zones)];
        _training = Tabulate(plan.Training);
        _evaluation = ReferenceEquals(plan.Training, plan.Evaluation) ? _training : Tabulate(plan.Evaluation);
        Horizon = Periods + 2 + Graph.LongestRoad + _training.Rides.Concat(_evaluation.Rides).Max(ride => ride.Periods);
        DiscountAfter = [.. Enumerable.Range(0, Horizon + 1).Select(periods => Math.Pow(scenario.Discount, periods))];

        DemandTable Tabulate(IReadOnlyList<DemandRow> rows)
        {
            var merged = rows.GroupBy(row => row with { Passengers = 0 }, (key, same) => key with { Passengers = same.Sum(row => row.Passengers) })
                .OrderBy(row => (row.Period, row.From, row.To)).ToList();
            var first = new int[(Periods * Zones) + 1];
            merged.ForEach(row => first[(row.Period * Zones) + row.From + 1]++);
            for (var slot = 1; slot < first.Length; slot++)
            {
                first[slot] += first[slot - 1];
            }

            return new([.. merged.Select(ToRide)], first);
        }

        Ride ToRide(DemandRow row)
        {
            // A pair that training never saw has no switch, so nothing is paid for it.
            var target = byPair ? pairs.GetValueOrDefault((row.From, row.To), -1) : row.From;
            var weight = scenario.Scheme == SubsidyScheme.Distance ? Math.Max(0, Length(row) - scenario.DistanceThreshold) / meanLength : 1;
            return new(row.To, Length(row), Math.Max(0, target), target < 0 ? 0 : weight, row.Passengers * scenario.DemandScale);
        }
    }

    public SubsidyScenario Scenario { get; }

    public ZoneGraph Graph { get; }

    public int Drivers { get; }

    public int Zones { get; }

    public int Periods { get; }

    /// <summary>By this period, every ride and relocation is over.</summary>
    public int Horizon { get; }

    /// <summary>ρ to the power of the index.</summary>
    public double[] DiscountAfter { get; }

    /// <summary>The origin of each switch that the platform has: a zone, or a pair of zones.</summary>
    public int[] ZoneOfTarget { get; }

    public int Targets => ZoneOfTarget.Length;

    /// <summary>The settings of a switch, off included.</summary>
    public int Levels => Scenario.Scheme == SubsidyScheme.Surge ? Scenario.SurgeLevels + 1 : 2;

    /// <summary>Whether there is anything for the platform to decide.</summary>
    public bool CanSubsidise => Scenario.SubsidyRate != 0 && Periods > 1 && !(Scenario.Budget == 0 && Scenario.SubsidyRate > 0);

    public bool PaysOnlyArrivals => Scenario.Scheme == SubsidyScheme.Performance;

    public static Town Of(SubsidyScenario scenario, RunContext run) => new(scenario, run.Trips is null ? BuiltInTowns.Plan(scenario) : HexagonTown.Plan(scenario, run.Trips));

    public DemandTable Demand(Episode episode) => episode.IsTraining ? _training : _evaluation;

    public double RateAt(int level) => Scenario.SubsidyRate * level / (Levels - 1);

    /// <summary>The delivering periods that are paid for, of a ride whose delivery begins in this period.</summary>
    public int PaidPeriods(int begins, int length) => begins + length <= _paidUntil ? length : Math.Max(0, _paidUntil - begins);

    /// <summary>Element n is what a driver's share of n periods' fares is worth in the first of them.</summary>
    public double[] FareAnnuities()
    {
        var worth = new double[Horizon + 1];
        for (var periods = 1; periods < worth.Length; periods++)
        {
            worth[periods] = worth[periods - 1] + ((1 - Scenario.Commission) * Scenario.FarePerPeriod * DiscountAfter[periods - 1]);
        }

        return worth;
    }
}
