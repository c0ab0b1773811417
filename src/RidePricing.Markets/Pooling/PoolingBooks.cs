using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Pooling;

/// <summary>Adds up one episode, each branch by its probability, and reports it. A sampled episode is one branch of probability 1.</summary>
internal sealed class PoolingBooks
{
    public static readonly Metric WaitDeviation = new("waitDeviation", "Deviation from the target wait", "minutes", "How far the estimated wait is from its target, either way, on average from the first offer on", Better.Lower);
    public static readonly Metric Ridership = new("ridership", "Ridership", "riders", "The offers that are accepted", Better.Higher);
    public static readonly Metric Revenue = new("revenue", "Revenue", Metric.Money, "The tariffs of the accepted offers", Better.Higher);
    public static readonly Metric AcceptanceRate = new("acceptanceRate", "Acceptance", Metric.Share, "The probability that an offer is accepted");
    public static readonly Metric MeanTariff = new("meanTariff", "Tariff", "per ride", "The mean tariff offered");
    public static readonly Metric EstimatedWait = new("estimatedWait", "Estimated wait", "minutes", "The mean wait that a new rider would have at the area's four corners");
    public static readonly Metric TargetWait = new("targetWait", "Target wait", "minutes", "The wait that the tariffs aim for");

    private static readonly Metric WaitMinutes = new("waitMinutes", "Wait", "minutes", "A rider's mean time from request to pickup", Better.Lower);
    private static readonly Metric RideMinutes = new("rideMinutes", "Ride", "minutes", "A rider's mean time on board", Better.Lower);
    private static readonly Metric WalkMinutes = new("walkMinutes", "Walk", "minutes", "A rider's mean walk at both ends together", Better.Lower);
    private static readonly Metric ClippedShare = new("clippedShare", "Clipped tariffs", Metric.Share, "The share of offers whose wanted acceptance no tariff of the range could give", Better.Lower);
    private static readonly Metric ExpectedWaitGap = new(
        "expectedWaitGap", "Gap of the expected wait", "minutes",
        "As waitDeviation, but of the wait averaged over the riders' answers first. Where answers are sampled, the two are the same", Better.Lower);

    private readonly PoolingScenario _scenario;
    private readonly Recorder _recorder;

    /// <summary>E[EWT] − EWT* at each sample from the first offer on.</summary>
    private readonly double[] _expectedGaps;
    private double _deviation, _wait, _riders, _revenue, _acceptance, _tariffs, _clipped;
    private RiderMiles _spent;

    public PoolingBooks(PoolingScenario scenario, Interval opening, Recorder recorder)
    {
        (_scenario, _recorder, _spent) = (scenario, recorder, opening.Spent);
        _expectedGaps = new double[scenario.Requests * scenario.SamplesPerInterval];
        PlotWaits(opening, 1);
    }

    public static IReadOnlyList<Metric> Metrics { get; } = [WaitDeviation, AcceptanceRate, Ridership, Revenue, MeanTariff, EstimatedWait, WaitMinutes, RideMinutes, WalkMinutes, ClippedShare, ExpectedWaitGap];

    public double Deviation => _deviation / _scenario.Requests;

    public void EnterQuote(Decision decision, Quote quote, double chance)
    {
        _acceptance += chance * quote.Acceptance;
        _tariffs += chance * quote.Tariff;
        _clipped += quote.IsClipped ? chance : 0;
        var offers = new SeriesPoints(_scenario.Requests, _scenario.IntervalMinutes, _scenario.IntervalMinutes);
        _recorder.Plot(AcceptanceRate, offers, decision.Index, quote.Acceptance, chance);
        _recorder.Plot(MeanTariff, offers, decision.Index, quote.Tariff, chance);
    }

    public void EnterInterval(Decision decision, Quote quote, Interval after, double chance)
    {
        var joined = after.Start[decision.Offer.Vehicle].Riders == decision.Offer.Shuttle.Riders ? chance : 0;
        _riders += joined;
        _revenue += joined * quote.Tariff;
        _deviation += chance * after.Deviation;
        _wait += chance * after.Waits.Average();
        PlotWaits(after, chance);
        for (var sample = 0; sample < after.Waits.Length; sample++)
        {
            _expectedGaps[(after.Index * after.Waits.Length) + sample] += chance * (after.Waits[sample] - _scenario.TargetAt(after.MinuteOf(sample)));
        }

        // Riders still on their way at the end are followed to their doors.
        var spent = after.Spent;
        foreach (var shuttle in after.IsLast ? after.End : [])
        {
            shuttle.Drive(double.PositiveInfinity, ref spent);
        }

        _spent = new(_spent.Waiting + (chance * spent.Waiting), _spent.Riding + (chance * spent.Riding), _spent.Walked + (chance * spent.Walked));
    }

    public void Close()
    {
        double offers = _scenario.Requests, perRider = _riders + _scenario.InitialRequests > 0 ? 60 / (_riders + _scenario.InitialRequests) : double.NaN;
        _recorder.Add(
        [
            (WaitDeviation, Deviation), (AcceptanceRate, _acceptance / offers), (Ridership, _riders), (Revenue, _revenue), (MeanTariff, _tariffs / offers),
            (EstimatedWait, _wait / offers), (WaitMinutes, perRider * _spent.Waiting / _scenario.SpeedMph), (RideMinutes, perRider * _spent.Riding / _scenario.SpeedMph),
            (WalkMinutes, perRider * _spent.Walked / _scenario.WalkMph), (ClippedShare, _clipped / offers), (ExpectedWaitGap, _expectedGaps.Average(Math.Abs)),
        ]);
    }

    private void PlotWaits(Interval interval, double chance)
    {
        var (perInterval, step) = (_scenario.SamplesPerInterval, _scenario.MinutesPerSample);
        var samples = new SeriesPoints((_scenario.Requests + 1) * perInterval, step, step);
        for (var sample = 0; _recorder.WantsSeries && sample < perInterval; sample++)
        {
            var index = ((interval.Index + 1) * perInterval) + sample;
            _recorder.Plot(EstimatedWait, samples, index, interval.Waits[sample], chance);
            _recorder.Plot(TargetWait, samples, index, _scenario.TargetAt(interval.MinuteOf(sample)), chance);
        }
    }
}
