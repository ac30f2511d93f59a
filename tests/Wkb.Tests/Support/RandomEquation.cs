using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Support;

/// <summary>A random equation that is finite within 2 of <paramref name="Origin"/>.</summary>
/// <param name="Kind">Which family it is from.</param>
/// <param name="Coefficient">The real part of a.</param>
/// <param name="Imaginary">Its imaginary part, if any.</param>
/// <param name="Damping">γ, if any.</param>
/// <param name="Origin">The middle of its domain.</param>
/// <param name="Marks">Points around a narrow feature, at which an integrator must stop so as to see it.</param>
internal sealed record RandomEquation(
    string Kind, Expression Coefficient, Expression? Imaginary, Expression? Damping, double Origin, double[] Marks)
{
    private static readonly string[] s_kinds =
    [
        "positive", "any sign", "turning", "piecewise", "hidden",
        "damped", "complex", "near pole", "branch point", "shifted",
    ];

    public string Text => Imaginary is null ? Coefficient.Text : $"{Coefficient.Text} + i*{Imaginary.Text}";

    public static RandomEquation Create(int seed)
    {
        var random = new Random(seed);
        string kind = s_kinds[seed % s_kinds.Length];
        double origin = kind == "shifted" ? Math.Round(Math.Pow(10, 1 + (4 * random.NextDouble())), 1) : 0;
        double place = Number(random, -0.9, 0.9);
        Expression x = origin == 0 ? Expression.X : Expression.X - origin, d = x - place;
        Expression Any() => Smooth(random, x, random.Next(1, 4));
        Expression Positive() => random.Next(2) == 0
            ? Number(random, 0.05, 2) + Any().Power(2)
            : Bounded(random, Any()).Call("exp", Real.Exp);
        Expression Either() => random.Next(3) == 0 ? Any() : Positive();
        double width = double.Parse(
            $"{random.Next(1, 10)}e-{random.Next(2, 9)}", System.Globalization.CultureInfo.InvariantCulture);
        Expression a = kind switch
        {
            "positive" => Positive(),
            "any sign" => Any(),
            "turning" => (d.Power(random.Next(1, 7)) + (random.Next(3) == 0 ? width : 0)) * Positive(),
            "piecewise" => random.Next(4) switch
            {
                0 => Expression.IfLess(x, place, Either(), Either()),
                1 => Expression.IfLess(Any(), Any(), Positive(), Either()),
                2 => Expression.Max(Any(), Any()) + 1,
                _ => Any().Abs() + Number(random, 0, 1),
            },
            "hidden" => Positive() + (Number(random, -1, 3) * Narrow(random, d / width)),
            "near pole" => Either() + (Number(random, -1, 1) / (d.Power(2) + (width * 0.01))),
            "branch point" => Either() + (Number(random, -1, 1) * d.Abs().Power(Number(random, 0.3, 2.5))),
            _ => Either(),
        };
        Expression? imaginary = kind == "complex" ? Math.Pow(10, -random.Next(4)) * Any() : null;
        Expression? damping = kind == "damped"
            ? Math.Pow(10, random.Next(-1, 3)) * (random.Next(4) == 0 ? Any().Abs() : Any())
            : null;
        double[] marks = kind is "hidden" or "near pole"
            ? [.. Enumerable.Range(-12, 25).Select(n => place + (n * width))]
            : [];
        return new(kind, a, imaginary, damping, origin, marks);
    }

    private static double Number(Random random, double low, double high) =>
        Math.Round(low + ((high - low) * random.NextDouble()), 3);

    private static Expression Narrow(Random random, Expression u) => random.Next(5) switch
    {
        0 => (0 - u.Power(2)).Call("exp", Real.Exp),
        1 => u.Call("tanh", Real.Tanh),
        2 => u.Call("sech", Real.Sech).Power(2),
        3 => 1 / (1 + u.Power(2)),
        _ => (0.5 - (0.5 * (u / 2).Call("tanh", Real.Tanh))) with { Text = $"(1/(1 + exp({u.Text})))" },
    };

    private static Expression Bounded(Random random, Expression u) => random.Next(5) switch
    {
        0 => u.Call("sin", Real.Sin),
        1 => u.Call("cos", Real.Cos),
        2 => u.Call("tanh", Real.Tanh),
        3 => u.Call("sech", Real.Sech),
        _ => u / (1 + u.Power(2)),
    };

    private static Expression Smooth(Random random, Expression x, int depth)
    {
        if (depth == 0)
        {
            return random.Next(3) == 0 ? x : (Number(random, -3, 3) * x) + Number(random, -1, 1);
        }

        Expression u = Smooth(random, x, depth - 1);
        Expression Other() => Smooth(random, x, random.Next(depth));
        return random.Next(16) switch
        {
            0 or 1 => u + Other(),
            2 => u - (Number(random, 0.1, 0.9) * Other()),
            3 or 4 => Bounded(random, u) * Other(),
            5 => u / (Number(random, 0.2, 2) + Other().Power(2)),
            6 => (Number(random, 0.1, 2) + u.Power(2)).Call("sqrt", Real.Sqrt),
            7 => (Number(random, 0.1, 2) + u.Power(2)).Call("log", Real.Log),
            8 => (1.5 + Bounded(random, u)).Power(Number(random, -2, 2)),
            9 => u.Call("atan", Real.Atan),
            10 => (0.9 * Bounded(random, u)).Call("asin", Real.Asin),
            11 => (2 * Bounded(random, u)).Call("sinh", Real.Sinh),
            12 => (1.2 + Bounded(random, u)).Call("cbrt", Real.Cbrt),
            13 => (1.2 * Bounded(random, u)).Call("tan", Real.Tan),
            _ => Bounded(random, u),
        };
    }
}
