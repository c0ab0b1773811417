using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Experiments.Costs;
using RidePricing.Lab.Runs;
using RidePricing.Lab.Store;

namespace RidePricing.App.Api;

// The JSON that scripts rely on: add fields freely, rename none.

internal sealed record ExperimentSummary(
    string Id, string Name, string Market, string State, DateTime Created, string? Trips, int RunCount, int FinishedCount,
    string Author, string Notes, IReadOnlyList<string> Tags, bool Archived, string? PoliciesFrom, string? Roads, bool ComputedElsewhere)
{
    /// <summary>Only in the answer to a launch, as are the warnings.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CostEstimate? Estimate { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RunWarning>? Warnings { get; init; }

    public ExperimentSummary With(ExperimentCost cost) =>
        this with { Estimate = new(Math.Round(cost.Seconds, 1), Math.Round(cost.Megabytes)), Warnings = cost.Warnings };

    public static ExperimentSummary Of(ExperimentRecord experiment) => new(
        experiment.Id, experiment.Name, experiment.Market, Wording.Kebab(experiment.State), experiment.CreatedUtc, experiment.Trips?.Name,
        experiment.RunCount, experiment.Count(RunState.Finished), experiment.Author, experiment.Notes, experiment.Tags, experiment.IsArchived,
        experiment.PoliciesFrom, experiment.Trips?.Roads?.Name, experiment.IsComputedElsewhere);
}

/// <summary>The processor time of all runs, and the memory of the largest.</summary>
internal sealed record CostEstimate(double Seconds, double Megabytes);

internal sealed record ExperimentDetail(
    string Id, string Name, string Market, string State, DateTime Created, string? Trips, double Progress, double? SecondsLeft, string? WaitsFor, string File, IReadOnlyList<RunDetail> Runs,
    string Author, string Notes, IReadOnlyList<string> Tags, bool Archived, string? PoliciesFrom, string? Roads, bool ComputedElsewhere)
{
    public static ExperimentDetail Of(ExperimentStatus status) => new(
        status.Experiment.Id, status.Experiment.Name, status.Experiment.Market, Wording.Kebab(status.Experiment.State), status.Experiment.CreatedUtc,
        status.Experiment.Trips?.Name, status.Progress, status.TimeLeft?.TotalSeconds, status.WaitsFor,
            status.Experiment.Source, [.. status.Runs.Select(run => RunDetail.Of(run.Run, run.Progress, run.Place))],
        status.Experiment.Author, status.Experiment.Notes, status.Experiment.Tags, status.Experiment.IsArchived, status.Experiment.PoliciesFrom,
        status.Experiment.Trips?.Roads?.Name, status.Experiment.IsComputedElsewhere);
}

internal sealed record RunDetail(
    string Id, string Cell, int Seed, string State, double Progress, string? Error, string? DataHash, string? ProductVersion, string? Device, string? Worker,
    DateTime? Started, DateTime? Ended, JsonNode? Resolved, int? Place, double? StartsInSeconds)
{
    public static RunDetail Of(RunRecord run, double progress, QueuePlace? place = null) => new(
        run.Id, run.Cell, run.Seed, Wording.Kebab(run.State), progress, run.Error, run.DataHash, run.ProductVersion, run.Device, run.Worker,
        run.StartedUtc, run.EndedUtc, JsonNode.Parse(run.Spec), place?.Place, place?.StartsInSeconds);
}
