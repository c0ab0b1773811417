using System.Numerics;
using RidePricing.Core.Control;
using RidePricing.Core.Trips;

namespace RidePricing.Core.Contracts;

/// <summary>One model of a ride-hailing market: all that the rest of the product knows about it.</summary>
internal sealed record Market
{
    /// <summary>The name in experiment files.</summary>
    public required string Name { get; init; }

    public required string Title { get; init; }

    /// <summary>The source paper, by author and title.</summary>
    public required string Paper { get; init; }

    /// <summary>The settings record of its scenarios.</summary>
    public required Type ScenarioType { get; init; }

    public required IReadOnlyList<Algorithm> Algorithms { get; init; }

    /// <summary>Every number that an evaluation can report, the most telling first.</summary>
    public required IReadOnlyList<Metric> Metrics { get; init; }

    /// <summary>The metrics that double when demand and fleet both do, in a market that is scored day by day.</summary>
    public IReadOnlyList<Metric> Totals { get; init; } = [];

    /// <summary>The metrics that turn on how many vehicles are idle, such as waits, in such a market.</summary>
    public IReadOnlyList<Metric> OfIdleVehicles { get; init; } = [];

    /// <summary>The metrics that are followed during training.</summary>
    public required IReadOnlyList<string> LearningCurves { get; init; }

    /// <summary>Every quantity that an evaluation can report over the course of an episode.</summary>
    public IReadOnlyList<Metric> Series { get; init; } = [];

    /// <summary>What the series run over, such as "Request number".</summary>
    public string SeriesAxis { get; init; } = "";

    /// <summary>Every quantity that a map can show per place.</summary>
    public IReadOnlyList<Metric> MapLayers { get; init; } = [];

    /// <summary>The layer that says where demand is. A map opens on the bulk of it, and not on every outlying place.</summary>
    public string? MapFocus { get; init; }

    /// <summary>The length of the unit of its maps.</summary>
    public float KmPerMapUnit { get; init; } = 1;

    /// <summary>Where a scenario's maps have their (0, 0) in a data set's area; null when that is the area's own corner.</summary>
    public Func<object, TripSet, Vector2>? MapOriginKm { get; init; }

    /// <summary>The charts that answer the market's own question.</summary>
    public IReadOnlyList<ResultView> Views { get; init; } = [];

    /// <summary>What it lets any controller decide.</summary>
    public ControlProblem? Control { get; init; }

    /// <summary>Who gains: first in the whole market, and then in any parts of it.</summary>
    public IReadOnlyList<WelfareSplit> Splits { get; init; } = [];

    /// <summary>Whether it fills <see cref="Recorder.Rides"/>.</summary>
    public bool ListsRides { get; init; }

    /// <summary>Follows some of the vehicles of those rides along the streets, for a scenario and its trips.</summary>
    public Func<object, TripSet?, IReadOnlyList<RideRow>, VehicleTracks>? TrackVehicles { get; init; }

    /// <summary>Whether it drives on <see cref="TripSet.Roads"/>. Only then do its runs get the roads, and record their hash.</summary>
    public bool UsesRoads { get; init; }

    /// <summary>Whether a scenario's money is that of the data set's fares. Otherwise it is the model's own, and takes no currency sign.</summary>
    public Func<object, bool> UsesTripFares { get; init; } = _ => false;

    /// <summary>Why the assumption at a path provably cannot matter in a scenario, such as "no ride is pooled"; null when it may.</summary>
    public Func<object, string, string?> WhyUnused { get; init; } = (_, _) => null;

    /// <summary>What its results rest on; null for a market whose agents say so themselves, through their <see cref="Recorder"/>.</summary>
    public GroundsRule? Grounds { get; init; }

    /// <summary>What its agents take in time and memory; null when they take next to nothing.</summary>
    public CostRule? Cost { get; init; }

    /// <summary>How its defaults follow a data set; null when none does.</summary>
    public DataFitting? Fitting { get; init; }

    /// <summary>Says why a scenario cannot run on a data set, or without one (null), before anything is queued.</summary>
    public Func<object, TripSet?, IEnumerable<Problem>> CheckTrips { get; init; } = (_, _) => [];

    /// <summary>As <see cref="CheckTrips"/>, for a scenario that has passed it and a policy's settings. Paths are relative to the policy.</summary>
    public Func<object, object, TripSet?, IEnumerable<Problem>> CheckPolicy { get; init; } = (_, _, _) => [];

    /// <summary>With a currency sign on all that it reports in money.</summary>
    public Market In(string currency) => currency.Length == 0 ? this : this with
    {
        Metrics = [.. Metrics.Select(metric => metric.In(currency))],
        Series = [.. Series.Select(metric => metric.In(currency))],
        MapLayers = [.. MapLayers.Select(metric => metric.In(currency))],
    };
}

/// <summary>The direction in which a metric is good.</summary>
public enum Better
{
    /// <summary>It depends on whose side one takes.</summary>
    Neither,
    Higher,
    Lower,
}

/// <summary>A reported quantity. Shares and rates are fractions of 1 and have the unit <see cref="Share"/>.</summary>
public sealed record Metric(string Name, string Label, string Unit, string Meaning, Better Better = Better.Neither)
{
    public const string Share = "share";

    /// <summary>The unit of money: whatever the scenario's or the data set's fares are in.</summary>
    public const string Money = "currency";

    /// <summary>The sign of the money in one experiment's results; empty when it has none.</summary>
    internal string Currency { get; init; } = "";

    /// <summary>An amount of money, or one for each of something, such as "per km".</summary>
    internal bool IsMoney => Unit == Money || Unit.StartsWith("per ", StringComparison.Ordinal);

    /// <summary>The unit for readers. Programs get <see cref="Unit"/>.</summary>
    internal string SpokenUnit => Unit == Money ? (Currency.Length > 0 ? Currency : CurrencySign.PlainUnit) : IsMoney ? $"{Currency} {Unit}".TrimStart() : Unit;

    /// <summary>What follows an <see cref="Amount"/> in a sentence, with its space.</summary>
    internal string UnitAfterAmount => Unit.Length == 0 || (Unit == Money && Currency.Length > 0) ? "" : $" {(Unit == Money ? CurrencySign.PlainUnit : Unit)}";

    internal Metric In(string currency) => IsMoney ? this with { Currency = currency } : this;

    /// <summary>A number with the sign of its money, if it has one.</summary>
    internal string Amount(string number) => CurrencySign.Put(Currency, number);
}
