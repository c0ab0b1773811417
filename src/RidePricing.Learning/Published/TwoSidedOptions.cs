namespace RidePricing.Learning.Published;

/// <summary>The sizes and schedule of a <see cref="TwoSidedLearner"/>.</summary>
internal sealed record TwoSidedOptions
{
    /// <summary>By cell and move.</summary>
    public required bool[] IsPossible { get; init; }

    public required int Moves { get; init; }

    /// <summary>How many values c may take: none in MA.</summary>
    public required int Levels { get; init; }

    /// <summary>MACF-2 has two policy networks where MACF-1 has two heads.</summary>
    public required bool HasTwoActors { get; init; }

    /// <summary>The length of the operator's state, without the cell.</summary>
    public required int StateInputs { get; init; }

    /// <summary>The length of a driver's observation, without the cell. The critic's has one ā for each move besides.</summary>
    public required int ObservationInputs { get; init; }

    public required IReadOnlyList<int> OperatorHidden { get; init; }

    public required IReadOnlyList<int> DriverActorHidden { get; init; }

    public required IReadOnlyList<int> DriverCriticHidden { get; init; }

    /// <summary>The money that an output of 1 stands for, so that rewards stay as printed while the network's numbers stay small.</summary>
    public required double OperatorValueUnit { get; init; }

    public required double DriverValueUnit { get; init; }

    /// <summary>β.</summary>
    public required double OperatorEntropy { get; init; }

    public required double DriverEntropy { get; init; }

    /// <summary>M₁ = M₂ = M₃ = M₄.</summary>
    public required int Updates { get; init; }
}

/// <summary>Tuples {s, a, r, s′} of the cells' agents. A discount is 0 where the episode ends.</summary>
internal sealed record OperatorBatch(CellRows State, long[] Moves, long[] Levels, float[] Rewards, float[] Discounts, CellRows Next);

/// <summary>Tuples {o, a, r, ā, o′} of drivers. The critic sees o with the ā that was met, or with its mean, which stands in for the expectation.</summary>
internal sealed record DriverBatch(
    CellRows Observation, CellRows AsMet, CellRows AsUsual, long[] Moves, float[] Rewards, float[] Discounts, CellRows NextAsUsual);
