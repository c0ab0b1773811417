using RidePricing.Cities.Fitting;
using RidePricing.Cities.Network;
using RidePricing.Cities.Routing;
using RidePricing.Core;
using RidePricing.Core.Trips;

namespace RidePricing.Cities;

/// <summary>A city as its training trips show it: a graph, travel times by time of day, and a tariff. Any number of threads may read it.</summary>
internal sealed class CityModel
{
    /// <summary>How many times a fit reports its progress, at most.</summary>
    public const int Steps = TravelFit.Rounds + 3;
    public const int MostScoredTrips = 200_000;
    private const int MostTrainingTrips = 200_000;

    /// <summary>A place farther than this from its node, and than the lattice's spacing, lies off the network.</summary>
    private const double LeastReachKm = 1;
    private static readonly RecentResults<(string Trips, string? Roads, TravelTimes Travel), CityModel> Recent = new(capacity: 3);

    private readonly Layout _layout;
    private readonly Timetable _timetable;
    private readonly StraightLine _straightLine;
    private readonly Lazy<ModelScore> _score;

    private CityModel(TripSet trips, TravelTimes travel, IProgress<string>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Report("Laying out the travel network");
        var training = Sample.Side(trips, isForEvaluation: false, MostTrainingTrips);
        _layout = new(trips, withLattice: travel == TravelTimes.Fitted);
        cancellation.ThrowIfCancellationRequested();
        progress?.Report($"Preparing routes between {Wording.Count(Graph.NodeCount, "node")}");
        var hierarchy = new Hierarchy(Graph);
        _timetable = travel == TravelTimes.Fitted
            ? TravelFit.Run(_layout, hierarchy, training, progress, cancellation)
            : Timetable.Given(hierarchy, _layout.PriorSeconds);
        Tariff = Tariff.Fit(training);
        (_straightLine, Warnings) = (new(training, Tariff), ModelWarning.For(trips, training));
        var heldOut = Sample.Side(trips, isForEvaluation: true, MostScoredTrips);
        _score = new(() => ModelScore.Of(heldOut, Predict, _straightLine.Predict));
    }

    /// <summary>Its places are kilometres from the corner of the trips' area. The road file's nodes and edges come first, under their own numbers.</summary>
    public TravelGraph Graph => _layout.Graph;

    /// <summary>How many of the graph's nodes are the road file's. The others are the lattice's.</summary>
    public int StreetNodes => _layout.StreetNodes;

    public Tariff Tariff { get; }

    public IReadOnlyList<ModelWarning> Warnings { get; }

    /// <summary>The errors on held-out trips. The first call builds the tables of all the periods that have any.</summary>
    public ModelScore Score => _score.Value;

    /// <summary>The model of these trips and their roads. The last few are kept, so a sweep fits once.</summary>
    /// <exception cref="InputException">Given times are asked for and there are no roads, or the network is too large.</exception>
    public static CityModel Of(TripSet trips, TravelTimes travel, IProgress<string>? progress, CancellationToken cancellation) =>
        travel == TravelTimes.Given && trips.Roads is null
            ? throw new InputException("Given travel times come from a road file, and these trips have none. Add roads, or let the times be fitted.")
            : Recent.Get((trips.Hash, trips.Roads?.Hash, travel), () => new(trips, travel, progress, cancellation), cancellation);

    /// <summary>The nearest node at which one may board, which is never on a motorway.</summary>
    public int NodeAt(GeoPoint point) => _layout.Nearest(point).Node;

    public GeoPoint PlaceOf(int node) => _layout.PlaceOf(node);

    public Pace PaceAt(int hourOfDay, bool isWeekend) => _timetable.At(hourOfDay, isWeekend);

    /// <summary>Whether both ends of a trip lie near a node.</summary>
    public bool Reaches(Trip trip) =>
        Math.Max(_layout.Nearest(trip.Pickup).Km, _layout.Nearest(trip.Dropoff).Km) <= Math.Max(LeastReachKm, _layout.LatticeSpacingKm);

    /// <summary>The baseline that <see cref="Score"/> sets the model against.</summary>
    public Prediction PredictStraight(Trip trip) => _straightLine.Predict(trip);

    /// <summary>Reads only a trip's start and ends. One that the network does not reach goes in a straight line at the hour's speed.</summary>
    public Prediction Predict(Trip trip)
    {
        if (!Reaches(trip))
        {
            return _straightLine.Predict(trip);
        }

        var (pace, from, to) = (PaceAt(trip.Start.Hour, Periods.IsWeekend(trip.Start)), NodeAt(trip.Pickup), NodeAt(trip.Dropoff));
        var (seconds, km) = (pace.Seconds(from, to), pace.Km(from, to));
        return new(seconds, km, Tariff.Fare(km, seconds));
    }
}
