using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>
/// The range of a complex formula on a stretch of the real axis, as a range for each part. An imaginary part that is
/// tiny keeps its sign here, which it cannot in a ball. So this shows that an argument stays on one side of a cut.
/// </summary>
internal readonly record struct Rectangle(Interval Re, Interval Im, bool MayCrossCut = false) : IKernelNumber<Rectangle>
{
    private bool IsReal => Im.Size == 0;

    /// <summary>A cut belongs to its upper side, so to touch it from there is not to cross it.</summary>
    private bool CrossesNegativeAxis => !(Re.Low > 0 || Im.Low >= 0 || Im.High < 0);

    /// <summary>The cuts along the imaginary axis belong to its right side.</summary>
    private bool CrossesImaginaryAxis => !(Re.Low >= 0 || Re.High < 0);

    public static Rectangle operator +(Rectangle x, Rectangle y) =>
        new(x.Re + y.Re, x.Im + y.Im, x.MayCrossCut | y.MayCrossCut);

    public static Rectangle operator -(Rectangle x, Rectangle y) => x + -y;

    public static Rectangle operator -(Rectangle x) => new(-x.Re, -x.Im, x.MayCrossCut);

    public static Rectangle operator *(Rectangle x, Rectangle y) =>
        new((x.Re * y.Re) - (x.Im * y.Im), (x.Re * y.Im) + (x.Im * y.Re), x.MayCrossCut | y.MayCrossCut);

    public static Rectangle operator /(Rectangle x, Rectangle y) => x * (y.IsReal
        ? y with { Re = Interval.From(1) / y.Re }
        : y with { Re = y.Re / y.Norm(), Im = -y.Im / y.Norm() });

    public static Rectangle Between(double from, double to) => new(Interval.Between(from, to), default);

    public static Rectangle From(double value) => FromComplex(value, 0);

    public static Rectangle From(double high, double low) => From(high);

    public static Rectangle FromComplex(double real, double imaginary) =>
        new(Interval.From(real), Interval.From(imaginary));

    public static Rectangle MultiplyAdd(Rectangle x, Rectangle y, Rectangle z) => (x * y) + z;

    public static Rectangle Square(Rectangle x) =>
        x with { Re = Interval.Square(x.Re) - Interval.Square(x.Im), Im = Interval.From(2) * x.Re * x.Im };

    public static Rectangle AddSquare(Rectangle sum, Rectangle x) => sum + Square(x);

    public static Rectangle SubtractSquare(Rectangle sum, Rectangle x) => sum - Square(x);

    public static Rectangle Sqrt(Rectangle x) => x.AtCorners(Complex<Scalar>.Sqrt).Crossing(x.CrossesNegativeAxis);

    public static Rectangle Cbrt(Rectangle x) =>
        x.IsReal ? x with { Re = Interval.Cbrt(x.Re) }
        : x.Re.High < 0 ? -Cbrt(-x)
        : Exp(Log(x) * From(1.0 / 3)).Crossing(x.CrossesImaginaryAxis);

    public static Rectangle Exp(Rectangle x)
    {
        Interval.SinCos(x.Im, out Interval sin, out Interval cos);
        Interval size = Interval.Exp(x.Re);
        return x with { Re = size * cos, Im = size * sin };
    }

    public static Rectangle Log(Rectangle x) => new(
        Interval.From(0.5) * Interval.Log(x.Norm()),
        x.AtCorners(static z => new(default, Angle.Of(z.Re, z.Im))).Im,
        x.MayCrossCut || x.CrossesNegativeAxis);

    public static Rectangle Pow(Rectangle x, Rectangle y)
    {
        // A whole power has no cut, though the logarithm's angle then ranges all the way round.
        bool whole = y.IsReal && y.Re.Low == y.Re.High && double.IsInteger(y.Re.Low);
        Rectangle log = Log(x);
        return Exp(y * (whole && x.CrossesNegativeAxis ? new(log.Re, new(-Math.PI, Math.PI), x.MayCrossCut) : log));
    }

    public static void SinCos(Rectangle x, out Rectangle sin, out Rectangle cos)
    {
        Interval.SinCos(x.Re, out Interval s, out Interval c);
        Interval.SinhCosh(x.Im, out Interval sh, out Interval ch);
        sin = x with { Re = s * ch, Im = c * sh };
        cos = x with { Re = c * ch, Im = -(s * sh) };
    }

    public static void SinhCosh(Rectangle x, out Rectangle sinh, out Rectangle cosh)
    {
        SinCos(x.TimesI(), out Rectangle sin, out cosh);
        sinh = -sin.TimesI();
    }

    public static Rectangle Asin(Rectangle x) =>
        x.ByMeanValue(Complex<Scalar>.Asin, Sqrt(From(1) - x) * Sqrt(From(1) + x));

    public static Rectangle Acos(Rectangle x) => From(Math.PI / 2) - Asin(x);

    public static Rectangle Asinh(Rectangle x) => -Asin(x.TimesI()).TimesI();

    public static Rectangle Atan(Rectangle x) =>
        x.ByMeanValue(Complex<Scalar>.Atan, AddSquare(From(1), x)).Crossing(x.CrossesImaginaryAxis && !(x.Im.Size < 1));

    public static Rectangle Logistic(Rectangle x) =>
        x.IsReal ? x with { Re = Interval.Logistic(x.Re) }
        : x.Re.High < 0 ? Exp(x) / (From(1) + Exp(x))
        : From(1) / (From(1) + Exp(-x));

    public static Rectangle Tanh(Rectangle x) => (From(2) * Logistic(x + x)) - From(1);

    public static Rectangle Sech(Rectangle x) => x.Re.High < 0 ? Sech(-x) : From(2) * Exp(-x) * Logistic(x + x);

    // These three have real arguments in every formula.
    public static Rectangle Softplus(Rectangle x) => x with { Re = Interval.Softplus(x.Re) };

    public static Rectangle Erf(Rectangle x) => x with { Re = Interval.Erf(x.Re) };

    public static Rectangle Erfc(Rectangle x) => x with { Re = Interval.Erfc(x.Re) };

    private Interval Norm() => Interval.Square(Re) + Interval.Square(Im);

    private Rectangle TimesI() => new(-Im, Re, MayCrossCut);

    private Rectangle Crossing(bool crosses) => this with { MayCrossCut = MayCrossCut || crosses };

    /// <summary>
    /// The range of a function whose parts are monotone in each part of z, on either side of the real axis.
    /// </summary>
    private Rectangle AtCorners(Func<Complex<Scalar>, Complex<Scalar>> function)
    {
        Rectangle? hull = null;
        double nearestToAxis = Math.Max(Im.Low, Math.Min(Im.High, 0));
        foreach (double re in (ReadOnlySpan<double>)[Re.Low, Re.High])
        {
            foreach (double im in (ReadOnlySpan<double>)[Im.Low, nearestToAxis, Im.High])
            {
                Complex<Scalar> value = function(Complex<Scalar>.FromComplex(re, im));
                Rectangle point = FromComplex(value.Re, value.Im), known = hull ?? point;
                hull = new(Interval.Hull(known.Re, point.Re), Interval.Hull(known.Im, point.Im), MayCrossCut);
            }
        }

        return hull.GetValueOrDefault();
    }

    /// <summary>f(c) + (z − c)/run, where the run is the range of 1/f'.</summary>
    private Rectangle ByMeanValue(Func<Complex<Scalar>, Complex<Scalar>> function, Rectangle run)
    {
        (double re, double im) = (0.5 * (Re.Low + Re.High), 0.5 * (Im.Low + Im.High));
        Complex<Scalar> value = function(Complex<Scalar>.FromComplex(re, im));
        return FromComplex(value.Re, value.Im) + ((this - FromComplex(re, im)) / run);
    }
}
