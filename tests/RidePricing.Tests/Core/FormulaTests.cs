using RidePricing.Core;
using RidePricing.Core.Formulas;

namespace RidePricing.Tests.Core;

public class FormulaTests
{
    private static readonly string[] Names = ["idle", "requests", "notes"];
    private static readonly double[] Values = [0, 2, -3.5];

    private static readonly (string Sign, int Level, Func<double, double, double> Apply)[] Operators =
    [
        ("or", 0, (a, b) => Bit(Holds(a) || Holds(b))), ("and", 1, (a, b) => Bit(Holds(a) && Holds(b))),
        ("<", 3, (a, b) => Bit(a < b)), ("<=", 3, (a, b) => Bit(a <= b)), (">", 3, (a, b) => Bit(a > b)), (">=", 3, (a, b) => Bit(a >= b)),
        ("==", 3, (a, b) => Bit(a == b)), ("!=", 3, (a, b) => Bit(a != b)),
        ("+", 4, (a, b) => a + b), ("-", 4, (a, b) => a - b), ("*", 5, (a, b) => a * b), ("/", 5, (a, b) => a / b), ("^", 7, Math.Pow),
    ];

    private static readonly (string Name, int Arguments, Func<double[], double> Apply)[] Functions =
    [
        ("if", 3, x => Holds(x[0]) ? x[1] : x[2]), ("min", 2, x => Math.Min(x[0], x[1])), ("max", 3, x => Math.Max(x[0], Math.Max(x[1], x[2]))),
        ("clamp", 3, x => Math.Min(x[2], Math.Max(x[0], x[1]))), ("abs", 1, x => Math.Abs(x[0])), ("sqrt", 1, x => Math.Sqrt(x[0])),
        ("exp", 1, x => Math.Exp(x[0])), ("log", 1, x => Math.Log(x[0])),
    ];

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-1^2", 0.5)]
    [InlineData("1/2", 0.5)]
    [InlineData("8 - 2 - 1", 5)]
    [InlineData(" .5e1\n+ 1E-1 ", 5.1)]
    [InlineData("not idle == 1 and notes < 0", 1)]
    [InlineData("if(idle / idle > 1, 8, 5)", 5)]
    public void Arithmetic_is_that_of_school(string text, double expected) => Assert.Equal(expected, Formula.Parse(text, Names).Evaluate(Values));

    [Fact]
    public void A_random_tree_written_with_the_fewest_brackets_keeps_its_value()
    {
        var random = new RandomSource(1, "formulas");
        for (var i = 0; i < 1500; i++)
        {
            var (text, _, value) = Tree(random, 1 + (i % 4));
            var found = Formula.Parse(text, Names).Evaluate(Values);
            Assert.True(value.Equals(found), $"{text} gave {found}, not {value}");
        }
    }

    [Theory]
    [InlineData("1 + reqests", 4, 7, "Did you mean \"requests\"?")]
    [InlineData("sqr(2)", 0, 3, "Did you mean \"sqrt\"?")]
    [InlineData("idle ** 2", 5, 2, "Did you mean \"^\"?")]
    [InlineData("idle = 2", 5, 1, "Did you mean \"==\"?")]
    [InlineData("2 idle", 2, 4, "an operator")]
    [InlineData("2 *", 3, 0, "it ends")]
    [InlineData("", 0, 0, "it ends")]
    [InlineData("2 * (1 + (2)", 4, 1, "never closed")]
    [InlineData("1 < 2 < 3", 6, 1, "chained")]
    [InlineData("clamp(1, 2)", 0, 5, "takes 3 values")]
    [InlineData("1e999", 0, 5, "finite")]
    [InlineData("idle.GetType()", 4, 1, "an operator")]
    public void A_mistake_has_its_place_and_its_cause(string text, int position, int length, string cause)
    {
        var mistake = Assert.Throws<FormulaException>(() => Formula.Parse(text, Names));
        Assert.Equal((position, length), (mistake.Position, mistake.Length));
        Assert.Contains(cause, mistake.Message);
        Assert.Equal(mistake.At("reward"), Assert.Single(Formula.Check(text, Names, "reward")));
    }

    [Fact]
    public void Any_text_is_compiled_or_refused_with_a_place_inside_it()
    {
        string[] pieces = ["idle", "1", ".", "e", "(", ")", ",", "min(", "-", "*", "^", "<", "=", " ", "not ", " or ", "🚕", "\0", "\u00a0", "\"", "\n"];
        var random = new RandomSource(2, "formulas");
        for (var i = 0; i < 5000; i++)
        {
            var text = string.Concat(Enumerable.Range(0, random.Next(7)).Select(_ => pieces[random.Next(pieces.Length)]));
            if (Record.Exception(() => Formula.Parse(text, Names).Evaluate(Values)) is { } error)
            {
                var mistake = Assert.IsType<FormulaException>(error);
                Assert.InRange(mistake.Position + mistake.Length, 0, text.Length);
            }
        }
    }

    [Theory]
    [InlineData("(", 900, "32 deep")]
    [InlineData("-", 1900, "250 operations")]
    [InlineData("1^", 900, "250 operations")]
    [InlineData("not ", 400, "250 operations")]
    [InlineData("1+", 1_000_000, "2,000 characters")]
    public void Length_and_nesting_are_limited(string piece, int times, string limit) =>
        Assert.Contains(limit, Assert.Single(Formula.Check(string.Concat(Enumerable.Repeat(piece, times)) + "1", Names, "rule")).Message);

    [Fact]
    public void The_deepest_formula_works() =>
        Assert.Equal(2, Formula.Parse(
            string.Concat(Enumerable.Repeat("abs(-", 32)) + new string('-', 180) + "requests" + new string(')', 32), Names).Evaluate(Values));

    [Fact]
    public void It_knows_its_names_and_evaluates_without_allocating()
    {
        var formula = Formula.Parse("max(requests, 1) ^ 2", Names);
        Assert.Equal([false, true, false], Enumerable.Range(0, 3).Select(formula.Uses));
        formula.Evaluate(Values);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var value = formula.Evaluate(Values);
        Assert.Equal((4, before), (value, GC.GetAllocatedBytesForCurrentThread()));
    }

    private static bool Holds(double value) => value != 0 && !double.IsNaN(value);

    private static double Bit(bool truth) => truth ? 1 : 0;

    /// <summary>A formula's text, how tightly its top binds, and its value, worked out with no parser.</summary>
    private static (string Text, int Level, double Value) Tree(RandomSource random, int depth)
    {
        switch (depth == 0 ? random.Next(2) : 2 + random.Next(8))
        {
            case 0:
                var number = random.Next(13) / 4.0;
                return ($"{number}", 8, number);
            case 1:
                var name = random.Next(Names.Length);
                return (Names[name], 8, Values[name]);
            case 2:
                var negated = Operand(6);
                return ($"-{negated.Text}", 6, -negated.Value);
            case 3:
                var denied = Operand(2);
                return ($"not {denied.Text}", 2, Bit(!Holds(denied.Value)));
            case 4:
                var function = Functions[random.Next(Functions.Length)];
                var given = Enumerable.Range(0, function.Arguments).Select(_ => Operand(0)).ToList();
                return ($"{function.Name}({string.Join(", ", given.Select(x => x.Text))})", 8, function.Apply([.. given.Select(x => x.Value)]));
            default:
                var (sign, level, apply) = Operators[random.Next(2) == 0 ? random.Next(8) : 8 + random.Next(5)];
                var (left, right) = (Operand(level is 3 or 7 ? level + 1 : level), Operand(level == 7 ? 6 : level + 1));
                return ($"{left.Text} {sign} {right.Text}", level, apply(left.Value, right.Value));
        }

        (string Text, double Value) Operand(int least)
        {
            var (text, level, value) = Tree(random, depth - 1);
            return (level < least ? $"({text})" : text, value);
        }
    }
}
