namespace RidePricing.Markets.Pooling;

/// <summary>The time from one request to the next, for a fleet that has just had its answer.</summary>
internal sealed class Interval
{
    private Decision? _next;

    /// <param name="scenario">The market.</param>
    /// <param name="router">Estimates the waits.</param>
    /// <param name="index">The request that opens it, from 0; −1 for the time before the first.</param>
    /// <param name="start">The fleet as it opens.</param>
    /// <param name="floors">What is known of that fleet from the intervals before. It becomes this one's.</param>
    public Interval(PoolingScenario scenario, Router router, int index, Shuttle[] start, ProbeFloors? floors = null)
    {
        Floors = floors ?? ProbeFloors.Unknown(start.Length);
        (Scenario, Router, Index, Start, End, Waits) = (scenario, router, index, start, [.. start], new double[scenario.SamplesPerInterval]);
        var (spent, miles) = (default(RiderMiles), scenario.MinutesPerSample / router.MinutesPerMile);
        for (var sample = 0; sample < Waits.Length; sample++)
        {
            foreach (ref var shuttle in End.AsSpan())
            {
                shuttle = shuttle.Drive(miles, ref spent);
            }

            Waits[sample] = router.EstimatedWait(End, Floors, MinuteOf(sample));
            Deviation += Math.Abs(Waits[sample] - scenario.TargetAt(MinuteOf(sample))) / Waits.Length;
        }

        Spent = spent;
    }

    public PoolingScenario Scenario { get; }

    public Router Router { get; }

    public int Index { get; }

    public Shuttle[] Start { get; }

    public Shuttle[] End { get; }

    /// <summary>As of its end.</summary>
    public ProbeFloors Floors { get; }

    /// <summary>The samples of EWT.</summary>
    public double[] Waits { get; }

    /// <summary>The mean of |EWT − EWT*|: minus the reward.</summary>
    public double Deviation { get; }

    public RiderMiles Spent { get; }

    public bool IsLast => Index == Scenario.Requests - 1;

    public double EndMinute => MinuteOf(Waits.Length - 1);

    public double MinuteOf(int sample) => ((Index + 1) * Scenario.IntervalMinutes) + ((sample + 1) * Scenario.MinutesPerSample);

    /// <summary>The decision that follows if this request comes next. Searches that share a future share the tree below it.</summary>
    public Decision Then(Request request) => _next?.Request == request ? _next : _next = new(this, request);

    /// <summary>Lets go of the tree below, which would otherwise grow with a long day.</summary>
    public void Forget() => _next = null;
}

/// <summary>A request with its offer, before the tariff is set. It holds nothing of later requests.</summary>
internal sealed class Decision
{
    private readonly PoolingScenario _scenario;
    private readonly Router _router;
    private readonly Shuttle[] _fleet;
    private readonly ProbeFloors _floors;
    private Interval? _accepted, _refused;

    public Decision(Interval before, Request request)
    {
        (_scenario, _router, _fleet, Index, Minute, Request) = (before.Scenario, before.Router, before.End, before.Index + 1, before.EndMinute, request);
        (_floors, Wait, Offer) = (before.Floors, before.Waits[^1], _router.Route(_fleet, request));
        Rider = new(_scenario, Offer, _scenario.TargetAt(Minute));
        (Low, High) = (Rider.Reachable(Rider.Bounds.Low), Rider.Reachable(Rider.Bounds.High));
    }

    public int Index { get; }

    public double Minute { get; }

    /// <summary>EWT, as the request comes.</summary>
    public double Wait { get; }

    public Request Request { get; }

    public Offer Offer { get; }

    public Rider Rider { get; }

    /// <summary>The lower bound of the acceptance, as far as the tariffs can reach it.</summary>
    public double Low { get; }

    public double High { get; }

    public Interval Accepted => _accepted ??= new(_scenario, _router, Index, FleetAfter(isAccepted: true), _floors.Branch(Offer.Vehicle));

    public Interval Refused => _refused ??= new(_scenario, _router, Index, _fleet, _floors.Branch(null));

    public Shuttle[] FleetAfter(bool isAccepted) =>
        isAccepted ? [.. _fleet.AsSpan(..Offer.Vehicle), Offer.Shuttle, .. _fleet.AsSpan((Offer.Vehicle + 1)..)] : _fleet;

    /// <summary>The expected cost under the better bound, given what follows each answer. The cost is linear in the acceptance, so a bound is always best.</summary>
    public double Best(double ifAccepted, double ifRefused) => ifRefused + ((ifAccepted < ifRefused ? High : Low) * (ifAccepted - ifRefused));
}
