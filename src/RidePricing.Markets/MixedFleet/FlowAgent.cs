using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Search;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.MixedFleet;

internal sealed record FlowSettings
{
    [Setting("The training episodes on which it tries how cautious a forecast serves best", 1, 1000)]
    public int Episodes { get; init; } = 2;
}

/// <summary>The baseline that counts: drivers go where expected income is best, and AVs follow a min-cost flow towards forecast demand.</summary>
internal class FlowAgent : FleetAgent
{
    private const double Discount = 0.95;

    /// <summary>By how many standard deviations the forecast may be lowered, so that vehicles go where they are sure of a rider. Training picks one.</summary>
    private static readonly double[] Cautions = [0, 0.5, 1, 1.5, 2, 2.5, 3, 4];

    private readonly Rebalancing _rebalancing;

    /// <summary>Per cell: a driver's mean income from a trip, the next step's forecast requests, its expected vehicles, and the value of an unmatched driver there.</summary>
    private readonly double[] _income, _forecast, _supply, _unmatchedValue;

    /// <summary>Per cell, the fare behind that income.</summary>
    private readonly double[] _fare;
    private readonly int[] _surplus;
    private readonly GridSearch _gmvByCaution = new(Cautions.Length, Better.Higher);
    private double _caution;

    public FlowAgent(MixedFleetScenario scenario, FlowSettings settings, RunContext run)
        : base(scenario, run)
    {
        (TrainingEpisodes, _rebalancing, _surplus) = (settings.Episodes, new(City), new int[City.Cells]);
        (_forecast, _supply, _unmatchedValue) = (new double[City.Cells], new double[City.Cells], new double[City.Cells]);

        // Per step of driving, so that a long ride does not count as better merely for being long.
        var byCell = City.Trips.Training.ToLookup(trip => (int)trip.From);
        _income = [.. Enumerable.Range(0, City.Cells).Select(cell => byCell[cell].Sum(NetFare) / Math.Max(1, byCell[cell].Sum(trip => trip.Steps)))];
        _fare = [.. Enumerable.Range(0, City.Cells).Select(cell => byCell[cell].Sum(trip => (double)trip.Fare) / Math.Max(1, byCell[cell].Sum(trip => trip.Steps)))];
        double NetFare(Request trip) => (trip.Fare * (1 - scenario.BaseCommission)) - (scenario.CostPerKm * trip.Km);
    }

    public override int TrainingEpisodes { get; }

    public override void Train(Episode episode, Recorder recorder)
    {
        TuneCaution(episode);
        Evaluate(episode, recorder);
    }

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        _caution = Cautions[_gmvByCaution.Best];
        base.Evaluate(episode, recorder);
    }

    public override void PersistPolicy(Checkpoint checkpoint) => _gmvByCaution.Persist(checkpoint, "gmvByCaution");

    protected void TuneCaution(Episode episode) => _gmvByCaution.Score(point =>
    {
        using var part = Run.Progress.Part(point, Cautions.Length + 1);
        var trial = new Recorder(wantsSeries: false);
        _caution = Cautions[point];
        base.Evaluate(episode, trial);
        return trial.Metrics()[FleetMetrics.Gmv.Name];
    });

    protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
    {
        var stepsLeft = Scenario.Steps - 1 - State.Step;
        if (stepsLeft == 0)
        {
            return;
        }

        SteerDrivers();
        SendAutonomous(stepsLeft, random);
    }

    /// <summary>A cell's mean requests in the next step.</summary>
    protected float UsualRequests(int cell) => Scenario.Requests * City.DemandShare[State.Step + 1, cell];

    protected void SteerDrivers()
    {
        for (var cell = 0; cell < City.Cells; cell++)
        {
            _forecast[cell] = UsualRequests(cell) + (Scenario.PatientShare * State.Unserved[cell]);
            _forecast[cell] = Math.Max(0, _forecast[cell] - (_caution * Math.Sqrt(_forecast[cell])));
            _supply[cell] = State.Arriving(cell) + State.IdleDrivers(cell);
        }

        ValueCells(Scenario.Steps - 1 - State.Step);
        SendDrivers();
    }

    /// <summary>A matched driver is taken to earn the mean from then on, and an unmatched one to move on as well as can be.</summary>
    private void ValueCells(int steps)
    {
        Array.Clear(_unmatchedValue);
        for (var ahead = 1; ahead < steps; ahead++)
        {
            double[] values = [.. Enumerable.Range(0, City.Cells).Select(Value)];
            for (var cell = 0; cell < City.Cells; cell++)
            {
                _unmatchedValue[cell] = Discount * (BestMove(cell, to => values[to]).Value - (City.MeanFare / 2));
            }
        }
    }

    /// <summary>The worth of joining a cell, counted from that of a driver who has just ended a trip in a typical place.</summary>
    private double Value(int cell)
    {
        var chance = Math.Min(1, _forecast[cell] / (_supply[cell] + 1));
        var surcharge = State.Coefficient[cell] == 0 ? 0
            : Scenario.CommissionRate(State.Coefficient[cell], _forecast[cell] / (_supply[cell] + 1)) - Scenario.BaseCommission;
        return (chance * (_income[cell] - (surcharge * _fare[cell]))) + ((1 - chance) * _unmatchedValue[cell]);
    }

    private (int Move, double Value) BestMove(int cell, Func<int, double> valueOf)
    {
        var best = (Move: 0, Value: valueOf(cell));
        for (var move = 1; move < HexCity.Moves; move++)
        {
            var to = City.Destinations(cell)[move];
            best = to != HexCity.NoCell && valueOf(to) - RelocationCost is var value && value > best.Value ? (move, value) : best;
        }

        return best;
    }

    /// <summary>One by one, each seeing where those before went, so that they do not all crowd into one cell.</summary>
    private void SendDrivers()
    {
        Func<int, double> valueOf = Value;
        for (var cell = 0; cell < City.Cells; cell++)
        {
            for (var turn = 0; turn < State.IdleDrivers(cell); turn++)
            {
                for (var type = 0; type < Scenario.DriverTypes; type++)
                {
                    if (turn < State.IdleOf(cell, type))
                    {
                        _supply[cell]--;
                        var move = BestMove(cell, valueOf).Move;
                        _supply[City.Destinations(cell)[move]]++;
                        State.RelocationsOf(cell, type)[move]++;
                    }
                }
            }
        }
    }

    /// <summary>Each idle AV makes the first hop of the flow that leaves its cell.</summary>
    private void SendAutonomous(int stepsLeft, RandomSource random)
    {
        for (var cell = 0; cell < City.Cells; cell++)
        {
            var idle = State.IdleOf(cell, State.Autonomous);
            _surplus[cell] = Math.Min(idle, (int)Math.Round(idle + _supply[cell] - _forecast[cell]));
        }

        _rebalancing.Solve(_surplus, mostHops: stepsLeft + 1);
        Span<float> shares = stackalloc float[HexCity.Moves];
        for (var cell = 0; cell < City.Cells; cell++)
        {
            var flow = _rebalancing.Flow.AsSpan(cell * HexCity.Moves, HexCity.Moves);
            for (var move = 0; move < HexCity.Moves; move++)
            {
                shares[move] = flow[move];
            }

            if (Math.Min(State.IdleOf(cell, State.Autonomous), FleetState.Sum(flow)) is > 0 and var leaving)
            {
                Moves.Split(leaving, shares, random, State.RelocationsOf(cell, State.Autonomous));
            }
        }
    }
}
