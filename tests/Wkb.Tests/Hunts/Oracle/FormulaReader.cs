using System.Globalization;
using System.Text.RegularExpressions;
using Function = System.Func<Wkb.Tests.Hunts.Taylor, Wkb.Tests.Hunts.Taylor>;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Reads the part of the formula language that the hunts use, with no code of the generator. A condition, and the
/// branch of a root or a logarithm, is decided at the centre of the series.
/// </summary>
internal sealed partial class FormulaReader
{
    private readonly Queue<string> _tokens;
    private readonly IReadOnlyDictionary<string, Number> _members;

    private FormulaReader(string formula, IReadOnlyDictionary<string, Number> members) =>
        (_tokens, _members) = (new(Token().Matches(formula).Select(match => match.Value)), members);

    public static Function Read(string formula, IReadOnlyDictionary<string, Number> members)
    {
        var reader = new FormulaReader(formula, members);
        Function function = reader.Pieces();
        return reader._tokens.Count == 0 ? function : throw new FormatException(formula);
    }

    private static Function Named(string name) => name switch
    {
        "exp" => Taylor.Exp,
        "log" => Taylor.Log,
        "sin" => Taylor.Sin,
        "cos" => Taylor.Cos,
        "tanh" => Taylor.Tanh,
        "sqrt" => u => Taylor.Pow(u, 0.5),
        "sinh" => u => (Taylor.Exp(u) - Taylor.Exp(-u)) / 2,
        "sech" => u => Taylor.Exp(-Named("abs")(u)) is var decay ? 2 * decay / (1 + (decay * decay)) : 0,
        "abs" => u => u[0].Re.High < 0 ? -u : u,
        _ => throw new FormatException(name),
    };

    private static Function Constant(Taylor value) => _ => value;

    [GeneratedRegex(@"[\d.]+(e-?\d+)?|\w+|\S")]
    private static partial Regex Token();

    private bool Take(string token) => _tokens.TryPeek(out string? next) && next == token && _tokens.TryDequeue(out _);

    private Function Before(string token)
    {
        Function inner = Pieces();
        return Take(token) ? inner : throw new FormatException(token);
    }

    private Function Pieces()
    {
        Function left = Sum();
        if (!Take("<"))
        {
            return left;
        }

        (Function right, Function then, Function otherwise) = (Before("?"), Before(":"), Pieces());
        return x => left(x)[0].Re < right(x)[0].Re ? then(x) : otherwise(x);
    }

    private Function Sum() => Chain(Product, ("+", (u, v) => u + v), ("-", (u, v) => u - v));

    private Function Product() => Chain(Power, ("*", (u, v) => u * v), ("/", (u, v) => u / v));

    private Function Chain(Func<Function> operand, params (string Token, Func<Taylor, Taylor, Taylor> Join)[] operators)
    {
        Function chain = operand();
        while (operators.FirstOrDefault(o => Take(o.Token)).Join is { } join)
        {
            (Function left, Function right) = (chain, operand());
            chain = x => join(left(x), right(x));
        }

        return chain;
    }

    private Function Power()
    {
        if (Take("-"))
        {
            Function negated = Power();
            return x => -negated(x);
        }

        Function operand = Operand();
        return Take("^") && Power() is var power ? x => Taylor.Pow(operand(x), power(x)) : operand;
    }

    private Function Operand()
    {
        string token = _tokens.Dequeue();
        if (token == "(")
        {
            return Before(")");
        }

        if (Take("("))
        {
            (Function outer, Function inner) = (Named(token), Before(")"));
            return x => outer(inner(x));
        }

        return token switch
        {
            "x" => x => x,
            "i" => Constant(Number.I),
            _ when char.IsDigit(token[0]) => Constant(DoubleDouble.Parse(token, CultureInfo.InvariantCulture)),
            _ => Constant(_members[token]),
        };
    }
}
