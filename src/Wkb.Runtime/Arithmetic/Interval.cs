using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>What has happened on the way to an interval. A result has all the marks of its operands.</summary>
[Flags]
internal enum IntervalMarks
{
    None = 0,

    /// <summary>See <see cref="Interval.IsPartial"/>.</summary>
    Partial = 1,

    /// <summary>It comes from a stretch, even if rounding has made its ends equal, as for cos x near 0.</summary>
    Varies = 2,

    /// <summary>See <see cref="Interval.MayBeIndeterminate"/>.</summary>
    Indeterminate = 4,
}

/// <summary>
/// The range of a real formula on a stretch of the real axis. Unlike a ball it stays bounded at a point such as 0
/// of exp(−1/x²). Parts outside a function's domain are left out, and the ends are NaN if nothing remains.
/// </summary>
/// <remarks>
/// Rounding is not directed, but for overflow and underflow: the end that is nearer to 0 stays finite, and the
/// farther one stays off 0. So ∞ − ∞ cannot arise. A zero that meets an infinity is a true one, unless it is all that
/// rounding has left of something that varies, such as 1 − cos x.
/// </remarks>
internal readonly struct Interval(double low, double high, IntervalMarks marks = IntervalMarks.None)
    : IKernelNumber<Interval>
{
    public readonly double Low = low > double.MaxValue ? double.MaxValue : low;
    public readonly double High = high < double.MinValue ? double.MinValue : high;

    private readonly IntervalMarks _marks = low < high ? marks | IntervalMarks.Varies : marks;

    /// <summary>
    /// Whether some of the stretch may be outside a function's domain. Like the bounds it can overstate: x − x² is
    /// taken to go below 0 on [0, δ].
    /// </summary>
    public bool IsPartial => (_marks & IntervalMarks.Partial) != 0;

    /// <summary>Whether a part of the formula may be 0/0 or 0·∞, even if the whole is bounded.</summary>
    public bool MayBeIndeterminate => (_marks & IntervalMarks.Indeterminate) != 0;

    /// <summary>The largest absolute value.</summary>
    public double Size => Math.Max(-Low, High);

    private bool IsZero => Low == 0 && High == 0;

    private bool IsConstantZero => IsZero && (_marks & IntervalMarks.Varies) == 0;

    public static Interval operator +(Interval x, Interval y) =>
        new(x.Low + y.Low, x.High + y.High, x._marks | y._marks);

    public static Interval operator -(Interval x, Interval y) => x + -y;

    public static Interval operator -(Interval x) => new(-x.High, -x.Low, x._marks);

    public static Interval operator *(Interval x, Interval y)
    {
        IntervalMarks marks = x._marks | y._marks;
        marks &= x.IsConstantZero || y.IsConstantZero ? ~IntervalMarks.Varies : marks;
        (double a, double b, double c, double d) = (x.Low * y.Low, x.Low * y.High, x.High * y.Low, x.High * y.High);
        if (double.IsFinite(a + b + c + d))
        {
            // An end that is 0 may have underflowed.
            double low = double.MinNative(double.MinNative(a, b), double.MinNative(c, d)) + 0.0;
            double high = double.MaxNative(double.MaxNative(a, b), double.MaxNative(c, d)) + 0.0;
            return new(
                low == 0 && ((x.Low < 0 && y.High > 0) || (x.High > 0 && y.Low < 0)) ? -double.Epsilon : low,
                high == 0 && ((x.High > 0 && y.High > 0) || (x.Low < 0 && y.Low < 0)) ? double.Epsilon : high,
                marks);
        }

        if ((marks & IntervalMarks.Varies) != 0 && (MeetsInfinity(x, y) || MeetsInfinity(y, x)))
        {
            marks |= IntervalMarks.Indeterminate;
            if (x.IsZero || y.IsZero)
            {
                return new(double.NegativeInfinity, double.PositiveInfinity, marks);
            }
        }

        Interval left = Hull(Times(x.Low, y.Low), Times(x.Low, y.High));
        Interval right = Hull(Times(x.High, y.Low), Times(x.High, y.High));
        return new(Math.Min(left.Low, right.Low), Math.Max(left.High, right.High), marks);
    }

    public static Interval operator /(Interval x, Interval y)
    {
        if (x.Size == 0 && y.Size == 0)
        {
            return new(double.NaN, double.NaN, IntervalMarks.Partial);
        }

        bool straddles = y.Low < 0 && y.High > 0;
        double low = straddles || y.High == 0 ? double.NegativeInfinity : 1 / y.High;
        double high = straddles || y.Low == 0 ? double.PositiveInfinity : 1 / y.Low;
        return x * new Interval(low, high, y._marks);
    }

    public static Interval Between(double x, double y) => new(Math.Min(x, y), Math.Max(x, y));

    /// <summary>The least interval that holds both.</summary>
    public static Interval Hull(Interval x, Interval y) =>
        new(Math.Min(x.Low, y.Low), Math.Max(x.High, y.High), x._marks | y._marks);

    public static Interval From(double value) => new(value, value);

    public static Interval From(double high, double low) => From(high);

    public static Interval MultiplyAdd(Interval x, Interval y, Interval z) => (x * y) + z;

    public static Interval Square(Interval x) => x.Absolute() * x.Absolute();

    public static Interval AddSquare(Interval sum, Interval x) => sum + Square(x);

    public static Interval SubtractSquare(Interval sum, Interval x) => sum - Square(x);

    public static Interval Sqrt(Interval x) => x.Within(0, double.PositiveInfinity).Monotone(Math.Sqrt);

    public static Interval Cbrt(Interval x) => x.Monotone(Math.Cbrt);

    public static Interval Exp(Interval x) => x.Monotone(Math.Exp).Positive();

    public static Interval ExpMinusOne(Interval x) => x.Monotone(OnDoubles.ExpMinusOne);

    public static Interval Log(Interval x) => x.Within(0, double.PositiveInfinity).Monotone(Math.Log);

    public static Interval LogOnePlus(Interval x) =>
        x.Within(-1, double.PositiveInfinity).Monotone(OnDoubles.LogOnePlus);

    public static Interval Softplus(Interval x) => x.Monotone(OnDoubles.Softplus).Positive();

    public static Interval Asin(Interval x) => x.Within(-1, 1).Monotone(Math.Asin);

    public static Interval Acos(Interval x) => x.Within(-1, 1).Monotone(Math.Acos);

    public static Interval Atan(Interval x) => x.Monotone(Math.Atan);

    public static Interval Asinh(Interval x) => x.Monotone(Math.Asinh);

    public static Interval Tanh(Interval x) => x.Monotone(Math.Tanh);

    public static Interval Erf(Interval x) => x.Monotone(OnDoubles.Erf);

    public static Interval Erfc(Interval x) => x.Monotone(OnDoubles.Erfc).Positive();

    public static Interval Logistic(Interval x) => x.Monotone(static z => Derived<Scalar>.Logistic(new(z))).Positive();

    public static Interval Sech(Interval x) =>
        x.Absolute().Monotone(static z => Derived<Scalar>.Sech(new(z))).Positive();

    public static void SinhCosh(Interval x, out Interval sinh, out Interval cosh) =>
        (sinh, cosh) = (x.Monotone(Math.Sinh), x.Absolute().Monotone(Math.Cosh));

    public static Interval Pow(Interval x, Interval y)
    {
        if (y.Low != y.High || !double.IsInteger(y.Low))
        {
            return Exp(y * Log(x));
        }

        double n = Math.Abs(y.Low);
        x = double.IsEvenInteger(n) ? x.Absolute() : x;
        (double low, double high) = (Math.Pow(x.Low, n), Math.Pow(x.High, n));
        Interval power = new(
            x.Low < 0 && low == 0 ? -double.Epsilon : low,
            x.High > 0 && high == 0 ? double.Epsilon : high,
            x._marks | y._marks);
        return y.Low < 0 ? From(1) / power : power;
    }

    public static void SinCos(Interval x, out Interval sin, out Interval cos)
    {
        if (x.High - x.Low > 3 || double.IsInfinity(x.Size))
        {
            sin = cos = new(-1, 1, x._marks);
            return;
        }

        // Within less than π, each has an extremum just where the other changes sign.
        (double sinLow, double cosLow) = Math.SinCos(x.Low);
        (double sinHigh, double cosHigh) = Math.SinCos(x.High);
        sin = Between(sinLow, sinHigh);
        cos = Between(cosLow, cosHigh);
        sin = new(cosLow < 0 && cosHigh > 0 ? -1 : sin.Low, cosLow > 0 && cosHigh < 0 ? 1 : sin.High, x._marks);
        cos = new(sinLow > 0 && sinHigh < 0 ? -1 : cos.Low, sinLow < 0 && sinHigh > 0 ? 1 : cos.High, x._marks);
    }

    private static bool MeetsInfinity(Interval zero, Interval other) =>
        zero.Low <= 0 && zero.High >= 0 && double.IsInfinity(other.Size);

    /// <summary>An infinite end is never attained, so zero times it is zero.</summary>
    private static Interval Times(double x, double y)
    {
        double product = x * y;
        return x == 0 || y == 0 ? From(double.IsNaN(x + y) ? double.NaN : 0)
            : product == 0 ? Between(0, double.CopySign(double.Epsilon, product))
            : From(product);
    }

    private Interval Monotone(Func<double, double> function)
    {
        (double first, double second) = (function(Low), function(High));
        return new(Math.Min(first, second), Math.Max(first, second), _marks);
    }

    /// <summary>The range of a function that has no zero, though its upper end may have underflowed.</summary>
    private Interval Positive() => new(Low, Math.Max(High, double.Epsilon), _marks);

    private Interval Absolute() => new(Math.Max(0, Math.Max(Low, -High)), Size, _marks);

    private Interval Within(double low, double high) => High < low || Low > high
        ? new(double.NaN, double.NaN, IntervalMarks.Partial)
        : new(
            Math.Max(Low, low), Math.Min(High, high), _marks | (Low < low || High > high ? IntervalMarks.Partial : 0));
}
