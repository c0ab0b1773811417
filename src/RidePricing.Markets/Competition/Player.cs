using RidePricing.Core.Contracts;

namespace RidePricing.Markets.Competition;

/// <summary>One side of the market: it acts on each auction, and may learn from the outcome.</summary>
internal abstract class Player : IDisposable
{
    public virtual bool Learns => false;

    public virtual void Begin(Episode episode)
    {
    }

    /// <summary>Providers set the prices of their own bids; the passenger sets the demand of every bid.</summary>
    public abstract void Act(Auction auction);

    /// <summary>Sees the settled auction. Called in training only.</summary>
    public virtual void Learn(Auction auction)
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
