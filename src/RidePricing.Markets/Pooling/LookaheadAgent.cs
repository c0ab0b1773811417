using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Pooling;

/// <summary>Backward induction over the answers of the next requests (Guan, Annaswamy and Tseng): H-DP, or over all of them the exact solution.</summary>
internal sealed class LookaheadAgent(PoolingScenario scenario, LookaheadSettings settings, RunContext run) : TariffAgent(scenario, run)
{
    public override Quote Price(Decision decision, ReadOnlySpan<Request> future, RandomSource random)
    {
        var later = Math.Min(settings.Steps - 1, Scenario.Requests - 1 - decision.Index);
        var target = Scenario.TargetAt(decision.Minute);
        var gain = 0.0;
        if (later < 0)
        {
            gain = Math.Abs(Router.EstimatedWait(decision.FleetAfter(false)) - target) - Math.Abs(Router.EstimatedWait(decision.FleetAfter(true)) - target);
        }
        else if (future.Length >= later)
        {
            gain = Cost(decision.Refused, future[..later]) - Cost(decision.Accepted, future[..later]);
        }
        else
        {
            // Futures are drawn from the training side, so evaluation's own trips stay unseen.
            for (var sample = 0; sample < settings.Futures; sample++)
            {
                Run.Reach(sample, settings.Futures);
                var imagined = Requests.Draw(Episode.Training(0), random, later);
                gain += Cost(decision.Refused, imagined) - Cost(decision.Accepted, imagined);
            }
        }

        // In a large fleet one answer often changes nothing within sight. More riders still mean longer waits in the end.
        return Quote.AtBound(decision, Math.Abs(gain) > 1e-12 ? gain > 0 : decision.Refused.Waits[^1] < target);
    }

    /// <summary>The least expected deviation of this interval and of those that these requests open.</summary>
    private double Cost(Interval interval, ReadOnlySpan<Request> requests)
    {
        if (requests.IsEmpty)
        {
            return interval.Deviation;
        }

        Run.Cancellation.ThrowIfCancellationRequested();
        var next = interval.Then(requests[0]);
        return interval.Deviation + next.Best(Cost(next.Accepted, requests[1..]), Cost(next.Refused, requests[1..]));
    }
}
