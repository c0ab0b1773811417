using RidePricing.Core.Contracts;

namespace RidePricing.Learning.Ppo;

/// <summary>What was played since the last update, as flat tables with one row per unit and decision.</summary>
internal sealed class Rollout
{
    public List<float> States { get; } = [];

    public List<float> Actions { get; } = [];

    /// <summary>Â. Like <see cref="Returns"/>, it gains an episode's rows when that ends.</summary>
    public List<double> Advantages { get; } = [];

    /// <summary>The critic's targets, in the reward's own unit.</summary>
    public List<double> Returns { get; } = [];

    public int Rows => Returns.Count;

    public void Clear()
    {
        States.Clear();
        Actions.Clear();
        Advantages.Clear();
        Returns.Clear();
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        checkpoint.SyncList($"{name}/states", States);
        checkpoint.SyncList($"{name}/actions", Actions);
        checkpoint.SyncList($"{name}/advantages", Advantages);
        checkpoint.SyncList($"{name}/returns", Returns);
    }
}
