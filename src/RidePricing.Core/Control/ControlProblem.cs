using RidePricing.Core.Contracts;

namespace RidePricing.Core.Control;

/// <summary>Something that a unit sees at a decision, or a part of its reward.</summary>
internal sealed record Signal(string Name, string Unit, string Meaning);

/// <summary>Something that a unit sets. Its range and neutral value may depend on the scenario, so here they are in words.</summary>
internal sealed record Lever(string Name, string Unit, string Meaning, string Range, string Neutral)
{
    /// <summary>Much of its effect comes between episodes, where no reward within one can see it.</summary>
    public bool ActsBetweenEpisodes { get; init; }
}

/// <summary>A control's limits in one scenario, and the value that holds when a policy leaves it alone.</summary>
internal readonly record struct ControlRange(double Min, double Max, double Neutral);

/// <summary>What a general learner does in a market unless it is told otherwise.</summary>
/// <param name="Episodes">The length of training: more where an episode has few decisions.</param>
/// <param name="Discount">What a reward counts for when it comes one decision later; 0 where a decision has no aftermath.</param>
/// <param name="RolloutSize">The decisions of all units that it gathers for an update.</param>
/// <param name="Exploration">The first noise in a control, as a share of half its range: more where only a large change has an effect.</param>
internal sealed record LearningDefaults(int Episodes = 100, double Discount = 0.5, int RolloutSize = 1024, double Exploration = 0.4);

/// <summary>A policy to start from, written as in an experiment file.</summary>
internal sealed record Example(string Title, string Policy);

/// <summary>What a market lets any controller decide. The editor's help, the reference and the schema are made from it.</summary>
internal sealed record ControlProblem
{
    /// <summary>Who decides, and when, such as "a region, each step".</summary>
    public required string Unit { get; init; }

    /// <summary>None reveals a rider's private values or the future.</summary>
    public required IReadOnlyList<Signal> Signals { get; init; }

    public required IReadOnlyList<Lever> Controls { get; init; }

    public required IReadOnlyList<Signal> RewardParts { get; init; }

    /// <summary>A formula over the reward parts.</summary>
    public required string DefaultReward { get; init; }

    public LearningDefaults Learning { get; init; } = new();

    /// <summary>A formula over the market's metrics, of which more is better.</summary>
    public required string DefaultObjective { get; init; }

    /// <summary>The policy that a new rule is tried beside, written as in an experiment file. It needs no training.</summary>
    public required string Baseline { get; init; }

    public IReadOnlyList<Example> Examples { get; init; } = [];

    /// <summary>Whether some units belong to others than the policy's owner.</summary>
    public bool HasRivals { get; init; }

    /// <summary>As <see cref="Algorithm.ShapeOf"/>, for the others who learn in a scenario with these rivals.</summary>
    public Func<object, RivalPolicy?, string?> ShapeOfOthers { get; init; } = (_, _) => null;

    /// <summary>Sets the market up for one scenario and seed. With no rivals given, the controller plays all units.</summary>
    public required Func<object, RivalPolicy?, RunContext, Arena> Open { get; init; }
}

/// <summary>The policy of the other providers or platforms.</summary>
/// <param name="Algorithm">One of the market's.</param>
/// <param name="Settings">Null when the algorithm was only named.</param>
internal sealed record RivalPolicy(Algorithm Algorithm, object? Settings);
