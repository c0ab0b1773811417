using RidePricing.Core;
using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Controllers;

/// <summary>The settings that every controller has.</summary>
internal record ControllerSettings
{
    [Setting("The policy of every provider or platform but the first: an algorithm's name, or a whole policy. Left out, they copy this one")]
    public RivalPolicy? Rivals { get; init; }
}

/// <summary>An algorithm that plays a market through its <see cref="ControlProblem"/> alone.</summary>
internal abstract class ControllerAlgorithm(ControlProblem problem, string name, string summary, Type settingsType) : Algorithm(name, summary, settingsType)
{
    public ControlProblem Problem { get; } = problem;

    /// <summary>Makes the controller, for a run's own units or for its rivals'. Null settings are the defaults.</summary>
    public abstract Controller CreateController(object? settings, Seat seat);

    public override Agent Create(object scenario, object settings, RunContext run)
    {
        var arena = Problem.Open(scenario, ((ControllerSettings)settings).Rivals, run);
        return new ControllerAgent(arena, CreateController(settings, new(Problem, arena.Units, arena.Ranges, run)));
    }
}

/// <summary>A controller's algorithm, given by its typed settings and a function that makes it.</summary>
internal sealed class ControllerAlgorithm<TSettings>(ControlProblem problem, string name, string summary, Func<TSettings, Seat, Controller> create)
    : ControllerAlgorithm(problem, name, summary, typeof(TSettings))
    where TSettings : ControllerSettings, new()
{
    public Func<TSettings, IEnumerable<Problem>> Rules { get; init; } = _ => [];

    /// <summary>For a controller that belongs to one market, and needs something of its scenario.</summary>
    public Func<object, IEnumerable<Problem>> ScenarioRules { get; init; } = _ => [];

    public Func<TSettings, IEnumerable<Problem>> RivalRules { get; init; } = _ => [];

    public Func<TSettings, string?> Shape { get; init; } = _ => null;

    public override Controller CreateController(object? settings, Seat seat) => create((TSettings?)settings ?? new(), seat);

    public override IEnumerable<Problem> Check(object scenario, object settings) => ((TSettings)settings).Rivals is null || Problem.HasRivals
        ? Rules((TSettings)settings).Concat(ScenarioRules(scenario))
        : [new("rivals", "is given, but this market has no rivals.")];

    public override IEnumerable<Problem> CheckAsRival(object? settings) => RivalRules((TSettings?)settings ?? new());

    public override string? ShapeOf(object scenario, object settings) =>
        (Shape((TSettings)settings), Problem.ShapeOfOthers(scenario, ((TSettings)settings).Rivals)) switch
        {
            ({ } own, { } others) => $"{own}, beside {others}",
            var (own, others) => own ?? others,
        };
}
