using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning;

namespace RidePricing.Markets.MixedFleet;

/// <summary>How the operator sets the dynamic commission.</summary>
internal enum CommissionControl
{
    /// <summary>MA: c is 0.</summary>
    None,

    /// <summary>MACF-1: a second head on the relocation network.</summary>
    SecondHead,

    /// <summary>MACF-2: a network of its own.</summary>
    SecondNetwork,
}

/// <summary>The operator: one agent per cell with shared weights, which sees the whole city's counts, the time and its own cell.</summary>
internal sealed class OperatorSide : Side
{
    /// <summary>c is 0.1, 0.2, …, 0.8.</summary>
    public const int Levels = 8;
    public const float LevelStep = 0.1f;

    /// <summary>What a level loses by the square of its distance from the better c. Against this entropy, training strays by about a level.</summary>
    private const float Curvature = 0.02f, LevelEntropy = 0.05f;

    /// <summary>The whole city's counts are many; scaled down, they leave room for the cell's own.</summary>
    private const float CityInputScale = 0.05f;

    private readonly CommissionControl _control;

    public OperatorSide(MixedFleetScenario scenario, TwoSidedSettings settings, CommissionControl control, HexCity city, float moveCost, RunContext run)
        : base(scenario, settings, city, moveCost)
    {
        _control = control;
        FactoredNetwork Network(string name, int outputs) =>
            new(1, SharedInputs, city.Cells + FeaturesPerRow - 1, [.. settings.OperatorHidden, outputs], run.Random(name), run.Device, outputScale: 0.01);
        Actors = control switch
        {
            CommissionControl.None => [Network("operator actor", HexCity.Moves)],
            CommissionControl.SecondHead => [Network("operator actor", HexCity.Moves + Levels)],
            _ => [Network("operator actor", HexCity.Moves), Network("commission actor", Levels)],
        };
        (Critic, TargetCritic) = (Network("operator critic", 1), Network("operator critic", 1));
    }

    protected override Range OwnKinds => Scenario.DriverTypes..Kinds;

    protected override int SharedInputs => (City.Cells * (Kinds + 1)) + Scenario.Steps + 1;

    /// <summary>The cell itself, then its own counts and each neighbour's balance, repeated from the city's so that all cells learn from them alike.</summary>
    protected override int FeaturesPerRow => 1 + 3 + HexCity.Moves;

    protected override FactoredNetwork[] Actors { get; }

    protected override FactoredNetwork Critic { get; }

    protected override FactoredNetwork TargetCritic { get; }

    /// <summary>Splits the idle AVs and sets the next step's c, with one pass of each network for the whole city.</summary>
    public void Decide(EpisodeLog log, FleetState state, Span<float> chances, bool explores, RandomSource random)
    {
        var batch = WholeStep(log, state.Step, forCritic: false);
        var logits = Actors[0].Forward(batch);
        var commissionLogits = _control == CommissionControl.SecondNetwork ? Actors[1].Forward(batch) : logits;
        Span<float> levels = stackalloc float[Levels];
        for (int cell = 0, slot = state.Step * City.Cells; cell < City.Cells; cell++, slot++)
        {
            var shares = chances.Slice(((cell * Kinds) + state.Autonomous) * HexCity.Moves, HexCity.Moves);
            MoveChances(cell, logits[(cell * Actors[0].Outputs)..], shares);
            Moves.Split(state.IdleOf(cell, state.Autonomous), shares, random, state.RelocationsOf(cell, state.Autonomous));
            state.RelocationsOf(cell, state.Autonomous).CopyTo(log.Split.AsSpan(slot * HexCity.Moves));
            if (_control != CommissionControl.None)
            {
                SoftPolicy.Softmax(commissionLogits.Slice(((cell + 1) * Actors[^1].Outputs) - Levels, Levels), levels);
                log.Level[slot] = (byte)(explores ? SoftPolicy.Sample(levels, random) : SoftPolicy.Likeliest(levels));
                state.Coefficient[cell] = Math.Clamp((LevelStep * (1 + log.Level[slot])) + (float)(explores ? Settings.CommissionNoise * random.Normal() : 0), 0, LevelStep * Levels);
            }
        }
    }

    /// <summary>Under shared credit, replaces the cells' own returns by the city's, and turns each step's reward into its advantage.</summary>
    public void ShareCredit(EpisodeLog log, ReadOnlySpan<float> criticValues)
    {
        var ahead = 0f;
        for (var step = Scenario.Steps - 2; step >= 0; step--)
        {
            ahead = log.CityReward[step + 1] + ((float)Settings.Discount * ahead);
            var expected = 0f;
            for (var index = (step * City.Cells * Kinds) + Kinds - 1; index < (step + 1) * City.Cells * Kinds; index += Kinds)
            {
                (log.Returns[index], expected) = (ahead, expected + (criticValues[index] / City.Cells));
            }

            log.CityReward[step + 1] = ahead - expected;
        }
    }

    protected override void DescribeStep(EpisodeLog log, int step, Span<float> shared)
    {
        var (counts, perCell) = (City.Cells * Kinds, step * City.Cells);
        for (var index = 0; index < counts + City.Cells; index++)
        {
            shared[index] = CityInputScale * Squash(index < counts ? log.Idle[(perCell * Kinds) + index] : log.Requests[perCell + index - counts]);
        }

        var time = shared[(counts + City.Cells)..];
        time.Clear();
        (time[step], time[^1]) = (1, (8f * step / Scenario.Steps) - 4);
    }

    protected override void DescribeRow(Row row, bool forCritic, Span<Feature> features)
    {
        var (log, slots) = (row.Log, row.Step * City.Cells);
        var idle = log.Idle.AsSpan((slots + row.Cell) * Kinds, Kinds);
        features[0] = new(row.Cell);
        (features[1], features[2], features[3]) = (new(City.Cells, Squash(idle[^1])), new(City.Cells + 1, Squash(FleetState.Sum(idle[..^1]))), new(City.Cells + 2, Squash(log.Requests[slots + row.Cell])));
        for (var move = 0; move < HexCity.Moves; move++)
        {
            var to = City.Destinations(row.Cell)[move];
            var lack = to == HexCity.NoCell ? 0 : Squash(log.Unserved[slots + to]) - Squash(FleetState.Sum(log.Idle.AsSpan((slots + to) * Kinds, Kinds)));
            features[4 + move] = new(City.Cells + 3 + move, lack);
        }
    }

    protected override void ActorGradient(int actor, Row row, ReadOnlySpan<float> logits, Span<float> gradient)
    {
        if (actor == 0 && Settings.Credit == Credit.Local)
        {
            RelocationGradient(row, logits, gradient[..HexCity.Moves]);
        }
        else if (actor == 0)
        {
            SharedRelocationGradient(row, logits, gradient[..HexCity.Moves]);
        }

        if (_control != CommissionControl.None && actor == Actors.Length - 1)
        {
            CommissionGradient(row, logits[^Levels..], gradient[^Levels..]);
        }
    }

    private void SharedRelocationGradient(Row row, ReadOnlySpan<float> logits, Span<float> gradient)
    {
        Span<float> chances = stackalloc float[HexCity.Moves];
        MoveChances(row.Cell, logits, chances);
        var split = row.Log.Split.AsSpan(((row.Step * City.Cells) + row.Cell) * HexCity.Moves, HexCity.Moves);
        for (var move = 0; move < HexCity.Moves; move++)
        {
            gradient[move] = row.Log.CityReward[row.Step + 1] * split[move] / Math.Max(1, FleetState.Sum(split));
        }

        SoftPolicy.ToGradient(chances, gradient, (float)Settings.Entropy);
    }

    /// <summary>Locally, a level is worth more the nearer it lies to the c that <see cref="CommissionCredit"/> found better.</summary>
    private void CommissionGradient(Row row, ReadOnlySpan<float> logits, Span<float> gradient)
    {
        var slot = (row.Step * City.Cells) + row.Cell;
        var better = (row.Log.BetterCoefficient[slot + City.Cells] / LevelStep) - 1;
        for (var level = 0; level < Levels; level++)
        {
            gradient[level] = Settings.Credit == Credit.Local
                ? -Curvature * (level - better) * (level - better)
                : level == row.Log.Level[slot] ? row.Log.CityReward[row.Step + 1] : 0;
        }

        if (Settings.Credit == Credit.Local)
        {
            SoftPolicy.ToNaturalGradient(logits, gradient, LevelEntropy);
            return;
        }

        Span<float> chances = stackalloc float[Levels];
        SoftPolicy.Softmax(logits, chances);
        SoftPolicy.ToGradient(chances, gradient, (float)Settings.Entropy);
    }
}
