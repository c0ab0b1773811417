using RidePricing.Cities.Network;
using RidePricing.Cities.Routing;
using RidePricing.Core.Trips;

namespace RidePricing.Cities.Fitting;

/// <summary>Fits travel times to trips whose routes nobody recorded, by routing the trips and refitting the times in turn.</summary>
internal sealed class TravelFit
{
    public const int Rounds = 5;

    /// <summary>In these first rounds one table routes the whole week.</summary>
    private const int RoundsOnOneTable = 2;

    private readonly Layout _layout;
    private readonly Hierarchy _hierarchy;
    private readonly TimeTerms _terms;
    private readonly CancellationToken _cancellation;

    /// <summary>The periods that have trips.</summary>
    private readonly (int Period, Observation[] Trips)[] _observed;

    /// <summary>One table serves every round and period in turn.</summary>
    private readonly RouteTable _table;

    private TravelFit(Layout layout, Hierarchy hierarchy, Trip[] training, CancellationToken cancellation)
    {
        var periods = Periods.For(Array.FindAll(training, trip => trip.Records(Estimated.Duration)), hierarchy.TableBytes);
        (_layout, _hierarchy, _cancellation) = (layout, hierarchy, cancellation);
        (_terms, _table) = (new(layout, periods), new(hierarchy, layout.PriorSeconds));

        // Routes to one node read the same labels and share their last edges, so this order is kind to the processor's cache.
        var trips = training.Select(trip => Observation.Of(trip, layout, periods)).OrderBy(trip => trip.To);
        _observed = [.. trips.GroupBy(trip => periods.PeriodOf(trip.Slot), (period, own) => (period, own.ToArray()))];
    }

    /// <summary>Also gives the lattice's edges their driven lengths, in the layout's graph.</summary>
    public static Timetable Run(Layout layout, Hierarchy hierarchy, Trip[] training, IProgress<string>? progress, CancellationToken cancellation)
    {
        var fit = new TravelFit(layout, hierarchy, training, cancellation);
        var values = fit.Alternate(progress);
        progress?.Report("Matching total times and distances");
        return fit.Finish(values);
    }

    private double[] Alternate(IProgress<string>? progress)
    {
        double[] routed = new double[_terms.Count], refitted = new double[_terms.Count];
        var hasDurations = _observed.Any(period => period.Trips.Any(trip => trip.Seconds > 0));
        for (var round = 0; round < Rounds && hasDurations; round++)
        {
            progress?.Report($"Fitting travel times, round {round + 1} of {Rounds}");
            RouteTrips(routed, round).Minimise(refitted, _cancellation);

            // From the second round on, the geometric mean of old and new times. With the new alone, routes swing between parallel streets.
            for (var term = 0; term < routed.Length; term++)
            {
                routed[term] = round == 0 ? refitted[term] : (routed[term] + refitted[term]) / 2;
            }
        }

        return routed;
    }

    private DurationLoss RouteTrips(double[] values, int round)
    {
        var loss = new DurationLoss(_terms);
        List<int> route = [];
        if (round is > 0 and < RoundsOnOneTable)
        {
            _table.Reweigh(_terms.EdgeSeconds(values, period: null));
        }

        foreach (var (period, trips) in _observed)
        {
            if (round >= RoundsOnOneTable)
            {
                _table.Reweigh(_terms.EdgeSeconds(values, period));
            }

            foreach (var trip in trips.Where(trip => trip.Seconds > 0))
            {
                _cancellation.ThrowIfCancellationRequested();
                _table.Route(trip.From, trip.To, route);
                loss.Add(trip.Slot, trip.Seconds, route);
            }
        }

        return loss;
    }

    private Timetable Finish(double[] values)
    {
        float[][] edgeSeconds = [.. Enumerable.Range(0, _terms.Periods.Count).Select(period => _terms.EdgeSeconds(values, period))];
        var constantSeconds = TimeTerms.ConstantSeconds(values[TimeTerms.Constant]);
        var (totals, distances) = (new TotalTime(constantSeconds, TimeTerms.Factors(values)), new DistanceFit(_layout));
        foreach (var (period, trips) in _observed)
        {
            _cancellation.ThrowIfCancellationRequested();
            _table.Reweigh(edgeSeconds[period]);
            totals.Add(trips, _table);
            distances.Add(trips, _table);
        }

        var (factors, (kmFactor, constantKm)) = (totals.CorrectedFactors(), distances.Finish(_cancellation));

        // Locals, so that the timetable does not keep the whole fit alive.
        var (hierarchy, lastTable, lastPeriod) = (_hierarchy, _table, _observed is [.., var last] ? last.Period : -1);
        return new(
            _terms.Periods,
            period => period == lastPeriod ? lastTable : new(hierarchy, edgeSeconds[period]),
            (slot, table) => new(table, factors[slot], constantSeconds, kmFactor, constantKm));
    }
}
