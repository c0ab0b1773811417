using System.Numerics;
using RidePricing.Cities.Network;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Fitting;

/// <summary>
/// The unknowns of the fit, numbered in one row. An edge's log time in a period is its prior's plus a term for each group that it
/// belongs to, once for the whole week and once for the period. All are zero until trips say otherwise.
/// </summary>
internal sealed class TimeTerms
{
    /// <summary>The term that sets the constant per trip, and the one that scales all times.</summary>
    public const int Constant = 0, Level = 1;
    private const int FirstHour = 2, FirstSlot = FirstHour + Periods.Hours, FirstOfEdges = FirstSlot + Periods.Slots;
    private const double MostConstantSeconds = 45;
    private const double ConstantSpread = 0.5, LevelSpread = 1, HourSpread = 0.15, SlotSpread = 0.05;
    private const int Headings = 6;

    private readonly Layout _layout;
    private readonly List<Grouping> _groupings = [];

    public TimeTerms(Layout layout, Periods periods)
    {
        (_layout, Periods, Count) = (layout, periods, FirstOfEdges);
        var (places, edges) = (layout.Graph.Places, layout.Graph.Edges);
        Hexagon Around(int edge, double spacings) =>
            Hexagon.At((places[edges[edge].From] + places[edges[edge].To]) / 2, spacings * layout.LatticeSpacingKm / Hexagon.Spacing(1));
        int Heading(int edge) => HeadingOf(places[edges[edge].To] - places[edges[edge].From]);

        // The spreads were chosen on a fifth of the training side of a New York day.
        Group(edge => (int?)layout.ClassOf(edge) ?? -1, spread: 0.3, spreadByPeriod: 0.05);
        Group(edge => Around(edge, spacings: 8), spread: 0.2, spreadByPeriod: 0.1);
        Group(edge => Around(edge, spacings: 2), spread: 0.1, spreadByPeriod: 0.1);
        Group(edge => (Around(edge, spacings: 3), Heading(edge)), spread: 0.1, spreadByPeriod: 0.1);
        Group(edge => edge, spread: 0.3, spreadByPeriod: 0.15);
    }

    public Periods Periods { get; }

    public int Count { get; private set; }

    public int Edges => _layout.PriorSeconds.Length;

    /// <summary>How many terms an edge has in a period.</summary>
    public int PerEdge => 2 * _groupings.Count;

    /// <summary>Bounded, since pickups pay it too.</summary>
    public static double ConstantSeconds(double term) => MostConstantSeconds / (1 + Math.Exp(-term));

    /// <summary>The derivative of <see cref="ConstantSeconds"/>, given its value.</summary>
    public static double ConstantSlope(double seconds) => seconds * (1 - (seconds / MostConstantSeconds));

    /// <summary>The terms that are no edge's own. They come first.</summary>
    public static IEnumerable<int> Common => Enumerable.Range(0, FirstOfEdges);

    /// <summary>The terms whose sum is the logarithm of a slot's factor.</summary>
    public static int[] OfSlot(int slot) => [Level, FirstHour + (slot % Periods.Hours), FirstSlot + slot];

    /// <summary>Each slot's factor, from values that begin with the common terms.</summary>
    public static double[] Factors(double[] values) =>
        [.. Enumerable.Range(0, Periods.Slots).Select(slot => Math.Exp(OfSlot(slot).Sum(term => values[term])))];

    /// <summary>The even ones of an edge's terms hold all week, and the odd ones in the period.</summary>
    public int Of(int edge, int period, int which)
    {
        var grouping = _groupings[which / 2];
        return grouping.First + grouping.GroupOf[edge] + (which % 2 * (period + 1) * grouping.Groups);
    }

    /// <summary>How far from zero a term is expected to lie.</summary>
    public double SpreadOf(int term)
    {
        if (term < FirstOfEdges)
        {
            return term switch { Constant => ConstantSpread, Level => LevelSpread, < FirstSlot => HourSpread, _ => SlotSpread };
        }

        var grouping = _groupings[0];
        foreach (var later in _groupings)
        {
            grouping = later.First <= term ? later : grouping;
        }

        return term < grouping.First + grouping.Groups ? grouping.Spread : grouping.SpreadByPeriod;
    }

    public double PriorSeconds(int edge) => _layout.PriorSeconds[edge];

    /// <summary>Every edge's time, short of the hour's factor.</summary>
    /// <param name="values">Of all terms.</param>
    /// <param name="period">Null leaves out what differs between periods.</param>
    public float[] EdgeSeconds(double[] values, int? period)
    {
        var seconds = new float[Edges];
        for (var edge = 0; edge < seconds.Length; edge++)
        {
            var log = 0.0;
            for (var which = 0; which < PerEdge; which += period is null ? 2 : 1)
            {
                log += values[Of(edge, period ?? 0, which)];
            }

            seconds[edge] = (float)(PriorSeconds(edge) * Math.Exp(log));
        }

        return seconds;
    }

    /// <summary>The sectors' borders miss the lattice's twelve directions, so that rounding cannot part edges that are parallel.</summary>
    private static int HeadingOf(Vector2 way) => (int)((Headings * (Math.Atan2(way.Y, way.X) + Math.Tau) / Math.Tau) + 0.25) % Headings;

    private void Group<TKey>(Func<int, TKey> keyOf, double spread, double spreadByPeriod)
        where TKey : notnull
    {
        Dictionary<TKey, int> numbers = [];
        int NumberOf(TKey key) => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
        int[] groupOf = [.. Enumerable.Range(0, Edges).Select(keyOf).Select(NumberOf)];
        _groupings.Add(new(groupOf, numbers.Count, Count, spread, spreadByPeriod));
        Count += numbers.Count * (1 + Periods.Count);
    }

    private sealed record Grouping(int[] GroupOf, int Groups, int First, double Spread, double SpreadByPeriod);
}
