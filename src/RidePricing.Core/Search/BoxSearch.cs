using RidePricing.Core.Contracts;
using RidePricing.Core.Settings;

namespace RidePricing.Core.Search;

/// <summary>
/// Finds the highest point of a noisy score within ranges, with no derivatives. Scores are compared only within a round, so each round may have
/// other passengers. The first round surveys the whole box; the others are generations of an <see cref="EvolutionStrategy"/> from its best point.
/// </summary>
internal sealed class BoxSearch(IReadOnlyList<NumberRange> ranges, int rounds)
{
    /// <summary>Steps are in half turns of the cosine that folds the line onto a range, so 1 is from end to end.</summary>
    private const double FirstFloor = 0.08, LastFloor = 0.003, CeilingToFloor = 4;

    private readonly EvolutionStrategy _strategy = new(ranges.Count);
    private readonly double[] _best = [.. ranges.Select(range => At(range, 0.5))];
    private int _round;
    private bool _hasSeenDifference;

    /// <summary>The answer so far; at first, the middle of the box.</summary>
    public ReadOnlySpan<double> Best => _best;

    /// <summary>False while all candidates of every round have scored alike.</summary>
    public bool HasSeenDifference => _hasSeenDifference;

    /// <summary>How many points the next round scores.</summary>
    public int Candidates => _hasSeenDifference ? _strategy.Population : SurveySize(ranges.Count);

    public static int UsualRounds(int dimensions) => 4 + (12 * dimensions);

    /// <summary>How many points a search scores in all, if its first round finds a difference.</summary>
    public static int PointsIn(int dimensions, int rounds) => SurveySize(dimensions) + ((rounds - 1) * EvolutionStrategy.PopulationFor(dimensions));

    /// <summary>Compares one round's candidates.</summary>
    /// <param name="random">A stream for this round alone.</param>
    /// <param name="score">More is better, and what is not finite is worst.</param>
    public void Advance(RandomSource random, Func<double[], double> score)
    {
        if (_hasSeenDifference)
        {
            // Noise shrinks the step before the top is reached, or blows it up, so it keeps to a band that falls with the rounds.
            var floor = FirstFloor * Math.Pow(LastFloor / FirstFloor, (double)_round / rounds);
            _strategy.Step = Math.Clamp(_strategy.Step, floor, CeilingToFloor * floor);
            _strategy.Advance(random, angles => Rank(angles, score));
        }
        else
        {
            Survey(random, score);
        }

        // Each round leans towards its own passengers. The mean over the last third of the rounds does not.
        _round++;
        var averaged = Math.Max(1, _round - (2 * rounds / 3));
        if (_hasSeenDifference)
        {
            var centre = PointAt(_strategy.Mean.ToArray());
            for (var axis = 0; axis < _best.Length; axis++)
            {
                _best[axis] = Math.Clamp(double.Lerp(_best[axis], centre[axis], 1.0 / averaged), ranges[axis].Min, ranges[axis].Max);
            }
        }
    }

    public void Persist(Checkpoint checkpoint, string name)
    {
        checkpoint.Sync($"{name}/round", ref _round);
        checkpoint.Sync($"{name}/hasSeenDifference", ref _hasSeenDifference);
        checkpoint.Sync($"{name}/best", _best.AsSpan());
        _strategy.Persist(checkpoint, name);
    }

    private static int SurveySize(int dimensions) => 4 + (5 * dimensions);

    private static double At(NumberRange range, double share) => Math.Clamp(double.Lerp(range.Min, range.Max, share), range.Min, range.Max);

    /// <summary>The fold makes a top at a limit as smooth as any other, so the strategy needs no bounds.</summary>
    private double[] PointAt(double[] angles) => [.. angles.Select((angle, axis) => At(ranges[axis], (1 - double.CosPi(angle)) / 2))];

    /// <summary>A Latin hypercube. It is repeated for as long as it finds only level ground.</summary>
    private void Survey(RandomSource random, Func<double[], double> score)
    {
        var count = SurveySize(ranges.Count);
        var axes = ranges.Select(_ =>
        {
            var shift = _round == 0 ? 0.5 : random.NextDouble();
            double[] strata = [.. Enumerable.Range(0, count).Select(stratum => (stratum + shift) / count)];
            random.Shuffle(strata.AsSpan());
            return strata;
        }).ToList();
        double[][] angles = [.. Enumerable.Range(0, count).Select(point => axes.Select(strata => strata[point]).ToArray())];
        if (Rank(angles, score) is [var best, ..])
        {
            angles[best].CopyTo(_strategy.Mean);
            (_strategy.Step, _hasSeenDifference) = (0.5 * Math.Pow(count, -1.0 / ranges.Count), true);
        }
    }

    private int[]? Rank(double[][] angles, Func<double[], double> score)
    {
        double[] scores = [.. angles.Select(PointAt).Select(score).Select(value => double.IsFinite(value) ? value : double.MinValue)];
        return scores.Min() == scores.Max() ? null : [.. Enumerable.Range(0, scores.Length).OrderByDescending(candidate => scores[candidate])];
    }
}
