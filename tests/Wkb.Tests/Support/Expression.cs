using System.Globalization;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Support;

/// <summary>A formula as text for the generator, and as a function for the tests' own integrator.</summary>
/// <param name="Text">The formula.</param>
/// <param name="At">Its value at a point, on the piece that holds a second point.</param>
/// <param name="Switches">The functions whose signs choose the piece.</param>
internal sealed record Expression(string Text, Func<Real, Real, Real> At, Expression[] Switches)
{
    public static readonly Expression X = new("x", (x, _) => x, []);

    /// <summary>The decimal that the number prints as, exactly.</summary>
    public static implicit operator Expression(double number)
    {
        string text = number.ToString("R", CultureInfo.InvariantCulture);
        Real exact = Real.Parse(text, CultureInfo.InvariantCulture);
        return new(number < 0 ? $"({text})" : text, (_, _) => exact, []);
    }

    public static Expression operator +(Expression u, Expression v) =>
        Join($"({u.Text} + {v.Text})", u, v, (p, q) => p + q);

    public static Expression operator -(Expression u, Expression v) =>
        Join($"({u.Text} - {v.Text})", u, v, (p, q) => p - q);

    public static Expression operator *(Expression u, Expression v) =>
        Join($"({u.Text}*{v.Text})", u, v, (p, q) => p * q);

    public static Expression operator /(Expression u, Expression v) =>
        Join($"({u.Text}/{v.Text})", u, v, (p, q) => p / q);

    /// <summary>u &lt; v ? then : otherwise.</summary>
    public static Expression IfLess(Expression u, Expression v, Expression then, Expression otherwise) => new(
        $"({u.Text} < {v.Text} ? {then.Text} : {otherwise.Text})",
        (x, inside) => (u.At(inside, inside) < v.At(inside, inside) ? then : otherwise).At(x, inside),
        [u - v, .. u.Switches, .. v.Switches, .. then.Switches, .. otherwise.Switches]);

    public static Expression Max(Expression u, Expression v) =>
        IfLess(u, v, v, u) with { Text = $"max({u.Text}, {v.Text})" };

    public Expression Abs() => IfLess(this, 0, 0 - this, this) with { Text = $"abs({Text})" };

    public Expression Call(string name, Func<Real, Real> function) =>
        new($"{name}({Text})", (x, inside) => function(At(x, inside)), Switches);

    public Expression Power(int n) => new($"({Text}^{n})", (x, inside) => Repeat(At(x, inside), n), Switches);

    public Expression Power(Expression exponent) => Join($"({Text}^{exponent.Text})", this, exponent, Real.Pow);

    private static Real Repeat(Real x, int n) => n == 1 ? x : x * Repeat(x, n - 1);

    private static Expression Join(string text, Expression u, Expression v, Func<Real, Real, Real> operation) =>
        new(text, (x, inside) => operation(u.At(x, inside), v.At(x, inside)), [.. u.Switches, .. v.Switches]);
}
