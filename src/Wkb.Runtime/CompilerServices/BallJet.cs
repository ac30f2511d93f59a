using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// Balls for a formula's first Taylor coefficients on a disc, in units of its radius. A ball forgets that the terms of
/// x² − 2x + 1 move together. Here each coefficient also bounds how far the one before it can stray, so a sum's ball
/// is as narrow as its true variation, up to the cube of the radius.
/// </summary>
internal struct BallJet<T> : IKernelNumber<BallJet<T>>
    where T : unmanaged, IField<T, Scalar>
{
    private const int Length = 4;

    private Coefficients _balls;

    /// <summary>The value at the centre. Where a sum cancels, its rounding may be all of the radius.</summary>
    private Rounded<T, Scalar> _centre;

    public readonly Ball<T> Value => _balls[0];

    public static BallJet<T> operator +(BallJet<T> x, BallJet<T> y)
    {
        Jet.AddScaled<Ball<T>>(Ball<T>.From(1), y._balls, x._balls);
        x._centre += y._centre;
        for (int k = Length - 1; k > 0 && x._balls[k].IsHolomorphic && x.Value.IsHolomorphic; k--)
        {
            double rounding = k == 1 ? Lanes.Roundoff * x._centre.Error : 0;
            x._balls[k - 1] = x._balls[k - 1].Within((k * x._balls[k].Upper) + rounding);
        }

        return x;
    }

    public static BallJet<T> operator -(BallJet<T> x, BallJet<T> y) => x + -y;

    public static BallJet<T> operator -(BallJet<T> x)
    {
        Jet.Scale<Ball<T>>(Ball<T>.From(-1), x._balls, x._balls);
        x._centre = -x._centre;
        return x;
    }

    public static BallJet<T> operator *(BallJet<T> x, BallJet<T> y)
    {
        Jet.Multiply<Ball<T>>(x._balls, y._balls, x._balls);
        x._centre *= y._centre;
        return x;
    }

    public static BallJet<T> operator /(BallJet<T> x, BallJet<T> y)
    {
        Jet.Divide<Ball<T>>(x._balls, y._balls, x._balls);
        x._centre /= y._centre;
        return x;
    }

    /// <summary>The variable itself, on a disc.</summary>
    public static BallJet<T> Of(Ball<T> disc)
    {
        BallJet<T> x = Constant(disc);
        x._balls[1] = Ball<T>.From(disc.Radius);
        return x;
    }

    public static BallJet<T> From(double value) => Constant(Ball<T>.From(value));

    public static BallJet<T> From(double high, double low) =>
        From(high) with { _centre = Rounded<T, Scalar>.From(high, low) };

    public static BallJet<T> FromComplex(double real, double imaginary) =>
        Constant(Ball<T>.FromComplex(real, imaginary));

    public static BallJet<T> MultiplyAdd(BallJet<T> x, BallJet<T> y, BallJet<T> z) => (x * y) + z;

    public static BallJet<T> Sqrt(BallJet<T> x) =>
        x.Power(Ball<T>.Sqrt(x.Value), Rounded<T, Scalar>.Sqrt(x._centre), Ball<T>.From(0.5));

    public static BallJet<T> Cbrt(BallJet<T> x) =>
        x.Power(Ball<T>.Cbrt(x.Value), Rounded<T, Scalar>.Cbrt(x._centre), Ball<T>.From(1.0 / 3));

    public static BallJet<T> Pow(BallJet<T> x, BallJet<T> y) => y.Value.Radius == 0
        ? x.Power(Ball<T>.Pow(x.Value, y.Value), Rounded<T, Scalar>.Pow(x._centre, y._centre), y.Value)
        : Exp(y * Log(x));

    public static BallJet<T> Exp(BallJet<T> x)
    {
        BallJet<T> w = new() { _centre = Rounded<T, Scalar>.Exp(x._centre) };
        Jet.Exp<Ball<T>>(x._balls, w._balls);
        return w;
    }

    public static BallJet<T> ExpMinusOne(BallJet<T> x) =>
        x.Integral(Ball<T>.ExpMinusOne(x.Value), Rounded<T, Scalar>.ExpMinusOne(x._centre), Exp(x));

    public static BallJet<T> Log(BallJet<T> x) =>
        x.Integral(Ball<T>.Log(x.Value), Rounded<T, Scalar>.Log(x._centre), From(1) / x);

    public static BallJet<T> LogOnePlus(BallJet<T> x) =>
        x.Integral(Ball<T>.LogOnePlus(x.Value), Rounded<T, Scalar>.LogOnePlus(x._centre), From(1) / (From(1) + x));

    public static BallJet<T> Softplus(BallJet<T> x) =>
        x.Integral(Ball<T>.Softplus(x.Value), Rounded<T, Scalar>.Softplus(x._centre), Logistic(x));

    public static void SinCos(BallJet<T> x, out BallJet<T> sin, out BallJet<T> cos)
    {
        (sin, cos) = (default, default);
        Rounded<T, Scalar>.SinCos(x._centre, out sin._centre, out cos._centre);
        Jet.SinCos<Ball<T>>(x._balls, sin._balls, cos._balls);
    }

    public static void SinhCosh(BallJet<T> x, out BallJet<T> sinh, out BallJet<T> cosh)
    {
        (sinh, cosh) = (default, default);
        Rounded<T, Scalar>.SinhCosh(x._centre, out sinh._centre, out cosh._centre);
        Jet.SinhCosh<Ball<T>>(x._balls, sinh._balls, cosh._balls);
    }

    public static BallJet<T> Asin(BallJet<T> x) =>
        x.Integral(Ball<T>.Asin(x.Value), Rounded<T, Scalar>.Asin(x._centre), ArcSlope(x));

    public static BallJet<T> Acos(BallJet<T> x) =>
        x.Integral(Ball<T>.Acos(x.Value), Rounded<T, Scalar>.Acos(x._centre), -ArcSlope(x));

    public static BallJet<T> Atan(BallJet<T> x) =>
        x.Integral(Ball<T>.Atan(x.Value), Rounded<T, Scalar>.Atan(x._centre), From(1) / (From(1) + (x * x)));

    public static BallJet<T> Asinh(BallJet<T> x) =>
        x.Integral(Ball<T>.Asinh(x.Value), Rounded<T, Scalar>.Asinh(x._centre), From(1) / Sqrt(From(1) + (x * x)));

    public static BallJet<T> Erf(BallJet<T> x) =>
        x.Integral(Ball<T>.Erf(x.Value), Rounded<T, Scalar>.Erf(x._centre), ErfSlope(x));

    public static BallJet<T> Erfc(BallJet<T> x) =>
        x.Integral(Ball<T>.Erfc(x.Value), Rounded<T, Scalar>.Erfc(x._centre), -ErfSlope(x));

    public static BallJet<T> Tanh(BallJet<T> x)
    {
        BallJet<T> w = new() { _centre = Rounded<T, Scalar>.Tanh(x._centre) }, slope = default;
        Jet.Tanh<Ball<T>>(x._balls, w._balls, slope._balls);
        return w;
    }

    public static BallJet<T> Sech(BallJet<T> x)
    {
        BallJet<T> w = new() { _centre = Rounded<T, Scalar>.Sech(x._centre) }, slope = default, tanh = Tanh(x);
        Jet.Sech<Ball<T>>(x._balls, tanh._balls, w._balls, slope._balls);
        return w;
    }

    public static BallJet<T> Logistic(BallJet<T> x)
    {
        BallJet<T> w = new() { _centre = Rounded<T, Scalar>.Logistic(x._centre) }, slope = default;
        Jet.Logistic<Ball<T>>(x._balls, w._balls, slope._balls);
        return w;
    }

    private static BallJet<T> Constant(Ball<T> value)
    {
        BallJet<T> x = new() { _centre = new(value.Centre, default) };
        x._balls[0] = value;
        return x;
    }

    private static BallJet<T> ArcSlope(BallJet<T> x) => From(1) / (Sqrt(From(1) - x) * Sqrt(From(1) + x));

    private static BallJet<T> ErfSlope(BallJet<T> x) => From(ErrorFunction.Slope) * Exp(-(x * x));

    private readonly BallJet<T> Power(Ball<T> value, Rounded<T, Scalar> centre, Ball<T> exponent)
    {
        BallJet<T> w = new() { _centre = centre };
        Jet.Power<Ball<T>>(value, _balls, exponent, w._balls);
        return w;
    }

    private readonly BallJet<T> Integral(Ball<T> value, Rounded<T, Scalar> centre, BallJet<T> slope)
    {
        BallJet<T> w = new() { _centre = centre };
        Jet.Integral<Ball<T>>(value, _balls, slope._balls, w._balls);
        return w;
    }

    [InlineArray(Length)]
    private struct Coefficients
    {
        private Ball<T> _first;
    }
}
