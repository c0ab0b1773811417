using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Surge;

/// <summary>All that the platform sees, per region. No rider's highest fare is in it.</summary>
internal sealed class Board(int regions)
{
    public int Step { get; set; }

    /// <summary>v.</summary>
    public int[] Idle { get; } = new int[regions];

    /// <summary>c, the new requests.</summary>
    public int[] Requests { get; } = new int[regions];

    /// <summary>The last step's, until the pricer sets this step's.</summary>
    public double[] Prices { get; } = new double[regions];

    /// <summary>Of the last matching.</summary>
    public int[] Matches { get; } = new int[regions];

    /// <summary>Of the last matching.</summary>
    public double[] Profit { get; } = new double[regions];

    /// <summary>The riders who turned the last price down.</summary>
    public int[] Declined { get; } = new int[regions];

    /// <summary>The orders that gave up after the last matching.</summary>
    public int[] Expired { get; } = new int[regions];

    /// <summary>The orders of earlier steps that have no vehicle yet.</summary>
    public int[] Waiting { get; } = new int[regions];

    /// <summary>Once the step is matched: m / min(v, c), or 0 where there was no vehicle or no request.</summary>
    public double MatchShare(int region) => Math.Min(Idle[region], Requests[region]) is > 0 and var possible ? (double)Matches[region] / possible : 0;
}

/// <summary>An agent that sets the regions' prices, step by step.</summary>
internal abstract class Pricer : Agent
{
    private readonly SurgeSimulator _simulator;

    protected Pricer(SurgeScenario scenario, RunContext run)
    {
        (Scenario, Run, City) = (scenario, run, new City(scenario, run.Trips));
        _simulator = new(scenario, City, run);
    }

    protected SurgeScenario Scenario { get; }

    protected RunContext Run { get; }

    protected City City { get; }

    /// <summary>The episode being played.</summary>
    protected Episode Episode { get; private set; }

    /// <summary>The policy's own randomness in that episode.</summary>
    protected Core.RandomSource Random { get; private set; } = null!;

    /// <summary>False spares the simulator what it shows in training alone.</summary>
    public virtual bool WatchesTraining => true;

    public abstract void SetPrices(Board board);

    /// <summary>The step's outcome is on the board.</summary>
    public virtual void EndStep(Board board)
    {
    }

    /// <summary>In training: a rider has taken or declined the region's price for a trip of this length.</summary>
    public virtual void SeeAnswer(int region, double distanceKm, bool isAccepted)
    {
    }

    /// <summary>In training: a vehicle of the region has been matched in this step.</summary>
    public virtual void SeeRide(int step, int region, RideOutcome ride)
    {
    }

    /// <summary>In training: what one more vehicle would have done in the region's matching; null when no order wanted one.</summary>
    public virtual void SeeShortfall(int step, int region, RideOutcome? missed)
    {
    }

    /// <summary>In training: the step's matches and profit are on the board.</summary>
    public virtual void SeeMatching(Board board)
    {
    }

    public override void Train(Episode episode, Recorder recorder) => Play(episode, recorder);

    public override void Evaluate(Episode episode, Recorder recorder) => Play(episode, recorder);

    protected void Play(Episode episode, Recorder recorder)
    {
        (Episode, Random) = (episode, Run.Random("policy", episode));
        _simulator.Play(episode, this, new(Scenario, City, recorder));
    }
}
