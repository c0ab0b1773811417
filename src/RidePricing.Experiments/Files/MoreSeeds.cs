using RidePricing.Core;
using RidePricing.Core.Settings;

namespace RidePricing.Experiments.Files;

/// <summary>Rewrites an experiment file to have further seeds after its own.</summary>
internal static class MoreSeeds
{
    /// <exception cref="InputException">The count is out of range.</exception>
    public static void CheckCount(Experiment experiment, int count)
    {
        var room = Math.Min(ExperimentHeader.MaxSeeds, ExperimentReader.MaxRuns / experiment.RunCells.Count) - experiment.Seeds.Count;
        if (count < 1 || count > room)
        {
            var limits = $"An experiment may have {ExperimentHeader.MaxSeeds:N0} seeds and {ExperimentReader.MaxRuns:N0} runs.";
            throw new InputException([new("count", room < 1 ? $"is {count}, but there is no room for another seed. {limits}" : $"is {count}, but must be from 1 to {room:N0}. {limits}")]);
        }
    }

    /// <inheritdoc cref="CheckCount" path="/exception"/>
    public static string AddTo(string text, Experiment experiment, int count)
    {
        CheckCount(experiment, count);
        Node seeds = experiment.Header.Seeds.Plain is { } plain
            ? new ScalarNode($"{plain + count}")
            : new ListNode([.. experiment.Seeds.Concat(Following(experiment.Seeds).Take(count)).Select(seed => new ScalarNode($"{seed}"))]);
        return KeyEdit.Set(text, experiment.Document, "seeds", seeds);
    }

    /// <summary>The unused seeds above the highest, then from 0.</summary>
    private static IEnumerable<int> Following(IReadOnlyList<int> seeds)
    {
        for (var seed = seeds.Max(); ;)
        {
            seed = seed == int.MaxValue ? 0 : seed + 1;
            if (!seeds.Contains(seed))
            {
                yield return seed;
            }
        }
    }
}
