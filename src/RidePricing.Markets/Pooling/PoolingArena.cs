using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Pooling;

/// <summary>Lets a controller choose the acceptance that each tariff aims for.</summary>
internal sealed class PoolingArena(PoolingScenario scenario, RunContext run) : Arena
{
    private readonly ControlledTariffs _tariffs = new(scenario, run);

    public override int Units => 1;

    /// <summary>The neutral value lies within the bounds of every offer.</summary>
    public override IReadOnlyList<ControlRange> Ranges { get; } = [new(0, 1, 0.55)];

    public override void Play(Episode episode, Controller controller, Recorder recorder)
    {
        _tariffs.Controller = controller;
        controller.Begin(episode);
        _tariffs.Evaluate(episode, recorder);
        controller.End();
    }

    protected override void Release() => _tariffs.Dispose();

    private sealed class ControlledTariffs(PoolingScenario scenario, RunContext run) : TariffAgent(scenario, run)
    {
        private const int WaitIfAccepted = 2, WaitIfRefused = 3;

        public Controller Controller { get; set; } = null!;

        /// <summary>Rewards belong to one path of answers.</summary>
        protected override bool WalksEveryPath => base.WalksEveryPath && !Controller.WantsRewards && !Controller.IsLearning;

        public override Quote Price(Decision decision, ReadOnlySpan<Request> future, RandomSource random)
        {
            var ifAccepted = Controller.Reads(WaitIfAccepted) ? decision.Accepted.Waits.Average() : 0;
            var ifRefused = Controller.Reads(WaitIfRefused) ? decision.Refused.Waits.Average() : 0;
            var (least, most) = decision.Rider.Bounds;
            var acceptance = 0.0;
            Controller.Act([decision.Wait, Scenario.TargetAt(decision.Minute), ifAccepted, ifRefused, decision.Minute, least, most], new(ref acceptance));
            return Quote.For(decision, Math.Clamp(acceptance, least, most));
        }

        protected override void SeeAnswer(Decision decision, Quote quote, Interval after)
        {
            if (Controller.WantsRewards)
            {
                var expected = double.Lerp(decision.Refused.Deviation, decision.Accepted.Deviation, quote.Acceptance);
                var joined = after == decision.Accepted ? 1 : 0;
                Controller.Reward(decision.Index, [after.Deviation, expected, joined, joined * quote.Tariff]);
            }
        }
    }
}
