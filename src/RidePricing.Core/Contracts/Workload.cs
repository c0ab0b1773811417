using RidePricing.Core.Trips;

namespace RidePricing.Core.Contracts;

/// <summary>What an agent is expected to take, worked out from its settings alone. The trips are null for synthetic demand.</summary>
internal delegate Workload CostRule(Algorithm algorithm, object scenario, object settings, TripSet? trips);

/// <summary>An agent's expected work. Times are seconds of one core on the machine of <c>docs/benchmarks.md</c>.</summary>
internal sealed record Workload
{
    /// <summary>Work that a process does once for all its runs, such as fitting a city.</summary>
    public double SharedSeconds { get; init; }

    /// <summary>Work of an agent that belongs to no episode, such as letting drivers settle.</summary>
    public double StartSeconds { get; init; }

    /// <summary>For all training episodes together.</summary>
    public double TrainingSeconds { get; init; }

    /// <summary>For one evaluation episode.</summary>
    public double EpisodeSeconds { get; init; }

    /// <inheritdoc cref="Agent.IsDeterministic"/>
    public bool IsDeterministic { get; init; }

    /// <inheritdoc cref="Agent.EvaluationDays"/>
    public int EvaluationDays { get; init; } = 1;

    /// <summary>What the agent holds, without the runtime, libtorch and the data set.</summary>
    public double Bytes { get; init; }

    public bool UsesTorch { get; init; }
}
