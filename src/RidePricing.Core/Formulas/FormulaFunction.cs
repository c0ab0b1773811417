using System.Linq.Expressions;

namespace RidePricing.Core.Formulas;

/// <summary>A function that a formula may call.</summary>
internal sealed record FormulaFunction(string Name, string Signature, string Meaning)
{
    public static IReadOnlyList<FormulaFunction> All { get; } =
    [
        new("if", "if(condition, a, b)", "a where the condition holds, and else b")
        {
            Arguments = 3, Build = given => Expression.Condition(FormulaCompiler.Holds(given[0]), given[1], given[2]),
        },
        new("min", "min(a, b, …)", "The smallest of its values") { Arguments = 2, TakesMore = true, Build = given => given.Aggregate(Min) },
        new("max", "max(a, b, …)", "The largest of its values") { Arguments = 2, TakesMore = true, Build = given => given.Aggregate(Max) },
        new("clamp", "clamp(x, low, high)", "x, but at least low and at most high") { Arguments = 3, Build = given => Min(Max(given[0], given[1]), given[2]) },
        new("abs", "abs(x)", "x without its sign") { Build = given => Call(nameof(Math.Abs), given) },
        new("sqrt", "sqrt(x)", "The square root") { Build = given => Call(nameof(Math.Sqrt), given) },
        new("exp", "exp(x)", "e to the power of x") { Build = given => Call(nameof(Math.Exp), given) },
        new("log", "log(x)", "The natural logarithm") { Build = given => Call(nameof(Math.Log), given) },
    ];

    public int Arguments { get; private init; } = 1;

    public bool TakesMore { get; private init; }

    public required Func<Expression[], Expression> Build { get; init; }

    public static Expression Call(string method, params Expression[] arguments) =>
        Expression.Call(typeof(Math).GetMethod(method, [.. arguments.Select(_ => typeof(double))])!, arguments);

    private static Expression Min(Expression a, Expression b) => Call(nameof(Math.Min), a, b);

    private static Expression Max(Expression a, Expression b) => Call(nameof(Math.Max), a, b);
}
