using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>One side of the market: it acts on each auction, and may learn from the outcome.</summary>
internal abstract class Player : IDisposable
{
    /// <summary>0 for a player that does not learn.</summary>
    public virtual int TrainingEpisodes => 0;

    public virtual void Begin(Episode episode, bool isLearning)
    {
    }

    /// <summary>Providers set the prices of their own bids; the passenger sets the demand of every bid.</summary>
    public abstract void Act(Auction auction);

    /// <summary>Sees the settled auction.</summary>
    public virtual void SeeOutcome(Auction auction)
    {
    }

    /// <summary>Sees the settled auction, in an episode that is learned from.</summary>
    public virtual void Learn(Auction auction)
    {
    }

    public virtual void End()
    {
    }

    public virtual void PersistPolicy(Checkpoint checkpoint, string name)
    {
    }

    public virtual void PersistTraining(Checkpoint checkpoint, string name)
    {
    }

    public void Dispose() => Release();

    /// <summary>Frees native memory, such as tensors.</summary>
    protected virtual void Release()
    {
    }
}

/// <summary>The consecutive providers that one algorithm plays.</summary>
internal readonly record struct Seats(int First, int Count)
{
    public bool Contains(int provider) => (uint)(provider - First) < (uint)Count;
}
