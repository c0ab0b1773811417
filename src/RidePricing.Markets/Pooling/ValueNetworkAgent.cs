using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.Pooling;

/// <summary>Looks one request ahead, and beyond it trusts a learned value: the mean deviation to come, from a few features of the whole fleet.</summary>
internal sealed class ValueNetworkAgent : TariffAgent
{
    private const int Features = 11, Batch = 128, Replay = 20_000;

    /// <summary>Small towns give a handful of states per draw, so an episode takes draws until it has this many.</summary>
    private const int StatesPerEpisode = 200;

    private readonly ValueNetworkSettings _settings;
    private readonly StackedNetwork _network;
    private readonly ReplayBuffer _replay = new(Replay, Features + 1);
    private readonly double _discount;
    private bool _explores;

    public ValueNetworkAgent(PoolingScenario scenario, ValueNetworkSettings settings, RunContext run)
        : base(scenario, run)
    {
        (_settings, _discount) = (settings, Math.Exp(-scenario.IntervalMinutes / settings.HorizonMinutes));
        _network = new(1, [Features, .. settings.Hidden, 1], run.Random("weights"), run.Device, outputScale: 0.1);
    }

    public override int TrainingEpisodes => _settings.Episodes;

    public override Quote Price(Decision decision, ReadOnlySpan<Request> future, RandomSource random) =>
        Quote.AtBound(decision, _explores && random.NextDouble() < _settings.Exploration ? random.Next(2) == 0 : Cost(decision.Accepted) < Cost(decision.Refused));

    public override void Train(Episode episode, Recorder recorder)
    {
        _explores = true;
        var draws = (StatesPerEpisode + Scenario.Requests - 1) / Scenario.Requests;
        for (var draw = 0; draw < draws; draw++)
        {
            using var playing = Run.Progress.Part(draw, 2 * draws);
            Remember(Episode.Training((episode.Index * draws) + draw), recorder);
        }

        _explores = false;
        using var learning = Run.Progress.Part(1, 2);
        Update(Run.Random("replay", episode), _settings.LearningRate * (1 - (0.9 * episode.Index / _settings.Episodes)));
    }

    public override void PersistPolicy(Checkpoint checkpoint) => _network.PersistWeights(checkpoint, "value");

    public override void PersistTraining(Checkpoint checkpoint)
    {
        _network.PersistOptimiser(checkpoint, "value");
        _replay.Persist(checkpoint, "replay");
    }

    protected override void Release() => _network.Dispose();

    /// <summary>The discounted number of intervals after this one.</summary>
    private double Horizon(Interval interval) => _discount * (1 - Math.Pow(_discount, Scenario.Requests - 1 - interval.Index)) / (1 - _discount);

    private double Cost(Interval interval) => interval.Deviation + Ahead(interval);

    /// <summary>The learned discounted deviation of all later intervals.</summary>
    private double Ahead(Interval interval)
    {
        Span<float> features = stackalloc float[Features], value = [0];
        Describe(interval, features);
        _network.Predict(0, features, value);
        return value[0] * Horizon(interval);
    }

    /// <summary>Plays a draw, then stores each state with its λ-return. The next answer is averaged out, not taken as it fell.</summary>
    private void Remember(Episode draw, Recorder recorder)
    {
        var (opening, requests) = Draw(draw);
        var books = new PoolingBooks(Scenario, opening, recorder);
        var path = new List<(Interval Interval, double Best, double Taken)>();
        Sample(opening, requests, draw, (decision, quote, after) =>
        {
            books.EnterQuote(decision, quote, 1);
            books.EnterInterval(decision, quote, after, 1);
            path.Add((after, decision.Best(Cost(decision.Accepted), Cost(decision.Refused)), Ahead(after)));
        });
        books.Close();
        var surprise = 0.0;
        for (var index = path.Count - 1; index >= 0; index--)
        {
            var before = index == 0 ? opening : path[index - 1].Interval;
            var target = _discount * (path[index].Best + (_settings.TraceDecay * surprise));
            var row = _replay.Add();
            Describe(before, row);
            (row[^1], surprise) = ((float)(target / Horizon(before)), index == 0 ? 0 : target - path[index - 1].Taken);
        }
    }

    private void Update(RandomSource random, double learningRate)
    {
        float[] inputs = new float[Batch * Features], errors = new float[Batch];
        for (var update = 0; update < _settings.UpdatesPerEpisode; update++)
        {
            Run.Reach(update, _settings.UpdatesPerEpisode);
            for (var row = 0; row < Batch; row++)
            {
                var stored = _replay.Sample(random);
                stored[..Features].CopyTo(inputs.AsSpan(row * Features));
                errors[row] = stored[^1];
            }

            var values = _network.Forward(inputs, Batch);
            for (var row = 0; row < Batch; row++)
            {
                errors[row] = Math.Clamp(values[row] - errors[row], -2, 2);
            }

            _network.Backward(errors);
            _network.Step(learningRate);
        }
    }

    /// <summary>The fleet at the end of an interval, in units of the time to cross the area.</summary>
    private void Describe(Interval interval, Span<float> features)
    {
        var (fleet, crossing, target) = (interval.End, Scenario.AreaMiles * Router.MinutesPerMile, Scenario.TargetAt(interval.EndMinute));
        double miles = 0, squares = 0, waiting = 0, onBoard = 0, idle = 0, offCentre = 0;
        foreach (var shuttle in fleet)
        {
            var ahead = shuttle.MilesThrough(shuttle.Route.Length - 1) / Scenario.AreaMiles;
            (miles, squares, waiting, onBoard) = (miles + ahead, squares + (ahead * ahead), waiting + shuttle.Waiting, onBoard + shuttle.OnBoard);
            idle += Math.Exp(-2 * ahead);
            offCentre += (shuttle.Route.IsEmpty ? shuttle.Place : shuttle.Route.Span[^1].Place).MilesTo(new(Scenario.AreaMiles / 2, Scenario.AreaMiles / 2)) / Scenario.AreaMiles;
        }

        var gap = (interval.Waits[^1] - target) / crossing;
        ReadOnlySpan<double> values =
        [
            2 * gap, 2 * Math.Abs(gap), (target / crossing) - 1, (Scenario.TargetAt(interval.EndMinute + (_settings.HorizonMinutes / 3)) - target) / crossing,
            (miles / fleet.Length) - 1, Math.Sqrt(squares / fleet.Length) - 1, (waiting / fleet.Length) - 1, (onBoard / fleet.Length) - 1, (2 * idle / fleet.Length) - 0.5,
            (4 * offCentre / fleet.Length) - 1.5, Math.Pow(_discount, Scenario.Requests - 1 - interval.Index),
        ];
        for (var feature = 0; feature < Features; feature++)
        {
            features[feature] = (float)values[feature];
        }
    }
}
