using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Learning;

namespace RidePricing.Markets.MixedFleet;

/// <summary>Lets a controller move the AVs and set the commission, beside the drivers of <c>flow</c>.</summary>
internal sealed class FleetArena(MixedFleetScenario scenario, RunContext run) : Arena
{
    private readonly ControlledFleet _fleet = new(scenario, run);

    public override int Units => _fleet.Cells;

    public override IReadOnlyList<ControlRange> Ranges { get; } = [new(-5, 5, 0), new(0, 0.8, 0)];

    public override void Play(Episode episode, Controller controller, Recorder recorder) => _fleet.Play(episode, controller, recorder);

    protected override void Release() => _fleet.Dispose();

    private sealed class ControlledFleet : FlowAgent
    {
        private const int Attraction = 0, Commission = 1, Controls = 2;
        private const int Fares = 0, Served = 1, Profit = 2, Unserved = 3, Unused = 4, Gain = 5;
        private static readonly int Signals = FleetControl.Problem.Signals.Count, Parts = FleetControl.Problem.RewardParts.Count;

        private readonly double[] _signals;
        private readonly Table<double> _controls, _parts;
        private readonly Shortage _shortage;

        /// <summary>Null until the drivers have tuned their forecast, which they do beside the AVs of <c>flow</c>.</summary>
        private Controller? _controller;

        public ControlledFleet(MixedFleetScenario scenario, RunContext run)
            : base(scenario, new(), run)
        {
            (_signals, _controls, _parts) = (new double[Cells * Signals], new(Cells, Controls), new(Cells, Parts));
            _shortage = new(City);
        }

        public int Cells => City.Cells;

        public void Play(Episode episode, Controller controller, Recorder recorder)
        {
            for (var index = 0; _controller is null && index < TrainingEpisodes; index++)
            {
                TuneCaution(Episode.Training(index));
            }

            _controller = controller;
            _parts.Clear();
            controller.Begin(episode);
            Evaluate(episode, recorder);
            controller.End();
        }

        protected override void Steer(Episode episode, RandomSource random, FleetBooks books)
        {
            if (_controller is null)
            {
                base.Steer(episode, random, books);
                return;
            }

            _shortage.Locate(State.Unserved);
            if (_controller.WantsRewards)
            {
                PayRewards(_controller);
            }

            if (State.Step == Scenario.Steps - 1)
            {
                return;
            }

            Observe();
            _controller.Act(_signals, _controls.Flat);
            for (var cell = 0; cell < Cells; cell++)
            {
                State.Coefficient[cell] = (float)_controls[cell, Commission];
            }

            SteerDrivers();
            SplitAutonomous(random);
        }

        private void Observe()
        {
            for (var cell = 0; cell < Cells; cell++)
            {
                var row = _signals.AsSpan(cell * Signals, Signals);
                (row[0], row[1], row[2]) = (State.IdleDrivers(cell), State.IdleOf(cell, State.Autonomous), State.Requests[cell]);
                (row[3], row[4], row[5], row[6]) = (UsualRequests(cell), State.Step + 1, State.Unserved[cell], State.Arriving(cell));
                row[7] = _shortage.Hops(cell);
            }
        }

        private void SplitAutonomous(RandomSource random)
        {
            Span<float> attractions = stackalloc float[HexCity.Moves], shares = stackalloc float[HexCity.Moves];
            _shortage.ForgetSplits();
            for (var cell = 0; cell < Cells; cell++)
            {
                if (State.IdleOf(cell, State.Autonomous) is not (> 0 and var idle))
                {
                    continue;
                }

                var destinations = City.Destinations(cell);
                for (var move = 0; move < HexCity.Moves; move++)
                {
                    attractions[move] = destinations[move] == HexCity.NoCell ? float.NegativeInfinity : (float)_controls[destinations[move], Attraction];
                }

                var counts = State.RelocationsOf(cell, State.Autonomous);
                SoftPolicy.Softmax(attractions, shares);
                Moves.Split(idle, shares, random, counts);
                _shortage.NoteSplit(cell, idle, shares);
                for (var move = 1; move < HexCity.Moves; move++)
                {
                    if (counts[move] > 0)
                    {
                        _parts[destinations[move], Profit] -= counts[move] * RelocationCost;
                    }
                }
            }
        }

        /// <summary>A matching follows from the decision before it. The first has none, and goes with the second so that the parts add up to the episode.</summary>
        private void PayRewards(Controller controller)
        {
            foreach (ref readonly var order in CollectionsMarshal.AsSpan(State.Orders))
            {
                if (order.Service != Service.None)
                {
                    var row = _parts.Row(order.Request.From);
                    row[Fares] += order.Request.Fare;
                    row[Served]++;
                    row[Profit] += order.IsByDriver ? order.Commission : order.Request.Fare - (Scenario.CostPerKm * order.Request.Km);
                }
            }

            if (State.Step == 0)
            {
                return;
            }

            for (var cell = 0; cell < Cells; cell++)
            {
                _parts[cell, Unserved] = State.Unserved[cell];
                _parts[cell, Unused] = State.IdleDrivers(cell) + State.IdleOf(cell, State.Autonomous);
                _parts[cell, Gain] = _shortage.GainOf(cell);
            }

            controller.Reward(State.Step - 1, _parts.Flat);
            _parts.Clear();
        }
    }
}
