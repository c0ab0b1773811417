using System.Numerics;
using System.Runtime.InteropServices;
using RidePricing.Core;
using RidePricing.Core.Matching;

namespace RidePricing.Benchmarks;

/// <summary>Our solver and SciPy's, on the same matrices.</summary>
internal sealed class AssignmentBenchmark : Subject
{
    private const string SciPy = """
        import sys, time, numpy
        from scipy.optimize import linear_sum_assignment
        size = int(sys.argv[2])
        costs = numpy.fromfile(sys.argv[1]).reshape(size, size)
        assert abs(costs[linear_sum_assignment(costs)].sum() - float(sys.argv[3])) < 1e-6, "The two solvers disagree."
        start, calls = time.process_time(), 0
        while time.process_time() - start < 0.5:
            linear_sum_assignment(costs)
            calls += 1
        print((time.process_time() - start) / calls)
        """;

    public override IEnumerable<Figure> Measure() => from size in new[] { 100, 500, 1000 } from isEuclidean in new[] { false, true } select Compare(size, isEuclidean);

    private static Figure Compare(int size, bool isEuclidean)
    {
        var random = new RandomSource(size, "benchmark");
        Vector2[] points = [.. Enumerable.Range(0, 2 * size).Select(_ => new Vector2((float)random.NextDouble(), (float)random.NextDouble()))];
        double[] costs = [.. Enumerable.Range(0, size * size).Select(cell => isEuclidean ? Vector2.Distance(points[cell / size], points[size + (cell % size)]) : random.NextDouble())];
        var (solver, match, path) = (new AssignmentSolver(), new int[size], Path.GetTempFileName());
        var ours = CpuSecondsEach(() => solver.Minimise(costs, match));
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(costs.AsSpan()));
        var theirs = Python.Number("-c", SciPy, path, $"{size}", $"{solver.Minimise(costs, match)}");
        File.Delete(path);
        var name = $"{size}², {(isEuclidean ? "Euclidean" : "uniform")}: {1000 * ours:0.##} ms, as a multiple of SciPy's speed";
        return theirs is null ? Figure.Skipped(name, "needs a Python with scipy") : Figure.AtLeast(name, theirs.Value / ours, 1, "×");
    }
}
