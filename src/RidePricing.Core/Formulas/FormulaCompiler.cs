using System.Globalization;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace RidePricing.Core.Formulas;

/// <summary>Turns a formula into machine code that can call <see cref="FormulaFunction.All"/> and read its values, and nothing else.</summary>
internal sealed class FormulaCompiler
{
    private static readonly ConstantExpression Zero = Expression.Constant(0.0), One = Expression.Constant(1.0);

    private readonly ParameterExpression _values = Expression.Parameter(typeof(ReadOnlySpan<double>));
    private readonly List<string> _names;
    private readonly Expression _body;

    /// <exception cref="FormulaException">The text has a mistake, or is past a limit.</exception>
    public FormulaCompiler(string text, IReadOnlyList<string> names)
    {
        (_names, Uses) = ([.. names], new bool[names.Count]);
        _body = Build(FormulaGrammar.Parse(text));
    }

    public delegate double Evaluator(ReadOnlySpan<double> values);

    /// <summary>Per name, whether the formula mentions it.</summary>
    public bool[] Uses { get; }

    public static Expression Holds(Expression value) => Expression.GreaterThan(FormulaFunction.Call(nameof(Math.Abs), value), Zero);

    public Evaluator Compile() => Expression.Lambda<Evaluator>(_body, _values).Compile();

    /// <summary>An expression tree cannot index a span itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Read(ReadOnlySpan<double> values, int index) => values[index];

    private static ConditionalExpression AsNumber(Expression truth) => Expression.Condition(truth, One, Zero);

    private static ConstantExpression Number(Term term) =>
        double.TryParse(term.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? Expression.Constant(number)
            : throw term.Mistake($"{Wording.Quote(term.Text)} is not a finite number.");

    private static Expression Unary(string sign, Expression operand) => sign switch
    {
        "-" => Expression.Negate(operand),
        "not" => AsNumber(Expression.Not(Holds(operand))),
        _ => operand,
    };

    private static Expression Binary(string sign, Expression left, Expression right) => sign switch
    {
        "+" => Expression.Add(left, right),
        "-" => Expression.Subtract(left, right),
        "*" => Expression.Multiply(left, right),
        "/" => Expression.Divide(left, right),
        "^" => Expression.Power(left, right),
        "<" => AsNumber(Expression.LessThan(left, right)),
        "<=" => AsNumber(Expression.LessThanOrEqual(left, right)),
        ">" => AsNumber(Expression.GreaterThan(left, right)),
        ">=" => AsNumber(Expression.GreaterThanOrEqual(left, right)),
        "==" => AsNumber(Expression.Equal(left, right)),
        "!=" => AsNumber(Expression.NotEqual(left, right)),
        "and" => AsNumber(Expression.AndAlso(Holds(left), Holds(right))),
        _ => AsNumber(Expression.OrElse(Holds(left), Holds(right))),
    };

    private static FormulaFunction? FunctionOf(Term term) => FormulaFunction.All.FirstOrDefault(function => function.Name == term.Text);

    private Expression Build(Term term) => term switch
    {
        { Kind: TermKind.Number } => Number(term),
        { Kind: TermKind.Name } => Name(term),
        { Kind: TermKind.Call } => Call(term),
        { Operands: [var operand] } => Unary(term.Text, Build(operand)),
        _ => Binary(term.Text, Build(term.Operands[0]), Build(term.Operands[1])),
    };

    private MethodCallExpression Name(Term term)
    {
        var index = _names.IndexOf(term.Text);
        if (index < 0)
        {
            throw term.Mistake(FunctionOf(term) is { } function
                ? $"\"{function.Name}\" is a function. Write {function.Signature}."
                : $"{Wording.Quote(term.Text)} is not a known name. {Wording.Suggest(term.Text, _names)}");
        }

        Uses[index] = true;
        return Expression.Call(typeof(FormulaCompiler), nameof(Read), null, _values, Expression.Constant(index));
    }

    private Expression Call(Term term)
    {
        var function = FunctionOf(term) ?? throw term.Mistake(_names.Contains(term.Text)
            ? $"\"{term.Text}\" is not a function. To multiply, write \"{term.Text} * (\"."
            : $"{Wording.Quote(term.Text)} is not a function. {Wording.Suggest(term.Text, FormulaFunction.All.Select(known => known.Name))}");
        var given = term.Operands.Count;
        if (given < function.Arguments || (given > function.Arguments && !function.TakesMore))
        {
            var least = function.TakesMore ? "at least " : "";
            throw term.Mistake($"{function.Signature} takes {least}{Wording.Count(function.Arguments, "value")}, and is given {given}.");
        }

        return function.Build([.. term.Operands.Select(Build)]);
    }
}
