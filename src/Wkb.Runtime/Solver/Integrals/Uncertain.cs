using System.Numerics;

namespace Wkb.Solver;

/// <summary>A complex number, and a bound on its absolute error.</summary>
internal readonly record struct Uncertain(Complex Value, double Error)
{
    public static implicit operator Uncertain(double exact) => new(exact, 0);

    public static Uncertain operator +(Uncertain x, Uncertain y) => Rounded(x.Value + y.Value, x.Error + y.Error);

    public static Uncertain operator -(Uncertain x) => new(-x.Value, x.Error);

    public static Uncertain operator -(Uncertain x, Uncertain y) => x + -y;

    public static Uncertain operator *(Uncertain x, Uncertain y) => Rounded(
        x.Value * y.Value, (x.Error * y.Value.Magnitude) + (y.Error * (x.Value.Magnitude + x.Error)));

    /// <summary>The error is infinite if the divisor may be 0.</summary>
    public static Uncertain operator /(Uncertain x, Uncertain y)
    {
        Complex quotient = x.Value / y.Value;
        double room = y.Value.Magnitude - y.Error;
        double error = (x.Error + (quotient.Magnitude * y.Error)) / room;
        return Rounded(quotient, room > 0 ? error : double.PositiveInfinity);
    }

    /// <summary>The error over the size, which is 0 for an exact 0 and never NaN.</summary>
    public double RelativeError => Error == 0 ? 0 : double.MinNumber(Error / Value.Magnitude, double.MaxValue);

    /// <summary>The same number, with one more error.</summary>
    public Uncertain Plus(double error) => this with { Error = Error + error };

    private static Uncertain Rounded(Complex value, double error) =>
        new(value, error + (2 * Arithmetic.Lanes.Roundoff * value.Magnitude));
}
