using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;
using RidePricing.Core.Settings;
using RidePricing.Experiments.Files;
using RidePricing.Experiments.Results;
using RidePricing.Markets;
using RidePricing.Markets.Controllers;

namespace RidePricing.App.Pipe;

/// <summary>Plays the episodes of one scenario that a client asks for, and tells it the rewards.</summary>
internal sealed class EnvironmentSession : IDisposable
{
    private readonly MessagePipe _pipe;
    private readonly PipeStudy _study;
    private readonly Formula _reward;
    private Arena _arena = null!;
    private Player _player = null!;
    private bool _isUnplayed;

    public EnvironmentSession(MessagePipe pipe, OpenRequest request)
    {
        var document = YamlText.Parse(request.Experiment.ToJsonString());
        var policy = MapNode.Empty.With(SettingsReader.AlgorithmKey, new ScalarNode(ExternalAlgorithm.Name)).With("rivals", document["rivals"]);
        var text = YamlText.Write(document.Without("rivals").With("policies", new ListNode([policy])));
        var experiment = ExperimentReader.ReadGenerated(text, MarketCatalog.BuiltIn.WithExternal());
        if (experiment.RunCells is not [{ Trials.Count: 1 }])
        {
            throw new InputException("An environment has one scenario, so it takes no sweep, stress or sensitivity.");
        }

        (_pipe, _reward) = (pipe, RewardIn(experiment.Market.Control!, request.Reward));
        _study = PipeStudy.Load(experiment, request.Flags, null);
        Open(seed: 1);
    }

    /// <summary>Returns only by an error; the process ends when the client closes the pipe.</summary>
    public void Serve()
    {
        _player.Describe(_study.Experiment.Market.Name, _reward.Text);
        _pipe.Status = () => ("Playing", 0);
        for (PlayRequest? next = null; ;)
        {
            next = Play(next ?? PlayRequest.In(_pipe.Receive()));
        }
    }

    public void Dispose()
    {
        _player?.Dispose();
        _arena?.Dispose();
    }

    private static Formula RewardIn(ControlProblem problem, string? given)
    {
        var (text, names) = (given ?? problem.DefaultReward, problem.RewardParts.Select(part => part.Name).ToList());
        return Formula.Check(text, names, "reward").ToList() is [_, ..] problems ? throw new InputException(problems) : Formula.Parse(text, names);
    }

    private void Open(int seed)
    {
        Dispose();
        var (problem, cell, run) = (_study.Experiment.Market.Control!, _study.Experiment.Cells[0], new RunContext(seed, _study.Trips));
        _arena = problem.Open(cell.Scenario, ((ControllerSettings)cell.Settings).Rivals, run);
        (_player, _isUnplayed) = (new(_pipe, new(problem, _arena.Units, _arena.Ranges, run), _reward), true);
    }

    /// <summary>Returns the request that broke the episode off, if one did.</summary>
    private PlayRequest? Play(PlayRequest request)
    {
        if (request.Seed != _player.Seat.Run.Seed || (request.Afresh && !_isUnplayed))
        {
            Open(request.Seed);
        }

        var recorder = new Recorder(wantsSeries: false);
        (_isUnplayed, _player.IsLearning) = (false, request is { Evaluation: false, Settle: false });
        _player.Reset(request.Settle);
        try
        {
            if (request.Settle)
            {
                _arena.Settle(_player, fromScratch: false);
            }
            else
            {
                _arena.Play(new(IsTraining: !request.Evaluation, request.Episode), _player, recorder);
                recorder.Add((ControllerAgent.Clipped, _player.Clipped), (ControllerAgent.NotFinite, _player.NotFinite));
            }
        }
        catch (OperationCanceledException) when (_player.Next is not null)
        {
            // Either the arena is about to be replaced, or its drivers stay as their last whole round left them.
        }

        if (_player.Next is null)
        {
            _player.SendLastRewards();
            _pipe.Send(Tag.Done, new { Metrics = recorder.Metrics().ToDictionary(metric => metric.Key, metric => ResultsDocument.Finite(metric.Value)) });
        }

        return _player.Next;
    }

    /// <param name="Experiment">An experiment file's keys, with <c>rivals</c> in place of <c>policies</c>.</param>
    /// <param name="Reward">A formula over the reward parts.</param>
    /// <param name="Flags">As for <see cref="PipeStudy.Load"/>.</param>
    internal sealed record OpenRequest(JsonObject Experiment, string? Reward = null, IReadOnlyList<string>? Flags = null);

    /// <param name="Seed">As in an experiment file.</param>
    /// <param name="Episode">From 0.</param>
    /// <param name="Evaluation">Whether it is one of the evaluation episodes.</param>
    /// <param name="Afresh">Forgets what the market has learned in earlier episodes. Another seed does so too.</param>
    /// <param name="Settle">Plays as many episodes as drivers need to settle, in place of the one.</param>
    private sealed record PlayRequest(int Seed, int Episode, bool Evaluation = false, bool Afresh = false, bool Settle = false)
    {
        public static PlayRequest In(Message message) => message.As<PlayRequest>(Tag.Play) is { Seed: >= 0, Episode: >= 0 } request
            ? request
            : throw new InputException($"The message {Tag.Play} needs a seed and an episode of 0 or more.");
    }

    private sealed class Player(MessagePipe pipe, Seat seat, Formula reward) : PipeController(pipe, seat)
    {
        /// <summary>For each decision that was rewarded since the last message, and each unit: the reward, then its parts.</summary>
        private readonly List<double> _rewards = [];

        private bool _isSettling;

        /// <summary>The episode that the client asked for in the middle of this one.</summary>
        public PlayRequest? Next { get; private set; }

        public override bool WantsRewards => true;

        public void Reset(bool isSettling)
        {
            (Next, _isSettling) = (null, isSettling);
            _rewards.Clear();
        }

        public void SendLastRewards() => Pipe.SendTables(Tag.Last, [], CollectionsMarshal.AsSpan(_rewards));

        public override void Reward(int decision, ReadOnlySpan<double> parts)
        {
            for (int from = 0, width = Seat.Problem.RewardParts.Count; from < parts.Length; from += width)
            {
                // A ratio such as profit / served has no value where nothing was served.
                _rewards.Add(reward.Evaluate(parts.Slice(from, width)) is var value && double.IsFinite(value) ? value : 0);
                _rewards.AddRange(parts.Slice(from, width));
            }
        }

        /// <summary>An episode that the client leaves is played out with neutral controls, so that learning rivals see its end.</summary>
        protected override void Decide(ReadOnlySpan<double> signals, Span<double> controls)
        {
            if (Next is not null)
            {
                return;
            }

            Pipe.SendTables(Tag.Step, signals, CollectionsMarshal.AsSpan(_rewards));
            _rewards.Clear();
            var answer = Pipe.Receive();
            if (answer.Tag != Tag.Play)
            {
                Take(answer, controls);
                return;
            }

            Next = PlayRequest.In(answer);
            if (_isSettling || Next.Afresh || Next.Seed != Seat.Run.Seed)
            {
                throw new OperationCanceledException();
            }
        }
    }
}
