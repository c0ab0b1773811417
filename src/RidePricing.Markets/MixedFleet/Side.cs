using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.MixedFleet;

/// <summary>What the operator's and the drivers' learners share: networks over rows of (step, cell, kind), and updates from replay.</summary>
internal abstract class Side(MixedFleetScenario scenario, TwoSidedSettings settings, HexCity city, float moveCost) : IDisposable
{
    /// <summary>Differences between moves below this many mean fares are mostly noise, and are not scaled up.</summary>
    public const float SmallAdvantage = 0.1f;

    /// <summary>An update draws its rows from this many steps, whose shared inputs are then worked out only once each.</summary>
    private const int StepsPerUpdate = 8;

    private readonly Dictionary<(int Groups, int Rows), FactoredBatch> _batches = [];

    protected MixedFleetScenario Scenario { get; } = scenario;

    protected TwoSidedSettings Settings { get; } = settings;

    protected HexCity City { get; } = city;

    protected int Kinds => Scenario.DriverTypes + 1;

    /// <summary>The kinds of vehicle that this side moves.</summary>
    protected abstract Range OwnKinds { get; }

    protected abstract int SharedInputs { get; }

    protected abstract int FeaturesPerRow { get; }

    /// <summary>The first has the relocation head.</summary>
    protected abstract FactoredNetwork[] Actors { get; }

    protected abstract FactoredNetwork Critic { get; }

    protected abstract FactoredNetwork TargetCritic { get; }

    private int FirstKind => OwnKinds.Start.Value;

    private int KindCount => OwnKinds.End.Value - FirstKind;

    /// <summary>Writes the target critic's value of every cell in every step into the log.</summary>
    public void Appraise(EpisodeLog log)
    {
        for (var step = 0; step < Scenario.Steps - 1; step++)
        {
            var outputs = TargetCritic.Forward(WholeStep(log, step, forCritic: true));
            for (var row = 0; row < outputs.Length; row++)
            {
                log.Value(step, row / KindCount, FirstKind + (row % KindCount)) = outputs[row] * Horizon(step);
            }
        }
    }

    public void Learn(IReadOnlyList<EpisodeLog> replay, int batchRows, double learningRate, RandomSource random, RunContext run)
    {
        var batch = Batch(StepsPerUpdate, batchRows / StepsPerUpdate);
        var rows = new Row[batch.Rows];
        float[] criticGradient = new float[batch.Rows];
        float[][] actorGradients = [.. Actors.Select(actor => new float[batch.Rows * actor.Outputs])];
        for (var update = 0; update < Settings.UpdatesPerEpisode && Scenario.Steps > 1; update++)
        {
            run.Reach(update, Settings.UpdatesPerEpisode);
            Sample(replay, batch, rows, random, forCritic: true);
            var values = Critic.Forward(batch);
            foreach (var (index, (log, step, cell, kind)) in rows.Index())
            {
                criticGradient[index] = values[index] - (log.Returns[log.At(step, cell, kind)] / Horizon(step));
            }

            Critic.Learn(batch, criticGradient, learningRate);
            Sample(replay, batch, rows, random, forCritic: false);
            foreach (var (index, actor) in Actors.Index())
            {
                var logits = actor.Forward(batch);
                for (var row = 0; row < rows.Length; row++)
                {
                    ActorGradient(index, rows[row], logits.Slice(row * actor.Outputs, actor.Outputs), actorGradients[index].AsSpan(row * actor.Outputs, actor.Outputs));
                }

                actor.Learn(batch, actorGradients[index], learningRate);
            }
        }

        TargetCritic.Follow(Critic, Settings.TargetRate);
    }

    public void PersistPolicy(Checkpoint checkpoint, string name)
    {
        foreach (var (index, actor) in Actors.Index())
        {
            actor.PersistWeights(checkpoint, $"{name}.actor{index}");
        }
    }

    public void PersistTraining(Checkpoint checkpoint, string name)
    {
        foreach (var (index, network) in Actors.Append(Critic).Index())
        {
            network.PersistOptimiser(checkpoint, $"{name}.network{index}");
        }

        Critic.PersistWeights(checkpoint, $"{name}.critic");
        TargetCritic.PersistWeights(checkpoint, $"{name}.target");
    }

    public void Dispose() => Array.ForEach([.. Actors, Critic, TargetCritic], network => network.Dispose());

    /// <summary>Counts differ a hundredfold between core and outskirts, so networks see them on a logarithmic scale.</summary>
    public static float Squash(double count) => MathF.Log(1 + (float)count) / 3;

    protected abstract void DescribeStep(EpisodeLog log, int step, Span<float> shared);

    protected abstract void DescribeRow(Row row, bool forCritic, Span<Feature> features);

    protected abstract void ActorGradient(int actor, Row row, ReadOnlySpan<float> logits, Span<float> gradient);

    /// <summary>Every cell of one step, by cell and own kind.</summary>
    protected FactoredBatch WholeStep(EpisodeLog log, int step, bool forCritic)
    {
        var batch = Batch(1, City.Cells * KindCount);
        DescribeStep(log, step, batch.SharedOf(0));
        for (var row = 0; row < batch.Rows; row++)
        {
            DescribeRow(new(log, step, row / KindCount, FirstKind + (row % KindCount)), forCritic, batch.FeaturesOf(row));
        }

        return batch;
    }

    /// <summary>The relocation head's chances, with impossible moves masked.</summary>
    protected void MoveChances(int cell, ReadOnlySpan<float> logits, Span<float> chances)
    {
        for (var move = 0; move < HexCity.Moves; move++)
        {
            chances[move] = City.Destinations(cell)[move] == HexCity.NoCell ? float.NegativeInfinity : logits[move];
        }

        SoftPolicy.Softmax(chances, chances);
    }

    /// <summary>The policy gradient over all moves at once, since the value of every destination is known.</summary>
    protected void RelocationGradient(Row row, ReadOnlySpan<float> logits, Span<float> gradient)
    {
        float lowest = float.MaxValue, highest = float.MinValue;
        for (var move = 0; move < HexCity.Moves; move++)
        {
            var to = City.Destinations(row.Cell)[move];
            gradient[move] = to == HexCity.NoCell ? 0 : row.Log.Value(row.Step, to, row.Kind) - (move == 0 ? 0 : moveCost);
            (lowest, highest) = to == HexCity.NoCell ? (lowest, highest) : (Math.Min(lowest, gradient[move]), Math.Max(highest, gradient[move]));
        }

        // Scaled per row, or the faint slopes of the outskirts would be drowned by the steep ones of the core.
        for (var move = 0; move < HexCity.Moves; move++)
        {
            gradient[move] = City.Destinations(row.Cell)[move] == HexCity.NoCell ? float.NaN : gradient[move] / (highest - lowest + SmallAdvantage);
        }

        SoftPolicy.ToNaturalGradient(logits, gradient, (float)Settings.Entropy);
    }

    /// <summary>The discounted number of steps left. Critics learn values per such step, which barely change with the time.</summary>
    private float Horizon(int step) => (float)(Settings.Discount < 1 ? (1 - Math.Pow(Settings.Discount, Scenario.Steps - 1 - step)) / (1 - Settings.Discount) : Scenario.Steps - 1 - step);

    private FactoredBatch Batch(int groups, int rows) =>
        _batches.TryGetValue((groups, rows), out var known) ? known : _batches[(groups, rows)] = new(1, groups, rows, SharedInputs, FeaturesPerRow);

    /// <summary>The critic learns from all cells alike. An actor learns mostly where it had something to decide.</summary>
    private void Sample(IReadOnlyList<EpisodeLog> replay, FactoredBatch batch, Row[] rows, RandomSource random, bool forCritic)
    {
        const int MostDraws = 8;
        for (var group = 0; group < batch.Groups; group++)
        {
            var (log, step) = (replay[random.Next(replay.Count)], random.Next(Scenario.Steps - 1));
            DescribeStep(log, step, batch.SharedOf(group));
            for (var index = group * batch.RowsPerGroup; index < (group + 1) * batch.RowsPerGroup; index++)
            {
                for (var draw = 0; draw < (forCritic ? 1 : MostDraws); draw++)
                {
                    var row = rows[index] = new(log, step, random.Next(City.Cells), FirstKind + random.Next(KindCount));
                    if (random.NextDouble() < 0.1 + (0.15 * log.Idle[log.At(step, row.Cell, row.Kind)]))
                    {
                        break;
                    }
                }

                DescribeRow(rows[index], forCritic, batch.FeaturesOf(index));
            }
        }
    }

    protected readonly record struct Row(EpisodeLog Log, int Step, int Cell, int Kind);
}
