using System.Runtime.InteropServices;
using RidePricing.Core.Contracts;
using TorchSharp.Modules;

namespace RidePricing.Learning.Ppo;

/// <summary>Puts lists and torch's optimisers into checkpoints.</summary>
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

    public static void Persist(this OptimizerHelper optimiser, Checkpoint checkpoint, string name)
    {
        if (checkpoint.IsRestoring)
        {
            List<byte> bytes = [];
            checkpoint.SyncList(name, bytes);
            using var reader = new BinaryReader(new MemoryStream([.. bytes]));
            optimiser.load_state_dict(reader);
        }
        else
        {
            using var stream = new MemoryStream();
            using var writer = new BinaryWriter(stream);
            optimiser.save_state_dict(writer);
            checkpoint.SyncList<byte>(name, [.. stream.ToArray()]);
        }
    }
}
