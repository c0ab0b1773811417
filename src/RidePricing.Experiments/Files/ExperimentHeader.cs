using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Files;

internal enum RunDevice
{
    Cpu,
    Gpu,
}

/// <summary>The keys of an experiment file that do not depend on its market.</summary>
internal sealed record ExperimentHeader : IChecked
{
    public const int CurrentVersion = 1;
    public const int MaxSeeds = 1000;
    private const int MaxNameLength = 200;

    [Setting("The format of the file", 1, 1_000_000)]
    public int Version { get; init; } = CurrentVersion;

    [Setting("What the experiment is called")]
    public string? Name { get; init; }

    [Setting("The question that it answers")]
    public string? Question { get; init; }

    [Setting("Which comparison answers the question")]
    public AnswerSettings? Answer { get; init; }

    [Setting("About how long it takes on two cores", 0, 100_000, Unit = "minutes")]
    public double? Minutes { get; init; }

    [Setting("A data set's name in the portal, or a file's path for `run`; without it, demand is synthetic")]
    public string? Trips { get; init; }

    [Setting("With a data set, whatever the scenario leaves at its default follows the trips: the window, the requests, the fleet and money")]
    public bool FitToData { get; init; }

    [Setting("How many seeds, counted from 1, or a list of them", 0, int.MaxValue, MaxItems = MaxSeeds)]
    public Either<int, IReadOnlyList<int>> Seeds { get; init; } = new(3, null);

    [Setting("Unseen episodes that each run is scored on", 1, 10_000)]
    public int EvaluationEpisodes { get; init; } = 20;

    [Setting("The queue that its runs wait in: any worker takes cpu, and only one with a GPU takes gpu")]
    public RunDevice Device { get; init; }

    public IEnumerable<Problem> Check()
    {
        if (Name?.Length > MaxNameLength)
        {
            yield return new("name", $"is longer than the limit of {MaxNameLength} characters.");
        }

        if (Seeds.Plain is < 1 or > MaxSeeds)
        {
            yield return new("seeds", $"is {Seeds.Plain}, but must be from 1 to {MaxSeeds:N0}, or a list of seeds.");
        }

        if (Seeds.Full is { } listed && listed.Distinct().Count() < listed.Count)
        {
            yield return new("seeds", "lists a seed twice, which would make the intervals too narrow.");
        }
    }
}
