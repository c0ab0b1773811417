namespace RidePricing.Core.Contracts;

/// <summary>
/// A policy at work in one scenario with one seed. An episode draws its randomness from streams named for that
/// episode, so an agent restored from a checkpoint goes on exactly as the original would have.
/// </summary>
internal abstract class Agent : IDisposable
{
    public virtual int TrainingEpisodes => 0;

    /// <summary>True when every evaluation episode would give the same numbers, so that one is enough.</summary>
    public virtual bool IsDeterministic => false;

    /// <summary>The held-out days that evaluation episodes take in turn. Each must get the same number of episodes.</summary>
    public virtual int EvaluationDays => 1;

    /// <summary>Plays and learns from one episode. The metrics that it records extend the learning curves.</summary>
    public virtual void Train(Episode episode, Recorder recorder)
    {
    }

    /// <summary>Plays one unseen episode without learning.</summary>
    public abstract void Evaluate(Episode episode, Recorder recorder);

    /// <summary>Saves or restores what was learned.</summary>
    public virtual void PersistPolicy(Checkpoint checkpoint)
    {
    }

    /// <summary>Saves or restores what else training needs to go on: optimisers, targets, replay.</summary>
    public virtual void PersistTraining(Checkpoint checkpoint)
    {
    }

    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Frees native memory, such as tensors.</summary>
    protected virtual void Release()
    {
    }
}

/// <summary>Training has produced numbers that are not finite.</summary>
internal sealed class DivergedException() : Exception("The learner diverged: its values became NaN or infinite. Try a lower learning rate.");
