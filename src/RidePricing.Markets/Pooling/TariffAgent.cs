using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Pooling;

/// <summary>A tariff and the probability that the rider takes it.</summary>
/// <param name="Tariff">What is asked.</param>
/// <param name="Acceptance">The probability.</param>
/// <param name="IsClipped">The wanted probability lay beyond the range of tariffs.</param>
internal readonly record struct Quote(double Tariff, double Acceptance, bool IsClipped = false)
{
    public static Quote AtBound(Decision decision, bool wantsRider) => For(decision, wantsRider ? decision.Rider.Bounds.High : decision.Rider.Bounds.Low);

    public static Quote For(Decision decision, double wanted)
    {
        var reached = decision.Rider.Reachable(wanted);
        return new(decision.Rider.TariffFor(wanted), reached, reached != wanted);
    }
}

/// <summary>An agent that quotes each request a tariff. On its own it is <c>accept-all</c>: the lowest tariff, and everyone rides.</summary>
internal class TariffAgent(PoolingScenario scenario, RunContext run) : Agent
{
    protected PoolingScenario Scenario { get; } = scenario;

    protected RunContext Run { get; } = run;

    protected Router Router { get; } = new(scenario);

    protected RequestSource Requests { get; } = new(scenario.AreaMiles, run.Trips);

    protected virtual bool WalksEveryPath => Scenario.IsExact;

    /// <param name="decision">The request at hand.</param>
    /// <param name="future">The later requests when they are known; online it is always empty.</param>
    /// <param name="random">The policy's own randomness.</param>
    public virtual Quote Price(Decision decision, ReadOnlySpan<Request> future, RandomSource random) => new(Scenario.Tariffs.Min, 1);

    public override void Evaluate(Episode episode, Recorder recorder)
    {
        var (opening, requests) = Draw(episode);
        Play(opening, requests, episode, recorder);
    }

    /// <summary>Scores a draw, exactly where the tree is small enough and else on one sampled path. Returns the mean deviation.</summary>
    public double Play(Interval opening, Request[] requests, Episode episode, Recorder recorder)
    {
        var books = new PoolingBooks(Scenario, opening, recorder);
        var isExact = WalksEveryPath;
        if (isExact)
        {
            Expand(opening, requests, 1, Run.Random("policy", episode), books);
        }

        if (!isExact || recorder.WantsMap)
        {
            var map = recorder.WantsMap ? new RouteMap(Scenario) : null;
            Sample(opening, requests, episode, (decision, quote, after) =>
            {
                map?.Add(after);
                if (!isExact)
                {
                    books.EnterQuote(decision, quote, 1);
                    books.EnterInterval(decision, quote, after, 1);
                    SeeAnswer(decision, quote, after);
                }
            });
            recorder.Map ??= map?.ToFrames();
        }

        books.Close();
        return books.Deviation;
    }

    /// <summary>The time before the first offer, and the requests to come.</summary>
    public (Interval Opening, Request[] Requests) Draw(Episode episode)
    {
        RandomSource demand = Run.Random("demand", episode), supply = Run.Random("supply", episode);
        Shuttle[] fleet = [.. Requests.Draw(episode, supply, Scenario.Vehicles).Select(trip => new Shuttle(trip.Destination))];
        foreach (var request in Requests.Draw(episode, demand, Scenario.InitialRequests))
        {
            Run.Cancellation.ThrowIfCancellationRequested();
            var offer = Router.Route(fleet, request);
            fleet[offer.Vehicle] = offer.Shuttle;
        }

        return (new(Scenario, Router, -1, fleet), Requests.Draw(episode, demand, Scenario.Requests));
    }

    /// <summary>Plays one path, on which each rider's answer is drawn. All policies meet the same draws.</summary>
    public void Sample(Interval interval, Request[] requests, Episode episode, Action<Decision, Quote, Interval> watch)
    {
        RandomSource answers = Run.Random("answers", episode), policy = Run.Random("policy", episode);
        foreach (var request in requests)
        {
            Run.Cancellation.ThrowIfCancellationRequested();
            using var part = Run.Progress.Part(interval.Index + 1, requests.Length);
            var decision = interval.Then(request);
            if (!Scenario.IsExact)
            {
                interval.Forget();
            }

            var quote = Price(decision, Known(requests, decision), policy);
            interval = answers.NextDouble() < quote.Acceptance ? decision.Accepted : decision.Refused;
            watch(decision, quote, interval);
        }
    }

    /// <summary>Follows each request, where one sampled path is scored.</summary>
    protected virtual void SeeAnswer(Decision decision, Quote quote, Interval after)
    {
    }

    /// <summary>The only way by which later requests reach a policy.</summary>
    private ReadOnlySpan<Request> Known(Request[] requests, Decision decision) => Scenario.Information == Information.Offline ? requests.AsSpan(decision.Index + 1) : [];

    /// <summary>Walks every path of answers, each with its probability.</summary>
    private void Expand(Interval interval, Request[] requests, double chance, RandomSource policy, PoolingBooks books)
    {
        Run.Cancellation.ThrowIfCancellationRequested();
        var decision = interval.Then(requests[interval.Index + 1]);
        var quote = Price(decision, Known(requests, decision), policy);
        books.EnterQuote(decision, quote, chance);
        foreach (var isAccepted in quote.Acceptance < 1 ? new[] { true, false } : [true])
        {
            var (after, reached) = isAccepted ? (decision.Accepted, chance * quote.Acceptance) : (decision.Refused, chance * (1 - quote.Acceptance));
            books.EnterInterval(decision, quote, after, reached);
            if (!after.IsLast)
            {
                using var branch = Run.Progress.Part(isAccepted ? 0 : 1, quote.Acceptance < 1 ? 2 : 1);
                Expand(after, requests, reached, policy, books);
            }
        }
    }
}
