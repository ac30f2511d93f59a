using System.Numerics;
using CsCheck;

namespace Wkb.Generator.Tests.Harness;

/// <summary>
/// A formula that is smooth on the real line but for its pieces, and the same function written in C#.
/// </summary>
/// <param name="Text">The formula.</param>
/// <param name="Value">Its value at a complex point, on the piece that holds a real one.</param>
internal sealed record RandomFormula(string Text, Func<Complex, double, Complex> Value)
{
    private static readonly RandomFormula[] Leaves =
    [
        new("x", (x, _) => x), new("x", (x, _) => x), new("x", (x, _) => x), new("(0.7*x)", (x, _) => 0.7 * x),
        new("(1 - x/3)", (x, _) => 1 - (x / 3)),
        new("(k*x)", (x, _) => 1.5 * x), new("k", (_, _) => 1.5), new("0.3", (_, _) => 0.3),
        new("(pi/4)", (_, _) => Math.PI / 4),
    ];

    private static readonly (string Text, Func<Complex, Complex> Value)[] Functions =
    [
        ("(-#)", u => -u), ("(#^2)", u => u * u), ("((-#)^3/8)", u => -u * u * u / 8),
        ("((#/2)^n)", u => u * u * u / 8), ("(#/k)", u => u / 1.5),
        ("exp(#/2)", u => Complex.Exp(u / 2)), ("(2^-#)", u => Complex.Pow(2, -u)), ("(k^#)", u => Complex.Pow(1.5, u)),
        ("sin(#)", Complex.Sin), ("cos(#)", Complex.Cos), ("tan(sin(#))", u => Complex.Tan(Complex.Sin(u))),
        ("atan(#)", Complex.Atan),
        ("sinh(#/2)", u => Complex.Sinh(u / 2)), ("cosh(#/2)", u => Complex.Cosh(u / 2)), ("tanh(#)", Complex.Tanh),
        ("sech(#)", u => 1 / Complex.Cosh(u)),
        ("(sech(#)^2)", u => Complex.Pow(Complex.Cosh(u), -2)),
        ("(cosh(#)^-1.5)", u => Complex.Pow(Complex.Cosh(u), -1.5)),
        ("(1/cosh(#)^k)", u => Complex.Pow(Complex.Cosh(u), -1.5)),
        ("asin(cos(#)/2)", u => Complex.Asin(Complex.Cos(u) / 2)),
        ("acos(tanh(#)/2)", u => Complex.Acos(Complex.Tanh(u) / 2)),
        ("log(2 + #^2)", u => Complex.Log(2 + (u * u))), ("log10(3 + sin(#))", u => Complex.Log10(3 + Complex.Sin(u))),
        ("sqrt(1 + #^2)", u => Complex.Sqrt(1 + (u * u))), ("cbrt(-1 - #^2)", u => -Complex.Pow(1 + (u * u), 1.0 / 3)),
        ("((1 + #^2)^-2)", u => Complex.Pow(1 + (u * u), -2)),
        ("((2 + cos(#))^0.3)", u => Complex.Pow(2 + Complex.Cos(u), 0.3)),
        ("((1 + #^2)^-1.5)", u => Complex.Pow(1 + (u * u), -1.5)),
        ("((1 + #^2)^-k)", u => Complex.Pow(1 + (u * u), -1.5)),
        ("(1/(1 + exp(#)))", u => 1 / (1 + Complex.Exp(u))),
        ("((k + 2*exp(-#))^-0.5)", u => 1 / Complex.Sqrt(1.5 + (2 * Complex.Exp(-u)))),
        ("(exp(#)/(3 + exp(2*#)))", u => Complex.Exp(u) / (3 + Complex.Exp(2 * u))),
        ("(sinh(#)/(2 + cosh(#)))", u => Complex.Sinh(u) / (2 + Complex.Cosh(u))),
        ("(sinh(#)/cosh(2*#))", u => Complex.Sinh(u) / Complex.Cosh(2 * u)),
        ("(exp(-#)*sech(#))", u => Complex.Exp(-u) / Complex.Cosh(u)),
        ("erf(sin(#))", u => Erf(Complex.Sin(u))), ("erfc(cos(#))", u => 1 - Erf(Complex.Cos(u))),
        ("expm1(#/2)", u => Complex.Exp(u / 2) - 1), ("log1p(#^2)", u => Complex.Log(1 + (u * u))),
        ("log(1 + exp(#))", u => Complex.Log(1 + Complex.Exp(u))),
        ("asinh(#)", u => Complex.ImaginaryOne * Complex.Asin(-Complex.ImaginaryOne * u)),
        ("acosh(3 + sin(#))",
            u => Complex.Log(3 + Complex.Sin(u) + Complex.Sqrt(Complex.Pow(3 + Complex.Sin(u), 2) - 1))),
        ("atanh(sin(#)/2)", u => Complex.Log((2 + Complex.Sin(u)) / (2 - Complex.Sin(u))) / 2),
    ];

    private static readonly (string Text, Func<Complex, Complex, Complex> Value)[] Operators =
    [
        ("(# + $)", (u, v) => u + v), ("(# - $)", (u, v) => u - v), ("(#*$)", (u, v) => u * v),
        ("(#*$ - $)", (u, v) => (u * v) - v),
        ("(#/(2 + $^2))", (u, v) => u / (2 + (v * v))), ("(#/(1 + $^2)^2)", (u, v) => u / Complex.Pow(1 + (v * v), 2)),
        ("((2 + sin(#))^cos($))", (u, v) => Complex.Pow(2 + Complex.Sin(u), Complex.Cos(v))),
    ];

    /// <summary>The same formulas on every run, for one seed.</summary>
    public static RandomFormula[] Draw(int count, int depth, ulong seed)
    {
        PCG random = new(1, seed);
        Gen<RandomFormula> formulas = Of(depth);
        return [.. Enumerable.Range(0, count).Select(_ => formulas.Generate(random, null, out Size _))];
    }

    public static Gen<T> Pick<T>(T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>By Maclaurin's series, for an argument below about 2.</summary>
    private static Complex Erf(Complex z)
    {
        (Complex sum, Complex power) = (0, z);
        for (int n = 0; n < 60; n++)
        {
            sum += power / ((2 * n) + 1);
            power *= -z * z / (n + 1);
        }

        return 2 / Math.Sqrt(Math.PI) * sum;
    }

    private static Gen<RandomFormula> Of(int depth)
    {
        if (depth == 0)
        {
            return Pick(Leaves);
        }

        Gen<RandomFormula> inner = Of(depth - 1);
        return Gen.Frequency(
            (1, inner),
            (5,
                Gen.Select(
                    Pick(Functions),
                    inner,
                    (f, u) => new RandomFormula(f.Text.Replace("#", u.Text), (x, at) => f.Value(u.Value(x, at))))),
            (4, Gen.Select(Pick(Operators), inner, inner, (f, u, v) =>
                new RandomFormula(
                    f.Text.Replace("#", u.Text).Replace("$", v.Text),
                    (x, at) => f.Value(u.Value(x, at), v.Value(x, at))))),
            (1, Gen.Select(inner, inner, inner, (c, u, v) =>
                new RandomFormula(
                    $"({c.Text} < 0.45 ? {u.Text} : {v.Text})",
                    (x, at) => (c.Value(at, at).Real < 0.45 ? u : v).Value(x, at)))),
            (1, Gen.Select(inner, inner, (u, v) =>
                new RandomFormula($"max({u.Text}, abs({v.Text}) - 0.21)", (x, at) =>
                    u.Value(at, at).Real < Math.Abs(v.Value(at, at).Real) - 0.21
                        ? (Math.CopySign(1, v.Value(at, at).Real) * v.Value(x, at)) - 0.21
                        : u.Value(x, at)))));
    }
}
