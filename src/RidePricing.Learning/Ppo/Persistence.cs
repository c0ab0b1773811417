using System.Runtime.InteropServices;
using RidePricing.Core.Contracts;

namespace RidePricing.Learning.Ppo;

/// <summary>Puts lists into checkpoints.</summary>
internal static class Persistence
{
    /// <summary>Saves or restores a list of any length.</summary>
    public static void SyncList<T>(this Checkpoint checkpoint, string name, List<T> values)
        where T : unmanaged
    {
        var count = values.Count;
        checkpoint.Sync($"{name}/count", ref count);
        CollectionsMarshal.SetCount(values, count);
        checkpoint.Sync(name, CollectionsMarshal.AsSpan(values));
    }
}
