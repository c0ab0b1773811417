using RidePricing.Core;
using RidePricing.Experiments.Files;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;

namespace RidePricing.App.Portal.Runs;

/// <summary>Experiments and runs in words.</summary>
internal static class RunText
{
    private static readonly RunState[] TallyOrder =
        [RunState.Finished, RunState.Running, RunState.Queued, RunState.Interrupted, RunState.Failed, RunState.Cancelled];

    /// <summary>Such as "4 finished, 2 running, 6 queued".</summary>
    public static string Tally(ExperimentRecord experiment) =>
        string.Join(", ", TallyOrder.Where(state => experiment.Count(state) > 0).Select(state => $"{experiment.Count(state):N0} {Wording.Kebab(state)}"));

    public static string Demand(ExperimentRecord experiment) => experiment.Trips switch
    {
        { Roads: { } roads } trips => $"Trips: {trips.Name} · Roads: {roads.Name}",
        { } trips => $"Trips: {trips.Name}",
        null => "Synthetic demand",
    };

    public static string TimeLeft(ExperimentStatus status) => status.TimeLeft switch
    {
        _ when status.WaitsFor is { } lack => lack,
        { TotalSeconds: < 3 } => "Almost done",
        { } left => $"About {Wording.Duration(left)} left",
        null when status.Experiment.Count(RunState.Running) == 0 => status.NextPlace is { } place ? Turn(place) : "Waiting for a free core",
        null => "Estimating the time left",
    };

    /// <summary>Such as "Number 3 in the queue; starts in about 2 min".</summary>
    public static string Turn(QueuePlace place) => (place.Place == 1 ? "Next in the queue" : $"Number {place.Place:N0} in the queue") + place.StartsInSeconds switch
    {
        null => "",
        < 3 => "; starts in a moment",
        { } seconds => $"; starts in about {Wording.Duration(TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue)))}",
    };

    /// <summary>Relative, so that it reads the same in every time zone.</summary>
    public static string Ago(DateTime utc) => (DateTime.UtcNow - utc) switch
    {
        { TotalMinutes: < 1 } => "just now",
        { TotalHours: < 1 } age => $"{age.Minutes} min ago",
        { TotalDays: < 1 } age => $"{age.Hours} h ago",
        var age => $"{Wording.Count(age.Days, "day")} ago",
    };

    public static string Moment(DateTime utc) => $"{utc:yyyy-MM-dd HH:mm:ss} UTC";

    public static string Took(RunRecord run) =>
        run is { State: RunState.Finished, StartedUtc: { } started, EndedUtc: { } ended } ? Wording.Duration(ended - started) : "";

    /// <summary>Every setting that decides the run's numbers, as YAML.</summary>
    public static string ResolvedSettings(RunRecord run) => YamlText.Write(YamlText.Parse(run.Spec).Without("seed", "dataHash"));
}
