using CsCheck;
using RidePricing.Core;
using RidePricing.Core.Matching;

namespace RidePricing.Tests.Core;

public class AssignmentSolverTests
{
    private readonly AssignmentSolver _solver = new();

    [Fact]
    public void The_best_profit_equals_brute_force_with_ties_losses_missing_edges_and_empty_sides() => Gen.Int.Seeded().Sample(seed =>
    {
        var (weights, rows, columns) = RandomMatrix(seed);
        var match = new int[rows];
        var total = _solver.Maximise(weights, match);
        Assert.Equal(BruteForce(weights, rows, columns, mayLeave: rows), total, 1e-9);
        AssertIsMatching(weights, match, columns, total);
    }, iter: 3000, threads: 1);

    [Fact]
    public void The_least_cost_equals_brute_force_or_is_infinite_when_no_assignment_exists() => Gen.Int.Seeded().Sample(seed =>
    {
        var (costs, rows, columns) = RandomMatrix(seed);
        var match = new int[rows];
        var total = _solver.Minimise(costs, match);
        Assert.Equal(-BruteForce([.. costs.Select(cost => -cost)], rows, columns, mayLeave: Math.Max(0, rows - columns)), total, 1e-9);
        if (double.IsFinite(total))
        {
            Assert.Equal(Math.Min(rows, columns), match.Count(column => column >= 0));
            AssertIsMatching(costs, match, columns, total);
        }
    }, iter: 3000, threads: 1);

    [Fact]
    public void A_large_problem_with_a_known_answer_is_solved_and_solving_again_allocates_nothing()
    {
        // By the rearrangement inequality, the products are largest when both sides are in the same order.
        const int Size = 150;
        double[] weights = [.. Enumerable.Range(0, Size * Size).Select(cell => (1.0 + (cell / Size)) * (Size - (cell % Size)))];
        var match = new int[Size];
        _solver.Maximise(weights, match);
        var before = GC.GetAllocatedBytesForCurrentThread();
        _solver.Maximise(weights, match);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(Enumerable.Range(0, Size).Reverse(), match);
    }

    private static (double[] Values, int Rows, int Columns) RandomMatrix(int seed)
    {
        var random = new RandomSource(seed, "matrix");
        var (rows, columns, hasTies, missingShare) = (random.Next(7), random.Next(7), random.Next(2) == 0, 0.6 * random.NextDouble());
        double Edge() => random.NextDouble() < missingShare ? double.NaN : hasTies ? random.Next(5) - 1 : random.Uniform(-3, 9);
        return ([.. Enumerable.Range(0, rows * columns).Select(_ => Edge())], rows, columns);
    }

    private static double BruteForce(double[] weights, int rows, int columns, int mayLeave, int row = 0, int taken = 0) => row == rows ? 0 : Enumerable.Range(0, columns)
        .Where(column => (taken & (1 << column)) == 0 && !double.IsNaN(weights[(row * columns) + column]))
        .Select(column => weights[(row * columns) + column] + BruteForce(weights, rows, columns, mayLeave, row + 1, taken | (1 << column)))
        .Append(mayLeave > 0 ? BruteForce(weights, rows, columns, mayLeave - 1, row + 1, taken) : double.NegativeInfinity).Max();

    private static void AssertIsMatching(double[] values, int[] match, int columns, double total)
    {
        var pairs = match.Index().Where(pair => pair.Item != AssignmentSolver.Unmatched).ToList();
        Assert.Equal(pairs.Count, pairs.DistinctBy(pair => pair.Item).Count());
        Assert.Equal(total, pairs.Sum(pair => values[(pair.Index * columns) + pair.Item]), 1e-9);
    }
}
