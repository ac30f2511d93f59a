using System.Numerics;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>A complex number in double-double. Functions take their principal values.</summary>
internal readonly record struct Number(Real Re, Real Im)
{
    public static readonly Number I = new(0.0, 1.0);

    /// <summary>B₂ₙ/(2n(2n − 1)), the coefficients of Stirling's series.</summary>
    private static readonly Real[] s_stirling =
    [
        (Real)1.0 / 12.0, (Real)(-1.0) / 360.0, (Real)1.0 / 1260.0, (Real)(-1.0) / 1680.0, (Real)1.0 / 1188.0,
        (Real)(-691.0) / 360360.0, (Real)1.0 / 156.0, (Real)(-3617.0) / 122400.0,
    ];

    public bool IsReal => Im.High == 0;

    /// <summary>The modulus, in double.</summary>
    public double Size => IsReal ? Math.Abs(Re.High) : double.Hypot(Re.High, Im.High);

    public Real Norm => (Re * Re) + (Im * Im);

    public Complex Rounded => new(Re.High, Im.High);

    public static implicit operator Number(Real x) => new(x, default);

    public static implicit operator Number(double x) => new(x, default);

    public static implicit operator Number(int x) => new((double)x, default);

    public static implicit operator Number(Complex z) => new(z.Real, z.Imaginary);

    public static Number operator -(Number z) => new(-z.Re, -z.Im);

    public static Number operator +(Number u, Number v) => new(u.Re + v.Re, v.IsReal ? u.Im : u.Im + v.Im);

    public static Number operator -(Number u, Number v) => u + -v;

    public static Number operator *(Number u, Number v) => u.IsReal && v.IsReal
        ? u.Re * v.Re
        : new Number((u.Re * v.Re) - (u.Im * v.Im), (u.Re * v.Im) + (u.Im * v.Re));

    public static Number operator /(Number u, Number v)
    {
        if (v.IsReal)
        {
            return new(u.Re / v.Re, u.IsReal ? default : u.Im / v.Re);
        }

        int shift = -Math.ILogB(v.Size);
        Number unit = v.Scale(shift);
        return (u * new Number(unit.Re, -unit.Im) / unit.Norm).Scale(shift);
    }

    public static Number Exp(Number z)
    {
        if (z.IsReal)
        {
            return Real.Exp(z.Re);
        }

        (Real sin, Real cos) = Real.SinCos(z.Im);
        return z.Re.High == 0 ? new Number(cos, sin) : new Number(cos, sin) * Real.Exp(z.Re);
    }

    public static Number Log(Number z)
    {
        if (z.IsReal)
        {
            return z.Re.High < 0 ? new Number(Real.Log(-z.Re), Real.Pi) : Real.Log(z.Re);
        }

        // What is left of the angle after a turn by its double is so small that it equals its tangent.
        double angle = z.Rounded.Phase;
        Number turned = z * Exp(new(0.0, -angle));
        return new(Real.Log(turned.Re), angle + (turned.Im / turned.Re));
    }

    public static Number Sqrt(Number z)
    {
        if (z.IsReal)
        {
            return z.Re.High < 0 ? new Number(0.0, Real.Sqrt(-z.Re)) : Real.Sqrt(z.Re);
        }

        Number root = Complex.Sqrt(z.Rounded);
        return (root + (z / root)) * 0.5;
    }

    /// <summary>A logarithm of Γ(z), by Stirling's series beyond 40, where its error is below 1e-27.</summary>
    public static Number LogGamma(Number z)
    {
        Number shifts = 0;
        while (z.Re.High < 40)
        {
            Number product = 1;
            for (int n = 0; n < 10; n++, z += 1)
            {
                product *= z;
            }

            shifts += Log(product);
        }

        Number tail = s_stirling.Reverse().Aggregate((Number)0, (sum, c) => (sum / (z * z)) + c) / z;
        return ((z - 0.5) * Log(z)) - z + (Real.Log(Real.Tau) * 0.5) + tail - shifts;
    }

    /// <summary>This times 2ⁿ.</summary>
    public Number Scale(long n)
    {
        int shift = (int)Math.Clamp(n, -5000, 5000);
        Real Part(Real x) => new(Math.ScaleB(x.High, shift), Math.ScaleB(x.Low, shift));
        return shift == 0 ? this : new(Part(Re), IsReal ? default : Part(Im));
    }

    public override string ToString() => IsReal ? $"{Re:G20}" : $"({Re:G20}, {Im:G20})";
}
