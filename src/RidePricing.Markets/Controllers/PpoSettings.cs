using RidePricing.Core;
using RidePricing.Core.Control;
using RidePricing.Core.Formulas;
using RidePricing.Core.Settings;

namespace RidePricing.Markets.Controllers;

internal sealed record PpoSettings : ControllerSettings
{
    [Setting("The controls that it sets; the others stay neutral. Left out: all whose effect shows within an episode", Names = NameSource.Controls)]
    public IReadOnlyList<string>? Controls { get; init; }

    [Setting("The signals that it sees. Left out: all", Names = NameSource.Signals)]
    public IReadOnlyList<string>? Observe { get; init; }

    [Setting("What a unit is to earn, as a formula over the reward parts. Left out: the market's default reward")]
    public string? Reward { get; init; }

    [Setting("The widths of the hidden layers of actor and critic", 1, 1024, MaxItems = 6)]
    public IReadOnlyList<int> Hidden { get; init; } = [64, 64];

    [Setting("The length of training. With 0 it leaves all controls neutral. Left out: the market's own", 0, 100_000, Unit = "episodes")]
    public int? Episodes { get; init; }

    [Setting("What a reward counts for when it comes one decision later (γ). Left out: the market's own", 0, 1, Advanced = true)]
    public double? Discount { get; init; }

    [Setting("How far an advantage rests on the rewards that followed, rather than on the critic (λ)", 0, 1, Advanced = true)]
    public double TraceDecay { get; init; } = 0.8;

    [Setting("The noise in a control (σ), as a share of half its range. It falls to 40 % of this. Left out: the market's own", 0.01, 2, Advanced = true)]
    public double? Exploration { get; init; }

    [Setting("Adam's first step size. It falls to 5 % of this", 1e-6, 0.1, Advanced = true)]
    public double LearningRate { get; init; } = 0.001;

    [Setting("How far an update may gain by changing an action's chance, as a share of it (ε)", 0.01, 1, Advanced = true)]
    public double ClipRange { get; init; } = 0.2;

    [Setting("The fewest decisions of all units for an update. Left out: the market's own", 1, 1_000_000, Unit = "decisions", Advanced = true)]
    public int? RolloutSize { get; init; }

    [Setting("The passes of an update over its decisions", 1, 100, Advanced = true)]
    public int Epochs { get; init; } = 4;

    [Setting("The steps of Adam in each pass", 1, 1000, Advanced = true)]
    public int Minibatches { get; init; } = 4;

    /// <summary>The places of its controls among the market's.</summary>
    public int[] ControlsIn(ControlProblem problem)
    {
        var prompt = problem.Controls.Where(control => !control.ActsBetweenEpisodes).Select(control => control.Name).ToList();
        return Places(Controls ?? (prompt.Count > 0 ? prompt : null), ControlNames(problem));
    }

    /// <summary>The places of the signals that it sees among the market's.</summary>
    public int[] SignalsIn(ControlProblem problem) => Places(Observe, Names(problem.Signals));

    public Formula RewardIn(ControlProblem problem) => Formula.Parse(Reward ?? problem.DefaultReward, Names(problem.RewardParts));

    public IEnumerable<Problem> Check(ControlProblem problem) =>
    [
        .. CheckNames("controls", Controls, ControlNames(problem), "control"),
        .. CheckNames("observe", Observe, Names(problem.Signals), "signal"),
        .. Formula.Check(Reward ?? problem.DefaultReward, Names(problem.RewardParts), "reward"),
    ];

    private static List<string> ControlNames(ControlProblem problem) => [.. problem.Controls.Select(control => control.Name)];

    private static List<string> Names(IEnumerable<Signal> signals) => [.. signals.Select(signal => signal.Name)];

    private static int[] Places(IReadOnlyList<string>? chosen, List<string> all) => [.. (chosen ?? all).Select(name => all.IndexOf(name))];

    private static IEnumerable<Problem> CheckNames(string key, IReadOnlyList<string>? chosen, List<string> known, string kind)
    {
        var seen = new HashSet<string>();
        foreach (var (index, name) in (chosen ?? []).Index())
        {
            if (!known.Contains(name))
            {
                yield return new($"{key}[{index}]", $"is {Wording.Quote(name)}, which is not a {kind} of this market. {Wording.Suggest(name, known)}");
            }
            else if (!seen.Add(name))
            {
                yield return new($"{key}[{index}]", $"names {Wording.Quote(name)} a second time.");
            }
        }
    }
}
