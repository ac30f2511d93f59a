namespace Wkb.Generator.Tests.Harness;

/// <summary>
/// Texts that may or may not be formulas: random, built by a grammar, damaged, or as large as is allowed.
/// </summary>
/// <param name="seed">The same seed gives the same text.</param>
/// <param name="samples">Texts to start from.</param>
internal sealed class RandomText(int seed, string[] samples)
{
    private const int Longest = 10_000;

    private static readonly string[] Operands =
    [
        "x", "x", "x", "x", "k", "n", "tiny", "i", "e", "pi", "0", "1", "-1", "2", "3", "0.5", "0.1", "1e300", "1e-300",
        "1023", "1e9", "(1/3)", "7^400", "(x-1)", "(2x)", "1.000000000000000000000000000001",
    ];

    private static readonly string[] Patterns =
    [
        "#+$", "#-$", "#*$", "#/$", "(#)^($)", "(#)*($)", "(#)/($)", "-(#)", "(#)^2", "(#)^-3", "(#)^1.5", "(#)^64",
        "sqrt(#)", "cbrt(#)", "exp(#)", "log(#)", "log(#,$)", "sin(#)", "cos(#)", "tan(#)", "cot(#)", "acos(#)",
        "asin(#)", "atan(#)", "cosh(#)", "sinh(#)", "tanh(#)", "sech(#)", "1/(1+exp(#))", "($)/(exp(x)+#)", "1/cosh(#)",
        "abs(#)", "log(1+exp(#))", "min(#,$)", "(#<$?#:$)", "(x>=#||$<=k?$:1)", "erf(#)", "erfc(#)", "asinh(#)",
        "acosh(#)", "atanh(#)", "expm1(#)", "log1p(#)", "sign(#)", "step(#)", "heaviside(#,$)", "floor(#)", "ceil(#)",
        "mod(#,$)",
    ];

    private static readonly string[] Fragments =
    [
        .. Operands, .. "+-*/^()[]{}|,?:<>=.;@_ \n\"\\'²⁻⁽√½π₀!&%\0\uD835\uDC65".Select(c => c.ToString()),
        "sin(", "max(", "mod(", "if", "else", "&&", "Math.", "np.", "E", "1e", "*/", "u=", "u", "=>", "lambda ",
        "(double)",
    ];

    private readonly Random random = new(seed);

    public string Next() => random.Next(1000) switch
    {
        0 => Large(),
        < 50 => string.Concat(Enumerable.Range(0, random.Next(20)).Select(_ => (char)random.Next(char.MaxValue + 1))),
        < 350 => string.Concat(Enumerable.Range(0, random.Next(12)).Select(_ => Pick(Fragments))),
        < 600 => Damaged(Pick(samples)),
        < 820 => Damaged(Formula()),
        _ => Formula(),
    };

    /// <summary>A sum or a product, a nest, or a chain of definitions, up to the limits.</summary>
    public string Large()
    {
        string pattern = Pick(Patterns), text = Pick(Operands), joint = Pick(["+", "*", "/", "-"]);
        int kind = random.Next(3), seedOfPart = random.Next();
        if (kind == 2)
        {
            int count = random.Next(2, 40);
            string Earlier(int i) => i == 0 ? Expression(1) : $"u{Math.Max(i - 1 - (random.Next(4) / 2), 0)}";
            string Definition(int i) => Fill(
                random.Next(3) == 0 ? Pick(Patterns) : pattern,
                Earlier(i),
                random.Next(2) == 0 ? Earlier(i) : Expression(1));

            return string.Concat(Enumerable.Range(0, count).Select(i => $"u{i}={Definition(i)};")) + $"u{count - 1}";
        }

        for (int j = 1; j < (kind == 0 ? Longest : 1 + (seedOfPart % 200)); j++)
        {
            // Each part has the same shape, and a number of its own.
            string part = new RandomText(seedOfPart, samples).Expression(seedOfPart % 3).Replace("x)", $"{j}*x)");
            string longer = kind == 0 ? $"{text}{joint}({part}+{j})" : Fill(pattern, text, part);
            text = longer.Length <= Longest ? longer : text;
            j = longer.Length <= Longest ? j : Longest;
        }

        return text;
    }

    private static string Fill(string pattern, string u, string v) => pattern.Replace("#", u).Replace("$", v);

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];

    private string Formula() => random.Next(5) == 0
        ? $"u = {Expression(2)}; {Fill(Pick(Patterns), "u", Fill(Pick(Patterns), Expression(1), "u"))}"
        : Expression(random.Next(1, 5));

    private string Expression(int depth) => depth == 0 || random.Next(6) == 0
        ? Pick(Operands)
        : Fill(Pick(Patterns), Expression(depth - 1), Expression(depth - 1));

    private string Damaged(string text)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int start = random.Next(text.Length + 1), end = Math.Min(start + random.Next(4), text.Length);
            string insert = random.Next(4) switch
            {
                0 => "",
                1 => text[random.Next(end + 1)..end],
                _ => Pick(Fragments),
            };
            text = text[..start] + insert + text[end..];
        }

        return text;
    }
}
