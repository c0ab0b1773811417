using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Surge;

/// <summary>Lets a controller set the regions' prices.</summary>
internal sealed class SurgeArena : Arena
{
    private readonly ControlledPricer _pricer;

    /// <param name="scenario">The market.</param>
    /// <param name="run">Its seed and data.</param>
    /// <param name="takesScaledPrices">The controller's prices are in the data's money already, rather than in the scenario's.</param>
    public SurgeArena(SurgeScenario scenario, RunContext run, bool takesScaledPrices = false)
    {
        _pricer = new(scenario, run, takesScaledPrices);
        var scale = takesScaledPrices ? MoneyScale : 1;
        var (min, max) = (scale * scenario.Prices.Min, scale * scenario.Prices.Max);
        (Units, Ranges) = (scenario.RegionCount, [new(min, max, (min + max) / 2)]);
    }

    public override int Units { get; }

    public override IReadOnlyList<ControlRange> Ranges { get; }

    public double MoneyScale => _pricer.MoneyScale;

    public override void Play(Episode episode, Controller controller, Recorder recorder) => _pricer.Play(episode, controller, recorder);

    public override void PersistTraining(Checkpoint checkpoint) => _pricer.PersistTraining(checkpoint);

    protected override void Release() => _pricer.Dispose();

    private sealed class ControlledPricer(SurgeScenario scenario, RunContext run, bool takesScaledPrices) : Pricer(scenario, run)
    {
        private const int NearIdle = 2, NearRequests = 3;
        private static readonly int Signals = SurgeControl.Problem.Signals.Count, Parts = SurgeControl.Problem.RewardParts.Count;

        private readonly double[] _signals = new double[scenario.RegionCount * Signals], _parts = new double[scenario.RegionCount * Parts];
        private readonly VehicleValues _vehicles = new(scenario.Steps, scenario.RegionCount);
        private readonly double[] _credit = new double[scenario.RegionCount];
        private Controller _controller = null!;
        private bool _readsNeighbours;

        public double MoneyScale => City.MoneyScale;

        public override bool WatchesTraining => _controller.IsLearning && _controller.WantsRewards;

        private double PriceScale => takesScaledPrices ? 1 : City.MoneyScale;

        public void Play(Episode episode, Controller controller, Recorder recorder)
        {
            controller.Begin(episode);
            (_controller, _readsNeighbours) = (controller, controller.Reads(NearIdle) || controller.Reads(NearRequests));
            Play(episode, recorder);
            if (episode.IsTraining && WatchesTraining)
            {
                _vehicles.LearnFromEpisode(episode.Index + 1);
            }

            controller.End();
        }

        public override void PersistTraining(Checkpoint checkpoint)
        {
            // Scaled prices are those of `fixed`, whose checkpoints have no such block.
            if (!takesScaledPrices)
            {
                _vehicles.Persist(checkpoint);
            }
        }

        public override void SeeRide(int step, int region, RideOutcome ride) => _credit[region] += _vehicles.ChangeBy(step, region, ride);

        public override void SeeShortfall(int step, int region, RideOutcome? missed) => _vehicles.Note(step, region, missed);

        public override void SetPrices(Board board)
        {
            var minute = board.Step * Scenario.StepSeconds / 60.0;
            for (var region = 0; region < board.Prices.Length; region++)
            {
                var (row, column) = Math.DivRem(region, City.Columns);
                var (nearIdle, nearRequests) = _readsNeighbours ? (Around(board.Idle, row, column), Around(board.Requests, row, column)) : (0, 0);
                ReadOnlySpan<double> seen =
                [
                    board.Idle[region], board.Requests[region], nearIdle, nearRequests, board.Prices[region] / PriceScale, minute,
                    board.Waiting[region], row + 1, column + 1,
                ];
                seen.CopyTo(_signals.AsSpan(region * Signals));
            }

            _controller.Act(_signals, board.Prices);
            foreach (ref var price in board.Prices.AsSpan())
            {
                price *= PriceScale;
            }
        }

        public override void EndStep(Board board)
        {
            if (!_controller.WantsRewards)
            {
                return;
            }

            for (var region = 0; region < board.Prices.Length; region++)
            {
                ReadOnlySpan<double> earned = [board.Profit[region], board.Matches[region], board.Declined[region], board.Expired[region], _credit[region]];
                earned.CopyTo(_parts.AsSpan(region * Parts));
            }

            Array.Clear(_credit);
            _controller.Reward(board.Step, _parts);
        }

        private int Around(int[] counts, int row, int column)
        {
            var sum = -counts[(row * City.Columns) + column];
            for (var y = Math.Max(0, row - 1); y <= Math.Min(City.Rows - 1, row + 1); y++)
            {
                for (var x = Math.Max(0, column - 1); x <= Math.Min(City.Columns - 1, column + 1); x++)
                {
                    sum += counts[(y * City.Columns) + x];
                }
            }

            return sum;
        }
    }
}
