using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;
using Plane = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb;

public readonly partial struct DoubleDouble :
    IExponentialFunctions<DoubleDouble>,
    IHyperbolicFunctions<DoubleDouble>,
    ILogarithmicFunctions<DoubleDouble>,
    IPowerFunctions<DoubleDouble>,
    IRootFunctions<DoubleDouble>,
    ITrigonometricFunctions<DoubleDouble>
{
    /// <summary>Whole powers up to this are multiplied out, which is exact wherever the result can be.</summary>
    private const int LargestMultipliedPower = 1100;

    /// <summary>
    /// A logarithm this close to a whole number may be one, but for its rounding. Any small value would do.
    /// </summary>
    private const double NearlyWhole = 1e-25;

    /// <summary>
    /// Past this angle, three doubles of π reduce it less accurately than the platform reduces each part.
    /// </summary>
    private const double LargestReducedAngle = 1e30;

    /// <inheritdoc/>
    public static DoubleDouble E => new(Math.E, WideConstants.ELow);

    /// <inheritdoc/>
    public static DoubleDouble Pi => new(Math.PI, Angle.PiLow);

    /// <inheritdoc/>
    public static DoubleDouble Tau => new(Math.Tau, 2 * Angle.PiLow);

    /// <inheritdoc/>
    public static DoubleDouble Sqrt(DoubleDouble x) => OrPlain(Number.Sqrt(x.Wide), Math.Sqrt(x.High));

    /// <inheritdoc/>
    public static DoubleDouble Cbrt(DoubleDouble x) =>
        WholeRootOr(OrPlain(Derived<Number>.Cbrt(x.Wide), Math.Cbrt(x.High)), x, 3);

    /// <inheritdoc/>
    public static DoubleDouble RootN(DoubleDouble x, int n) =>
        n == 0 ? double.NaN : WholeRootOr(IsNegative(x) && n % 2 != 0 ? -Pow(-x, One / n) : Pow(x, One / n), x, n);

    /// <inheritdoc/>
    public static DoubleDouble Hypot(DoubleDouble x, DoubleDouble y) =>
        OrPlain(Plane.Abs(new(x.Wide, y.Wide)), double.Hypot(x.High, y.High));

    /// <summary>xʸ. Its relative error is about 1e-32·|y·ln x| where that product is large.</summary>
    public static DoubleDouble Pow(DoubleDouble x, DoubleDouble y)
    {
        if (x.High == 0 || !IsFinite(x) || !IsFinite(y))
        {
            return Math.Pow(x.High, y.High);
        }

        if (y == 0.5)
        {
            return Sqrt(x);
        }

        if (!IsInteger(y) || Math.Abs(y.High) > LargestMultipliedPower
            || Math.Abs(Math.Log(Math.Abs(x.High)) * y.High) > 650)
        {
            return new(Derived<Number>.Pow(x.Wide, y.Wide));
        }

        DoubleDouble power = One;
        for (int bits = (int)Math.Abs(y.High); bits > 0; bits >>= 1, x *= x)
        {
            power = bits % 2 == 1 ? power * x : power;
        }

        return IsNegative(y) ? One / power : power;
    }

    /// <inheritdoc/>
    public static DoubleDouble Exp(DoubleDouble x) => new(Number.Exp(x.Wide));

    /// <inheritdoc/>
    public static DoubleDouble ExpM1(DoubleDouble x) => OrPlain(Number.ExpMinusOne(x.Wide), double.ExpM1(x.High));

    /// <inheritdoc/>
    public static DoubleDouble Exp2(DoubleDouble x) => Pow(2.0, x);

    /// <inheritdoc/>
    public static DoubleDouble Exp10(DoubleDouble x) => Pow(10.0, x);

    /// <inheritdoc/>
    public static DoubleDouble Exp2M1(DoubleDouble x) => Abs(x) < One ? ExpM1(x * Log(2.0)) : Exp2(x) - One;

    /// <inheritdoc/>
    public static DoubleDouble Exp10M1(DoubleDouble x) => Abs(x) < One ? ExpM1(x * Log(10.0)) : Exp10(x) - One;

    /// <inheritdoc/>
    public static DoubleDouble Log(DoubleDouble x) => new(Number.Log(x.Wide));

    /// <summary>The logarithm to a base. It is exact for a whole power of the base.</summary>
    public static DoubleDouble Log(DoubleDouble x, DoubleDouble newBase)
    {
        DoubleDouble log = newBase == One ? double.NaN : Log(x) / Log(newBase), whole = Round(log);
        if (!(Abs(log - whole) < NearlyWhole && Abs(whole) <= LargestMultipliedPower))
        {
            return log;
        }

        DoubleDouble rest = Log(x / Pow(newBase, whole)) / Log(newBase);
        return Abs(rest) < NearlyWhole ? whole + rest : log;
    }

    /// <inheritdoc/>
    public static DoubleDouble LogP1(DoubleDouble x) =>
        OrPlain(Derived<Number>.LogOnePlus(x.Wide), Math.Log(1 + x.High));

    /// <inheritdoc/>
    public static DoubleDouble Log2P1(DoubleDouble x) => Abs(x) < 0.5 ? LogP1(x) / Log(2.0) : Log2(One + x);

    /// <inheritdoc/>
    public static DoubleDouble Log10P1(DoubleDouble x) => Abs(x) < 0.5 ? LogP1(x) / Log(10.0) : Log10(One + x);

    /// <inheritdoc/>
    public static DoubleDouble Log2(DoubleDouble x) => Log(x, 2.0);

    /// <inheritdoc/>
    public static DoubleDouble Log10(DoubleDouble x) => Log(x, 10.0);

    /// <summary>sin x and cos x. Past |x| = 1e17 they lose digits, down to the accuracy of double past 1e30.</summary>
    public static (DoubleDouble Sin, DoubleDouble Cos) SinCos(DoubleDouble x)
    {
        if (!(Math.Abs(x.High) < LargestReducedAngle))
        {
            Complex turn = Complex.FromPolarCoordinates(1, x.High) * Complex.FromPolarCoordinates(1, x.Low);
            return (turn.Imaginary, turn.Real);
        }

        Number.SinCos(x.Wide, out Number sin, out Number cos);
        return (OrPlain(sin, x.High), new(cos));
    }

    /// <inheritdoc/>
    public static DoubleDouble Sin(DoubleDouble x) => SinCos(x).Sin;

    /// <inheritdoc/>
    public static DoubleDouble Cos(DoubleDouble x) => SinCos(x).Cos;

    /// <inheritdoc/>
    public static DoubleDouble Tan(DoubleDouble x) => Quotient(SinCos(x));

    /// <inheritdoc/>
    public static DoubleDouble Asin(DoubleDouble x) => new(Derived<Number>.Asin(x.Wide));

    /// <inheritdoc/>
    public static DoubleDouble Acos(DoubleDouble x) =>
        Abs(x) <= One ? new DoubleDouble(Derived<Number>.Acos(x.Wide)) : double.NaN;

    /// <inheritdoc/>
    public static DoubleDouble Atan(DoubleDouble x) => OrPlain(Number.Atan(x.Wide), x.High);

    /// <inheritdoc/>
    public static (DoubleDouble SinPi, DoubleDouble CosPi) SinCosPi(DoubleDouble x)
    {
        // Whole quarter turns come off exactly, so the zeros are exact.
        DoubleDouble turn = x - (2 * Round(x / 2)), quarters = Round(2 * turn);
        (DoubleDouble sin, DoubleDouble cos) = SinCos(Pi * (turn - (quarters / 2)));
        return quarters.High switch
        {
            0 => (sin, cos),
            1 => (cos, Zero - sin),
            -1 => (-cos, sin),
            _ => (Zero - sin, -cos),
        };
    }

    /// <inheritdoc/>
    public static DoubleDouble SinPi(DoubleDouble x) => SinCosPi(x).SinPi;

    /// <inheritdoc/>
    public static DoubleDouble CosPi(DoubleDouble x) => SinCosPi(x).CosPi;

    /// <inheritdoc/>
    public static DoubleDouble TanPi(DoubleDouble x) => Quotient(SinCosPi(x));

    /// <inheritdoc/>
    public static DoubleDouble AsinPi(DoubleDouble x) => Asin(x) / Pi;

    /// <inheritdoc/>
    public static DoubleDouble AcosPi(DoubleDouble x) => Acos(x) / Pi;

    /// <inheritdoc/>
    public static DoubleDouble AtanPi(DoubleDouble x) => Atan(x) / Pi;

    /// <inheritdoc/>
    public static DoubleDouble Sinh(DoubleDouble x) =>
        OrPlain(Derived<Number>.SinhCosh(x.Wide).Sinh, Math.Sinh(x.High));

    /// <inheritdoc/>
    public static DoubleDouble Cosh(DoubleDouble x) =>
        OrPlain(Derived<Number>.SinhCosh(x.Wide).Cosh, Math.Cosh(x.High));

    /// <inheritdoc/>
    public static DoubleDouble Tanh(DoubleDouble x) => OrPlain(Derived<Number>.Tanh(x.Wide), Math.Tanh(x.High));

    /// <summary>1/cosh x.</summary>
    public static DoubleDouble Sech(DoubleDouble x) => new(Derived<Number>.Sech(x.Wide));

    /// <inheritdoc/>
    public static DoubleDouble Asinh(DoubleDouble x) =>
        OrPlain(Plane.Asin(new(default, x.Wide)).Im, Math.Asinh(x.High));

    /// <inheritdoc/>
    public static DoubleDouble Acosh(DoubleDouble x) =>
        x >= One ? Abs(OrPlain(Plane.Asin(new(x.Wide, default)).Im, Math.Acosh(x.High))) : double.NaN;

    /// <inheritdoc/>
    public static DoubleDouble Atanh(DoubleDouble x) =>
        Abs(x) <= One ? OrPlain(Plane.Atan(new(default, x.Wide)).Im, Math.Atanh(x.High)) : double.NaN;

    /// <summary>The whole number whose n-th power is x, if there is one near the computed root.</summary>
    private static DoubleDouble WholeRootOr(DoubleDouble root, DoubleDouble x, int n) =>
        Round(root) is var whole && Pow(whole, n) == x ? whole : root;

    private static DoubleDouble Quotient((DoubleDouble Sin, DoubleDouble Cos) pair) => pair.Sin / pair.Cos;
}
