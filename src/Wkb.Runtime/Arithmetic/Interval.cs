using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>
/// The range of a real formula on a stretch of the real axis. Unlike a ball it stays bounded at a point such as 0
/// of exp(−1/x²). Parts outside a function's domain are left out, and the ends are NaN if nothing remains.
/// </summary>
internal readonly struct Interval(double low, double high) : IKernelNumber<Interval>
{
    public readonly double Low = low;
    public readonly double High = high;

    /// <summary>The largest absolute value.</summary>
    public double Size => Math.Max(-Low, High);

    private static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval operator +(Interval x, Interval y)
    {
        double low = x.Low + y.Low, high = x.High + y.High;

        // An overflow in each operand leaves ∞ − ∞.
        return double.IsNaN(low + high) && !double.IsNaN(x.Low) && !double.IsNaN(y.Low) ? Everything : new(low, high);
    }

    public static Interval operator -(Interval x, Interval y) => x + -y;

    public static Interval operator -(Interval x) => new(-x.High, -x.Low);

    public static Interval operator *(Interval x, Interval y)
    {
        Interval left = Between(Times(x.Low, y.Low), Times(x.Low, y.High)), right = Between(Times(x.High, y.Low), Times(x.High, y.High));
        return new(Math.Min(left.Low, right.Low), Math.Max(left.High, right.High));
    }

    public static Interval operator /(Interval x, Interval y) => x * (y.Low < 0 && y.High > 0
        ? Everything
        : new Interval(y.High == 0 ? double.NegativeInfinity : 1 / y.High, y.Low == 0 ? double.PositiveInfinity : 1 / y.Low));

    public static Interval Between(double x, double y) => new(Math.Min(x, y), Math.Max(x, y));

    public static Interval From(double value) => new(value, value);

    public static Interval From(double high, double low) => From(high);

    public static Interval MultiplyAdd(Interval x, Interval y, Interval z) => (x * y) + z;

    public static Interval Sqrt(Interval x) => x.Within(0, double.PositiveInfinity).Monotone(Math.Sqrt);

    public static Interval Cbrt(Interval x) => x.Monotone(Math.Cbrt);

    public static Interval Exp(Interval x) => x.Monotone(Math.Exp);

    public static Interval Log(Interval x) => x.Within(0, double.PositiveInfinity).Monotone(Math.Log);

    public static Interval Asin(Interval x) => x.Within(-1, 1).Monotone(Math.Asin);

    public static Interval Acos(Interval x) => x.Within(-1, 1).Monotone(Math.Acos);

    public static Interval Atan(Interval x) => x.Monotone(Math.Atan);

    public static Interval Tanh(Interval x) => x.Monotone(Math.Tanh);

    public static Interval Logistic(Interval x) => x.Monotone(static z => 1 / (1 + Math.Exp(-z)));

    public static Interval Sech(Interval x) => x.Absolute().Monotone(static z => 1 / Math.Cosh(z));

    public static void SinhCosh(Interval x, out Interval sinh, out Interval cosh) => (sinh, cosh) = (x.Monotone(Math.Sinh), x.Absolute().Monotone(Math.Cosh));

    public static Interval Pow(Interval x, Interval y)
    {
        if (y.Low != y.High || !double.IsInteger(y.Low))
        {
            return Exp(y * Log(x));
        }

        double n = Math.Abs(y.Low);
        x = double.IsEvenInteger(n) ? x.Absolute() : x;
        Interval power = Between(Math.Pow(x.Low, n), Math.Pow(x.High, n));
        return y.Low < 0 ? From(1) / power : power;
    }

    public static void SinCos(Interval x, out Interval sin, out Interval cos)
    {
        if (x.High - x.Low > 3 || double.IsInfinity(x.Size))
        {
            sin = cos = new(-1, 1);
            return;
        }

        // Within less than π, each has an extremum just where the other changes sign.
        (double sinLow, double cosLow) = Math.SinCos(x.Low);
        (double sinHigh, double cosHigh) = Math.SinCos(x.High);
        sin = Between(sinLow, sinHigh);
        cos = Between(cosLow, cosHigh);
        sin = new(cosLow < 0 && cosHigh > 0 ? -1 : sin.Low, cosLow > 0 && cosHigh < 0 ? 1 : sin.High);
        cos = new(sinLow > 0 && sinHigh < 0 ? -1 : cos.Low, sinLow < 0 && sinHigh > 0 ? 1 : cos.High);
    }

    /// <summary>An infinite end is never attained, so zero times it is zero.</summary>
    private static double Times(double x, double y) => (x == 0 && double.IsInfinity(y)) || (y == 0 && double.IsInfinity(x)) ? 0 : x * y;

    private Interval Monotone(Func<double, double> function) => Between(function(Low), function(High));

    private Interval Absolute() => new(Math.Max(0, Math.Max(Low, -High)), Size);

    private Interval Within(double low, double high) => High < low || Low > high ? From(double.NaN) : new(Math.Max(Low, low), Math.Min(High, high));
}
