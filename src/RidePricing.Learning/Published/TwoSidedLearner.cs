using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Autograd;
using TorchSharp;
using static TorchSharp.torch;

namespace RidePricing.Learning.Published;

/// <summary>
/// The networks and the second stage of Algorithm 1 in Xie, Liu and Chen (2023), "Two-Sided Deep Reinforcement Learning for Dynamic
/// Mobility-on-Demand Management with Mixed Autonomy". Equations have the paper's numbers.
/// </summary>
internal sealed class TwoSidedLearner : IDisposable
{
    /// <summary>Added to an impossible move. It is finite, so that its chance of 0 times its logarithm is 0.</summary>
    private const float Impossible = -1e30f;

    private readonly TwoSidedOptions _options;
    private readonly Device _device;
    private readonly Tensor _masks;
    private readonly CellNetwork _driverActor, _driverCritic, _driverTarget, _operatorCritic, _operatorTarget;
    private readonly CellNetwork[] _operatorActors;
    private readonly ModuleAdam _driverActorAdam, _driverCriticAdam, _operatorActorAdam, _operatorCriticAdam;

    /// <summary>How many actions each of the operator's actors has. MACF-1's one actor has the pairs of a move and a level.</summary>
    private readonly long[] _actions;

    public TwoSidedLearner(TwoSidedOptions options, RandomSource random, string device)
    {
        TorchRuntime.PrepareThread();
        (_options, _device) = (options, torch.device(device));
        var (moves, levels, cells) = (options.Moves, options.Levels, options.IsPossible.Length / options.Moves);
        _masks = tensor(options.IsPossible.Select(isPossible => isPossible ? 0 : Impossible).ToArray(), [cells, moves], device: _device);
        _actions = options.HasTwoActors ? [moves, levels] : [moves * Math.Max(1, levels)];

        // A policy starts even, with its outputs at 1, where their ReLU passes a gradient.
        CellNetwork Actor(int inputs, IReadOnlyList<int> hidden, int outputs) => new(inputs, cells, hidden, [.. Enumerable.Repeat(1f, outputs)], random, _device);
        CellNetwork DriverCritic() => new(options.ObservationInputs + moves, cells, options.DriverCriticHidden, new float[moves], random, _device);
        CellNetwork OperatorCritic() => new(options.StateInputs, cells, options.OperatorHidden, new float[_actions.Sum()], random, _device);
        int[] heads = options.HasTwoActors ? [moves, levels] : [moves + levels];
        _driverActor = Actor(options.ObservationInputs, options.DriverActorHidden, moves);
        (_driverCritic, _driverTarget, _operatorCritic, _operatorTarget) = (DriverCritic(), DriverCritic(), OperatorCritic(), OperatorCritic());
        _operatorActors = [.. heads.Select(outputs => Actor(options.StateInputs, options.OperatorHidden, outputs))];
        CopyToTargets();
        (_driverActorAdam, _driverCriticAdam) = (new(_driverActor.Parameters), new(_driverCritic.Parameters));
        (_operatorActorAdam, _operatorCriticAdam) = (new(_operatorActors.SelectMany(actor => actor.Parameters)), new(_operatorCritic.Parameters));
    }

    private CellNetwork[] Actors => [_driverActor, .. _operatorActors];

    private CellNetwork[] Critics => [_driverCritic, _driverTarget, _operatorCritic, _operatorTarget];

    private ModuleAdam[] Optimisers => [_driverActorAdam, _driverCriticAdam, _operatorActorAdam, _operatorCriticAdam];

    /// <summary>π(a | o), by row and move.</summary>
    public float[] DriverChances(CellRows observations) => Read(() => [DriverPolicy(observations).exp()])[0];

    /// <summary>π(x | s) by row and move, and π(c | s) by row and level unless there is no dynamic commission.</summary>
    public (float[] Moves, float[]? Levels) OperatorChances(CellRows states)
    {
        var heads = Read(() => [.. OperatorHeads(states).Select(head => head.exp())]);
        return (heads[0], heads.ElementAtOrDefault(1));
    }

    /// <summary>Q(o, a, ā), by row and move.</summary>
    public float[] DriverValues(CellRows observations) => Read(() => [DriverQ(_driverCritic, observations)])[0];

    /// <summary>Qᵏ(s, a) for each actor k, by row and action.</summary>
    public float[][] OperatorValues(CellRows states) => Read(() => OperatorQ(_operatorCritic, states));

    /// <summary>Hears how far an <see cref="Update"/> is.</summary>
    public EpisodeProgress Progress { get; init; } = new();

    /// <summary>Stage 2, after an episode. A side whose buffer is empty gives null for its batches.</summary>
    public void Update(Func<DriverBatch>? drivers, Func<OperatorBatch>? cells, double learningRate, CancellationToken cancellation)
    {
        TorchRuntime.PrepareThread();
        const int Networks = 4;
        var trained = 0;
        Descend(drivers, DriverCriticLoss, _driverCriticAdam);
        Descend(drivers, DriverActorLoss, _driverActorAdam);
        Descend(cells, OperatorCriticLoss, _operatorCriticAdam);
        Descend(cells, OperatorActorLoss, _operatorActorAdam);

        void Descend<TBatch>(Func<TBatch>? sample, Func<TBatch, Tensor> lossOf, ModuleAdam optimiser)
        {
            using var part = Progress.Part(trained++, Networks);
            for (var update = 0; sample is not null && update < _options.Updates; update++)
            {
                cancellation.ThrowIfCancellationRequested();
                Progress.Reach(update, _options.Updates);
                using var scope = NewDisposeScope();
                var loss = lossOf(sample());
                (float.IsFinite(loss.item<float>()) ? loss : throw new DivergedException()).backward();
                optimiser.Step(learningRate);
            }
        }
    }

    public void CopyToTargets()
    {
        _driverTarget.Copy(_driverCritic);
        _operatorTarget.Copy(_operatorCritic);
    }

    public void PersistPolicy(Checkpoint checkpoint, string name)
    {
        foreach (var (index, actor) in Actors.Index())
        {
            actor.Persist(checkpoint, $"{name}/actor{index}");
        }
    }

    public void PersistTraining(Checkpoint checkpoint, string name)
    {
        foreach (var (index, (critic, optimiser)) in Critics.Zip(Optimisers).Index())
        {
            critic.Persist(checkpoint, $"{name}/critic{index}");
            optimiser.Persist(checkpoint, $"{name}/adam{index}");
        }
    }

    public void Dispose() => Array.ForEach<IDisposable>([.. Optimisers, .. Actors, .. Critics, _masks], part => part.Dispose());

    /// <summary>(17): (r + γ·maxₐ′ E Q′(o′, a′, ā′) − Q(o, a, ā))².</summary>
    private Tensor DriverCriticLoss(DriverBatch batch)
    {
        var target = Frozen(() => Backup(batch.Rewards, batch.Discounts, Best(DriverQ(_driverTarget, batch.NextAsUsual), batch.NextAsUsual)));
        return nn.functional.mse_loss(Taken(DriverQ(_driverCritic, batch.AsMet), batch.Moves), target);
    }

    /// <summary>(18): the advantage is Q′(o, a, ā) − E Q′(o, a, ā), over a and ā.</summary>
    private Tensor DriverActorLoss(DriverBatch batch)
    {
        var policy = DriverPolicy(batch.Observation);
        var advantage = Frozen(() => Taken(DriverQ(_driverTarget, batch.AsMet), batch.Moves) - Expected(DriverQ(_driverTarget, batch.AsUsual), policy));
        return PolicyLoss(policy, batch.Moves, advantage, _options.DriverEntropy);
    }

    /// <summary>(8), and (12) for two actors: Σₖ (r + γ·maxₐ′ Q′ᵏ(s′, a′) − Qᵏ(s, a))².</summary>
    private Tensor OperatorCriticLoss(OperatorBatch batch)
    {
        var (values, next) = (OperatorQ(_operatorCritic, batch.State), Frozen(() => OperatorQ(_operatorTarget, batch.Next)));
        return stack(ActionsOf(batch).Select((actions, k) =>
            nn.functional.mse_loss(Taken(values[k], actions),
                Backup(batch.Rewards, batch.Discounts, k == 0 ? Best(next[k], batch.Next) : next[k].amax([1]))))).sum();
    }

    /// <summary>(9) and (11), or (13) and (15) for two actors: the advantage is r + γ·V′ᵏ(s′) − Vᵏ(s).</summary>
    private Tensor OperatorActorLoss(OperatorBatch batch)
    {
        var policies = OperatorPolicies(batch.State);
        var values = Frozen(() => OperatorQ(_operatorCritic, batch.State).Zip(policies, Expected).ToArray());
        var next = Frozen(() => OperatorQ(_operatorTarget, batch.Next).Zip(OperatorPolicies(batch.Next), Expected).ToArray());
        return stack(ActionsOf(batch).Select((actions, k) =>
            PolicyLoss(policies[k], actions, Backup(batch.Rewards, batch.Discounts, next[k]) - values[k], _options.OperatorEntropy))).sum();
    }

    /// <summary>−ln π(a)·advantage − β·H(π).</summary>
    private Tensor PolicyLoss(Tensor logChances, long[] actions, Tensor advantage, double entropyWeight)
    {
        using var number = new Scalars();
        var entropy = Expected(logChances, logChances).neg();
        return (Taken(logChances, actions) * advantage).add(entropy, number.Of(entropyWeight)).mean().neg();
    }

    /// <summary>ln π(a | o).</summary>
    private Tensor DriverPolicy(CellRows observations) => Masked(_driverActor.Of(observations).relu(), observations).log_softmax(1);

    /// <summary>ln π(x | s), and ln π(c | s) if there is one. Each head is a ReLU and a softmax (4.2.1).</summary>
    private Tensor[] OperatorHeads(CellRows states)
    {
        var outputs = cat([.. _operatorActors.Select(actor => actor.Of(states))], 1).relu();
        var moves = Masked(outputs.narrow(1, 0, _options.Moves), states).log_softmax(1);
        return _options.Levels == 0 ? [moves] : [moves, outputs.narrow(1, _options.Moves, _options.Levels).log_softmax(1)];
    }

    /// <summary>ln πₖ for each actor. With two heads it is that of the pair, π(x | s)·π(c | s), as in (10).</summary>
    private Tensor[] OperatorPolicies(CellRows states)
    {
        using var number = new Scalars();
        var heads = OperatorHeads(states);
        return heads.Length == _actions.Length ? heads : [heads[0].unsqueeze(2).add(heads[1].unsqueeze(1), number.Of(1)).flatten(1)];
    }

    private long[][] ActionsOf(OperatorBatch batch) => _options.HasTwoActors ? [batch.Moves, batch.Levels]
        : [[.. batch.Moves.Zip(batch.Levels, (move, level) => (move * Math.Max(1, _options.Levels)) + level)]];

    private Tensor DriverQ(CellNetwork critic, CellRows rows) => InMoney(critic.Of(rows), _options.DriverValueUnit);

    private Tensor[] OperatorQ(CellNetwork critic, CellRows rows) => InMoney(critic.Of(rows), _options.OperatorValueUnit).split(_actions, 1);

    /// <summary>The highest value among the actions whose move is possible.</summary>
    private Tensor Best(Tensor values, CellRows rows) => Masked(values.reshape(rows.Cells.Length, _options.Moves, -1).amax([2]), rows).amax([1]);

    private Tensor Masked(Tensor byMove, CellRows rows)
    {
        using var number = new Scalars();
        return byMove.add(_masks.index_select(0, tensor(rows.Cells, device: _device)), number.Of(1));
    }

    private Tensor Taken(Tensor byAction, long[] actions) => byAction.gather(1, tensor(actions, device: _device).unsqueeze(1)).squeeze(1);

    /// <summary>r + γ·next.</summary>
    private Tensor Backup(float[] rewards, float[] discounts, Tensor next)
    {
        using var number = new Scalars();
        return tensor(rewards, device: _device).add(tensor(discounts, device: _device) * next, number.Of(1));
    }

    private static Tensor Expected(Tensor byAction, Tensor logChances) => (logChances.exp() * byAction).sum(1);

    private static Tensor InMoney(Tensor outputs, double unit)
    {
        using var number = new Scalars();
        return outputs * number.Of(unit);
    }

    private static T Frozen<T>(Func<T> compute)
    {
        using var untracked = no_grad();
        return compute();
    }

    private static float[][] Read(Func<Tensor[]> compute)
    {
        TorchRuntime.PrepareThread();
        using var scope = NewDisposeScope();
        float[][] tables = [.. Frozen(compute).Select(table => table.contiguous().cpu().data<float>().ToArray())];
        return tables.All(table => table.All(float.IsFinite)) ? tables : throw new DivergedException();
    }
}
