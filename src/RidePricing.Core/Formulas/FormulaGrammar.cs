using Parlot;
using Parlot.Fluent;
using static Parlot.Fluent.Parsers;

namespace RidePricing.Core.Formulas;

internal enum TermKind
{
    Number,
    Name,
    Call,
    Operator,
}

/// <summary>A node of a formula's tree, with the characters that name it.</summary>
internal sealed record Term(TermKind Kind, TextSpan Token, params IReadOnlyList<Term> Operands)
{
    public string Text => Token.ToString()!;

    /// <summary>The longest chain of operations below it, itself included.</summary>
    public int Depth { get; } = 1 + Operands.Select(operand => operand.Depth).DefaultIfEmpty().Max();

    public FormulaException Mistake(string reason) => new(Token.Offset, Token.Length, reason);
}

/// <summary>Turns a formula's text into a tree. From loose to tight: or, and, not, a comparison, + and −, * and /, a sign, ^.</summary>
internal static class FormulaGrammar
{
    private const int MostDepth = 250;

    private static readonly Parser<Term> Whole = Build();

    /// <summary>Habits from other languages, and what to write instead.</summary>
    private static readonly (string Typed, string Meant)[] Habits =
    [
        ("**", "^"), ("&&", "and"), ("&", "and"), ("||", "or"), ("|", "or"), ("!", "not"), ("<>", "!="), ("=>", ">="), ("=<", "<="), ("=", "=="),
        ("?", "if(condition, a, b)"), ("×", "*"), ("·", "*"), ("÷", "/"), ("−", "-"), ("–", "-"), ("≤", "<="), ("≥", ">="),
    ];

    public static bool IsNamePart(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';

    /// <exception cref="FormulaException">The text has a mistake, or is past a limit.</exception>
    public static Term Parse(string text)
    {
        if (text.Length > Formula.MostCharacters)
        {
            var reason = $"a formula has at most {Formula.MostCharacters:N0} characters, and this one has {text.Length:N0}.";
            throw new FormulaException(Formula.MostCharacters, text.Length - Formula.MostCharacters, reason);
        }

        // Only brackets make the parser recurse, and only depth the compiler.
        CheckBrackets(text);
        var tree = Whole.Parse(text.TrimEnd())!;
        return tree.Depth <= MostDepth ? tree : throw tree.Mistake($"a formula chains at most {MostDepth} operations.");
    }

    private static Parser<Term> Build()
    {
        var any = Deferred<Term>();
        var close = Symbol(")").Or(Expected<TextSpan>("an operator or \")\""));
        var word = SkipWhiteSpace(Capture(Literals.Pattern(IsNameStart, 1, 1).And(Maybe(Literals.Pattern(IsNamePart)))));
        var name = word.When((_, token) => !Formula.Keywords.Contains(token.ToString()));

        var digits = Literals.Pattern(letter => char.IsAsciiDigit(letter) || letter == '.');
        var exponent = Capture(Literals.AnyOf("eE", 1, 1).And(Maybe(Literals.AnyOf("+-", 1, 1))).And(Literals.Pattern(char.IsAsciiDigit)));
        var number = SkipWhiteSpace(Capture(digits.And(Maybe(exponent)))).Then(token => new Term(TermKind.Number, token));

        var arguments = Symbol(")").Then<IReadOnlyList<Term>>(_ => []).Or(Separated(Symbol(","), any).AndSkip(close));
        var call = name.AndSkip(Symbol("(")).And(arguments).Then(parts => new Term(TermKind.Call, parts.Item1, parts.Item2));
        var bracketed = Symbol("(").SkipAnd(any).AndSkip(close);
        var atom = OneOf(number, call, name.Then(token => new Term(TermKind.Name, token)), bracketed, Expected<Term>("a number, a name or \"(\""));

        var signed = ZeroOrMany(Symbol("-", "+")).And(atom);
        var power = signed.And(ZeroOrMany(Symbol("^").And(signed))).Then(parts => Tower(parts.Item1, parts.Item2, parts.Item3));
        var sum = Chain(Chain(power, Symbol("*", "/")), Symbol("+", "-"));
        var comparison = sum.And(ZeroOrMany(Symbol("<=", ">=", "==", "!=", "<", ">").And(sum))).Then(parts => parts.Item2.Count > 1
            ? throw new Term(TermKind.Operator, parts.Item2[1].Item1).Mistake("comparisons cannot be chained. Write a < b and b < c.")
            : Fold(parts.Item1, parts.Item2));
        var negation = ZeroOrMany(Keyword("not")).And(comparison).Then(parts => Prefix(parts.Item1, parts.Item2));
        any.Parser = Chain(Chain(negation, Keyword("and")), Keyword("or"));
        return any.AndSkip(Always<TextSpan>(default).Eof().Or(Expected<TextSpan>("an operator")));

        Parser<TextSpan> Keyword(string keyword) => word.When((_, token) => token.Span.SequenceEqual(keyword));
    }

    private static bool IsNameStart(char letter) => char.IsAsciiLetter(letter) || letter == '_';

    private static Parser<TextSpan> Maybe(Parser<TextSpan> parser) => parser.Else(default(TextSpan));

    private static Parser<TextSpan> Symbol(params string[] symbols) => SkipWhiteSpace(Capture(OneOf([.. symbols.Select(symbol => Literals.Text(symbol))])));

    private static Parser<Term> Chain(Parser<Term> operand, Parser<TextSpan> sign) =>
        operand.And(ZeroOrMany(sign.And(operand))).Then(parts => Fold(parts.Item1, parts.Item2));

    private static Term Fold(Term first, IReadOnlyList<(TextSpan Sign, Term Operand)> rest) =>
        rest.Aggregate(first, (left, next) => new(TermKind.Operator, next.Sign, left, next.Operand));

    private static Term Prefix(IReadOnlyList<TextSpan> signs, Term operand) =>
        signs.Reverse().Aggregate(operand, (inner, sign) => new(TermKind.Operator, sign, inner));

    /// <summary>Powers group from the right, and a sign covers the powers after it: -a^-b^c is -(a^(-(b^c))).</summary>
    private static Term Tower(IReadOnlyList<TextSpan> signs, Term first, IReadOnlyList<(TextSpan Hat, (IReadOnlyList<TextSpan> Signs, Term Atom) Floor)> rest)
    {
        (TextSpan Hat, Term Exponent)? above = null;
        foreach (var (hat, floor) in rest.Reverse())
        {
            above = (hat, Prefix(floor.Signs, Raised(floor.Atom)));
        }

        return Prefix(signs, Raised(first));

        Term Raised(Term atom) => above is var (hat, exponent) ? new(TermKind.Operator, hat, atom, exponent) : atom;
    }

    /// <summary>The last of some choices: where it is reached, the formula is wrong.</summary>
    private static Parser<T> Expected<T>(string what) => Always<int>(0).Then<T>((context, _) =>
    {
        context.SkipWhiteSpace();
        throw Unexpected(context.Scanner.Buffer, context.Scanner.Cursor.Offset, what);
    });

    private static FormulaException Unexpected(string text, int position, string what)
    {
        if (position >= text.Length)
        {
            return new(text.Length, 0, $"it ends where {what} should follow.");
        }

        foreach (var (typed, meant) in Habits)
        {
            // The first half of ** or <> has passed as an operator.
            for (var start = Math.Max(0, position - typed.Length + 1); start <= position; start++)
            {
                if (text.AsSpan(start).StartsWith(typed))
                {
                    return new(start, typed.Length, $"\"{typed}\" has no meaning here. Did you mean \"{meant}\"?");
                }
            }
        }

        var length = Math.Max(char.IsSurrogatePair(text, position) ? 2 : 1, text.Skip(position).TakeWhile(IsNamePart).Count());
        return new(position, length, $"{Wording.Quote(text.Substring(position, length))} stands where {what} should.");
    }

    private static void CheckBrackets(string text)
    {
        var open = new Stack<int>();
        for (var position = 0; position < text.Length; position++)
        {
            if (text[position] == '(')
            {
                open.Push(position);
            }
            else if (text[position] == ')' && !open.TryPop(out _))
            {
                throw new FormulaException(position, 1, "this \")\" has no \"(\".");
            }

            if (open.Count > Formula.MostBrackets)
            {
                throw new FormulaException(position, 1, $"brackets go at most {Formula.MostBrackets} deep.");
            }
        }

        if (open.TryPop(out var unclosed))
        {
            throw new FormulaException(unclosed, 1, "this \"(\" is never closed.");
        }
    }
}
