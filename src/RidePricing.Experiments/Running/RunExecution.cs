using System.Diagnostics;
using System.Text.Json;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Trips;

namespace RidePricing.Experiments.Running;

/// <summary>One run: train, then evaluate. The command line and the portal's jobs both go through here.</summary>
internal sealed class RunExecution(RunSpec spec, TripSet? trips, string device = "cpu") : IProgress<string>
{
    /// <summary>An evaluation episode makes no updates, so it counts as this much of a training episode in the progress.</summary>
    private const double EvaluationWeight = 0.25;

    public static readonly TimeSpan UsualSaveEvery = TimeSpan.FromSeconds(20);

    private readonly EpisodeProgress _episode = new();
    private Dictionary<string, double[]> _curves = [];
    private List<RunWarning> _trainingWarnings = [];
    private volatile int _trained;
    private int _evaluated, _toTrain, _toEvaluate;
    private double _trainSeconds;

    /// <summary>A checkpoint from <see cref="SaveProgress"/> to go on from.</summary>
    public byte[]? ResumeFrom { get; init; }

    /// <summary>The policy that <see cref="RunSpec.PolicyHash"/> names, which then takes the place of training.</summary>
    public byte[]? TrainedPolicy { get; init; }

    /// <summary>Is given a checkpoint of the whole training state now and then.</summary>
    public Action<byte[]>? SaveProgress { get; init; }

    public TimeSpan SaveEvery { get; init; } = UsualSaveEvery;

    /// <summary>The trained policy as a checkpoint, once training is over; null when the algorithm learns nothing.</summary>
    public byte[]? Policy { get; private set; }

    /// <summary>The share of the work done. Any thread may ask.</summary>
    public double Progress
    {
        get
        {
            // The counts are read first and raised last, so that no episode counts twice.
            var (trained, evaluated) = (_trained, Volatile.Read(ref _evaluated));
            var done = trained + (evaluated * EvaluationWeight) + (_episode.Share * (trained < _toTrain ? 1 : EvaluationWeight));
            return _toEvaluate == 0 ? 0 : Math.Min(1, done / (_toTrain + (_toEvaluate * EvaluationWeight)));
        }
    }

    /// <summary>What it is doing while <see cref="Progress"/> stands still, or "". Any thread may ask.</summary>
    public string Stage { get; private set; } = "";

    void IProgress<string>.Report(string value) => Stage = value;

    /// <summary>The learning curves so far. Any thread may ask.</summary>
    public IReadOnlyList<Series> LearningCurves()
    {
        var count = _trained;
        double[] episodes = [.. Enumerable.Range(1, count).Select(episode => (double)episode)];
        return [.. _curves.Select(curve => new Series(curve.Key, episodes, curve.Value[..count])).Where(curve => !curve.Y.All(double.IsNaN))];
    }

    public RunResult Run(CancellationToken cancellation = default)
    {
        var context = new RunContext(spec.Seed, trips, device, cancellation) { Stage = this, Progress = _episode };
        var clock = Stopwatch.StartNew();
        using var agent = spec.Algorithm.Create(spec.Scenario, spec.Settings, context);
        _trainSeconds = clock.Elapsed.TotalSeconds;
        _episode.Restart();
        _toTrain = spec.PolicyHash is null ? agent.TrainingEpisodes : 0;
        _toEvaluate = spec.Trials.Count * EpisodesOf(agent);
        _curves = spec.Market.LearningCurves.ToDictionary(name => name, _ => new double[_toTrain]);
        if (spec.PolicyHash is null)
        {
            Train(agent, cancellation);
        }
        else
        {
            agent.PersistPolicy(TrainedPolicy is not null && RunSpec.HashOf(TrainedPolicy) == spec.PolicyHash
                ? Checkpoint.FromBytes(TrainedPolicy)
                : throw new InputException("The trained policy that this run is to evaluate is missing or damaged."));
        }

        var policy = new Checkpoint();
        agent.PersistPolicy(policy);
        Policy = policy.IsEmpty ? null : policy.ToBytes();
        clock.Restart();
        TrialResult Score(object trial) => ReferenceEquals(trial, spec.Scenario) ? Evaluate(agent, cancellation) : EvaluateElsewhere(trial, context);
        TrialResult[] trials = [.. spec.Trials.Select(trial => Score(trial).With(spec.Market.Grounds?.In(trial, trips)))];
        return new(LearningCurves(), trials, _trainSeconds, clock.Elapsed.TotalSeconds);
    }

    private void Train(Agent agent, CancellationToken cancellation)
    {
        if (ResumeFrom is not null)
        {
            Persist(agent, Checkpoint.FromBytes(ResumeFrom));
        }

        // The first checkpoints come early, so that a run makes headway even where its process keeps being stopped.
        var (sinceSave, saveAfter) = (Stopwatch.StartNew(), SaveEvery / 8);
        while (_trained < _toTrain)
        {
            cancellation.ThrowIfCancellationRequested();
            var started = Stopwatch.GetTimestamp();
            var recorder = new Recorder(wantsSeries: false);
            agent.Train(Episode.Training(_trained), recorder);
            _trainingWarnings = [.. _trainingWarnings.Union(recorder.Warnings)];
            var metrics = recorder.Metrics();
            foreach (var (name, curve) in _curves)
            {
                curve[_trained] = metrics.GetValueOrDefault(name, double.NaN);
            }

            _episode.Restart();
            _trained++;
            _trainSeconds += Stopwatch.GetElapsedTime(started).TotalSeconds;
            if (SaveProgress is not null && sinceSave.Elapsed >= saveAfter)
            {
                var checkpoint = new Checkpoint();
                Persist(agent, checkpoint);
                SaveProgress(checkpoint.ToBytes());
                sinceSave.Restart();
                saveAfter = 2 * saveAfter < SaveEvery ? 2 * saveAfter : SaveEvery;
            }
        }
    }

    private void Persist(Agent agent, Checkpoint checkpoint)
    {
        agent.PersistPolicy(checkpoint);
        agent.PersistTraining(checkpoint);
        foreach (var (name, curve) in _curves)
        {
            checkpoint.Sync($"run/curve/{name}", curve.AsSpan());
        }

        var trained = _trained;
        checkpoint.Sync("run/episodes", ref trained);
        checkpoint.Sync("run/seconds", ref _trainSeconds);
        _trained = trained;

        var warnings = _trainingWarnings.Count == 0 ? "" : JsonSerializer.Serialize(_trainingWarnings);
        checkpoint.Sync("run/warnings", ref warnings);
        _trainingWarnings = warnings.Length == 0 ? [] : JsonSerializer.Deserialize<List<RunWarning>>(warnings)!;
    }

    private TrialResult EvaluateElsewhere(object scenario, RunContext context)
    {
        using var agent = spec.Algorithm.Create(scenario, spec.Settings, context);
        if (Policy is not null)
        {
            agent.PersistPolicy(Checkpoint.FromBytes(Policy));
        }

        return Evaluate(agent, context.Cancellation);
    }

    private TrialResult Evaluate(Agent agent, CancellationToken cancellation)
    {
        var recorder = new Recorder();
        for (var episode = 0; episode < EpisodesOf(agent); episode++)
        {
            cancellation.ThrowIfCancellationRequested();
            agent.Evaluate(Episode.Evaluation(episode), recorder);
            _episode.Restart();
            _evaluated = Math.Min(_evaluated + 1, _toEvaluate);
        }

        return new(recorder.Metrics(), recorder.AllSeries(), recorder.Map)
        {
            Fitted = recorder.Fitted,
            Basis = recorder.Basis ?? [],
            Warnings = [.. _trainingWarnings.Union(recorder.Warnings)],
            Days = recorder.Days(),
        };
    }

    /// <summary>Rounded up, so that all held-out days weigh the same.</summary>
    private int EpisodesOf(Agent agent) =>
        agent.IsDeterministic ? 1 : agent.EvaluationDays * (int)Math.Ceiling(spec.EvaluationEpisodes / (double)agent.EvaluationDays);
}
