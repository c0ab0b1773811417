using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Learning.Ppo;

namespace RidePricing.Markets.MixedFleet;

/// <summary>An idle driver's move, and what followed until the driver was next left idle.</summary>
/// <param name="Step">When the driver moved.</param>
/// <param name="Cell">From where.</param>
/// <param name="Type">The driver's type.</param>
/// <param name="Move">Which way.</param>
/// <param name="NextStep">When the driver was next left idle; the last step or later if never again in time to move.</param>
/// <param name="NextCell">Where that was.</param>
/// <param name="Reward">Equation 6, discounted over the trips in between.</param>
internal readonly record struct DriverStep(short Step, short Cell, short Type, short Move, short NextStep, short NextCell, float Reward);

/// <summary>What the published learner keeps of one episode. A slot is step · cells + cell.</summary>
internal sealed class Experience(MixedFleetScenario scenario, int cells)
{
    /// <summary>Beyond this DS a driver is as good as sure of an order, and a cell without vehicles would have no finite DS.</summary>
    private const float HighestRatio = 2;

    /// <summary>By slot and kind: the vehicles that the matching left idle.</summary>
    public int[] Idle { get; } = new int[scenario.Steps * cells * (scenario.DriverTypes + 1)];

    public int[] Requests { get; } = new int[scenario.Steps * cells];

    /// <summary>By step and cell: DS, the drivers' mean action.</summary>
    public Table<float> Ratios { get; } = new(scenario.Steps, cells);

    /// <summary>By step and cell: the relocation action of the cell's agent.</summary>
    public Table<byte> Moves { get; } = new(scenario.Steps, cells);

    /// <summary>By step and cell: the level of c that it chose.</summary>
    public Table<byte> Levels { get; } = new(scenario.Steps, cells);

    /// <summary>By step: equation 4 over the number of cells, which rewards the actions of the step before.</summary>
    public float[] Rewards { get; } = new float[scenario.Steps];

    public List<DriverStep> DriverSteps { get; } = [];

    public void Note(FleetState state)
    {
        state.Idle.CopyTo(Idle, state.Step * state.Idle.Length);
        state.Requests.CopyTo(Requests, state.Step * cells);
        for (var cell = 0; cell < cells; cell++)
        {
            Ratios[state.Step, cell] = Math.Min(HighestRatio, (float)state.RequestsPerVehicle(cell));
        }
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        checkpoint.Sync($"{name}/idle", Idle.AsSpan());
        checkpoint.Sync($"{name}/requests", Requests.AsSpan());
        checkpoint.Sync($"{name}/ratios", Ratios.Flat.AsSpan());
        checkpoint.Sync($"{name}/moves", Moves.Flat.AsSpan());
        checkpoint.Sync($"{name}/levels", Levels.Flat.AsSpan());
        checkpoint.Sync($"{name}/rewards", Rewards.AsSpan());
        checkpoint.SyncList($"{name}/drivers", DriverSteps);
    }
}
