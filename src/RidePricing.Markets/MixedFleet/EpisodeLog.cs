using RidePricing.Core.Contracts;

namespace RidePricing.Markets.MixedFleet;

/// <summary>What the learners keep of one episode for replay. A slot is step · cells + cell.</summary>
internal sealed class EpisodeLog(int steps, int cells, int kinds)
{
    /// <summary>By slot and kind: the vehicles that the matching left idle, and so had a move to make.</summary>
    public int[] Idle { get; } = new int[steps * cells * kinds];

    public int[] Requests { get; } = new int[steps * cells];

    public int[] Vehicles { get; } = new int[steps * cells];

    public int[] Unserved { get; } = new int[steps * cells];

    /// <summary>By slot and kind: the return of a vehicle that ends the step's relocation in the cell, in mean fares.</summary>
    public float[] Returns { get; } = new float[steps * cells * kinds];

    /// <summary>By slot and kind: the same, steadied by the critic. Moves are compared by this.</summary>
    public float[] Values { get; } = new float[steps * cells * kinds];

    /// <summary>By slot: the c that would have served the operator better in the step's matching. It may lie outside c's range.</summary>
    public float[] BetterCoefficient { get; } = new float[steps * cells];

    /// <summary>By slot: the level of c that was chosen.</summary>
    public byte[] Level { get; } = new byte[steps * cells];

    /// <summary>By slot and move: how the idle AVs were split.</summary>
    public int[] Split { get; } = new int[steps * cells * HexCity.Moves];

    public ref float Value(int step, int cell, int kind) => ref Values[At(step, cell, kind)];

    /// <summary>The place in a table by slot and kind.</summary>
    public int At(int step, int cell, int kind) => (((step * cells) + cell) * kinds) + kind;

    /// <summary>By step: the operator's reward over the number of cells, in mean fares; then, under shared credit, its advantage.</summary>
    public float[] CityReward { get; } = new float[steps];

    public void Note(FleetState state)
    {
        state.Idle.CopyTo(Idle, state.Step * cells * kinds);
        state.Requests.CopyTo(Requests, state.Step * cells);
        state.Vehicles.CopyTo(Vehicles, state.Step * cells);
        state.Unserved.CopyTo(Unserved, state.Step * cells);
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        foreach (var (index, counts) in new[] { Idle, Requests, Vehicles, Unserved, Split }.Index())
        {
            checkpoint.Sync($"{name}.counts{index}", counts.AsSpan());
        }

        foreach (var (index, amounts) in new[] { Returns, Values, BetterCoefficient, CityReward }.Index())
        {
            checkpoint.Sync($"{name}.amounts{index}", amounts.AsSpan());
        }

        checkpoint.Sync($"{name}.levels", Level.AsSpan());
    }
}
