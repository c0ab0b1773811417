using RidePricing.Core.Contracts;
using RidePricing.Core.Control;
using RidePricing.Core.Search;
using RidePricing.Markets.Controllers;
using static RidePricing.Markets.Costs.UnitCosts;

namespace RidePricing.Markets.Costs;

/// <summary>What a controller adds to the work of its arena.</summary>
/// <param name="Episodes">Its training episodes.</param>
/// <param name="Plays">How many episodes the arena plays for those.</param>
/// <param name="DecidingSeconds">For each episode that is played.</param>
/// <param name="LearningSeconds">For all its updates.</param>
/// <param name="Bytes">Its networks and experience.</param>
internal sealed record ControllerCost(int Episodes, double Plays, double DecidingSeconds, double LearningSeconds = 0, double Bytes = 0)
{
    /// <summary>Whether it searches a formula's parameters, which lets drivers settle before each play.</summary>
    public bool IsFit { get; private init; }

    public bool UsesTorch { get; private init; }

    /// <param name="problem">The market's.</param>
    /// <param name="algorithm">The controller's.</param>
    /// <param name="settings">Null when it was only named.</param>
    /// <param name="rows">The decisions of all its units in an episode.</param>
    public static ControllerCost Of(ControlProblem problem, Algorithm algorithm, object? settings, double rows) =>
        (settings ?? Activator.CreateInstance(algorithm.SettingsType, nonPublic: true)) switch
        {
            PpoSettings ppo => OfPpo(problem, ppo, rows),
            FormulaSettings formula => OfFormula(formula, rows),
            _ => new(0, 0, 0),
        };

    /// <summary>The arena's work with this controller in it.</summary>
    /// <param name="arena">Without a controller.</param>
    /// <param name="playSeconds">One training episode of the arena, if that differs from an evaluation's.</param>
    public Workload In(Workload arena, double? playSeconds = null) => arena with
    {
        TrainingSeconds = arena.TrainingSeconds + LearningSeconds + (Plays * ((playSeconds ?? arena.EpisodeSeconds) + DecidingSeconds)),
        EpisodeSeconds = arena.EpisodeSeconds + DecidingSeconds,
        Bytes = arena.Bytes + Bytes,
        UsesTorch = arena.UsesTorch || UsesTorch,
    };

    private static ControllerCost OfFormula(FormulaSettings settings, double rows)
    {
        // A ready rule gives back the ranges that the user's own parameters leave out.
        var usual = ((FormulaSettings)Activator.CreateInstance(settings.GetType(), nonPublic: true)!).Parameters;
        var ranges = settings.Parameters.UnionBy(usual, parameter => parameter.Key).Count(parameter => parameter.Value.Full is not null);
        var rounds = ranges == 0 ? 0 : settings.Episodes ?? BoxSearch.UsualRounds(ranges);
        var deciding = rows * (20 + settings.Rules.Values.Sum(rule => rule.Length / 4.0)) * Nanosecond;
        return new(rounds, ranges == 0 ? 0 : rounds + BoxSearch.PointsIn(ranges, rounds), deciding) { IsFit = ranges > 0 };
    }

    private static ControllerCost OfPpo(ControlProblem problem, PpoSettings settings, double rows)
    {
        const int Networks = 2, BytesPerSignal = 24;
        var (signals, episodes) = (settings.Observe?.Count ?? problem.Signals.Count, settings.Episodes ?? problem.Learning.Episodes);
        var network = NetworkSize.Of(signals, settings.Hidden, problem.Controls.Count);
        var episodesPerUpdate = Math.Clamp(Math.Ceiling((settings.RolloutSize ?? problem.Learning.RolloutSize) / rows), 1, Math.Max(1, episodes));
        var rollout = episodesPerUpdate * rows;
        var minibatches = Math.Min(settings.Minibatches, rollout);
        var update = settings.Epochs * minibatches * ((3 * TorchStep) + (Networks * network.UpdateSeconds(rollout / minibatches)));
        var bytes = (Networks * network.Bytes(rollout)) + (rollout * (signals + problem.Controls.Count) * BytesPerSignal);
        return new(episodes, episodes, rows * network.RowSeconds, episodes / episodesPerUpdate * update, bytes) { UsesTorch = true };
    }
}
