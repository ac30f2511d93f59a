namespace Wkb.Arithmetic;

// The functions that have no branches: they are entire, or have only poles.
internal readonly partial struct Ball<T>
{
    /// <summary>Below this radius eʳ − 1 would cancel, and r·eʳ bounds it closely.</summary>
    private const double SmallRadius = 1e-3;

    /// <summary>
    /// The radius of the sine of a real number stops here, where it would soon overflow. The sine is at most 1 on the
    /// axis, so the ball is small only beside a factor that makes its product negligible there, as e⁻ˣ does for cos x.
    /// </summary>
    private const double LargestRipple = 1e40, RippleRadius = 92;

    /// <summary>
    /// That of an exponential stops here, so that its product with one that has underflowed is no NaN.
    /// </summary>
    private const double LargestRadius = 1e290;

    /// <summary>The largest |Im z| on the disc.</summary>
    private double Height
    {
        [MethodImpl(AggressiveInlining)]
        get => Math.Abs(T.Imaginary(Centre)) + Radius;
    }

    [MethodImpl(NoInlining)]
    public static Ball<T> Exp(Ball<T> x) => Exponential(x);

    public static Ball<T> ExpMinusOne(Ball<T> x) => (Exp(x) - From(1)).Recentred(T.ExpMinusOne(x.Centre));

    [MethodImpl(NoInlining)]
    public static void SinCos(Ball<T> x, out Ball<T> sin, out Ball<T> cos)
    {
        T.SinCos(x.Centre, out T s, out T c);
        if (x.Radius > RippleRadius && (x.Marks & BallMarks.OffAxis) == 0)
        {
            (sin, cos) = (new(s, LargestRipple, 0, x.Marks), new(c, LargestRipple, 0, x.Marks));
            return;
        }

        AdditionTheorem(x, s, c, 0, out sin, out cos);
    }

    [MethodImpl(NoInlining)]
    public static void SinhCosh(Ball<T> x, out Ball<T> sinh, out Ball<T> cosh)
    {
        T.SinhCosh(x.Centre, out T s, out T c);
        double clearance = Math.Abs(T.Real(x.Centre)) - x.Radius;
        AdditionTheorem(x, s, c, clearance > 0 ? Math.Sinh(clearance) : 0, out sinh, out cosh);
    }

    [MethodImpl(NoInlining)]
    public static Ball<T> Logistic(Ball<T> x) => LogisticOf(x);

    [MethodImpl(NoInlining)]
    public static Ball<T> Tanh(Ball<T> x)
    {
        // Near 0 this form keeps its radius, and loses its centre.
        Ball<T> tanh = MultiplyAdd(From(2), LogisticOf(x + x), From(-1));
        return Size(x.Centre) < SmallRadius ? tanh.Recentred(T.Tanh(x.Centre)) : tanh;
    }

    [MethodImpl(NoInlining)]
    public static Ball<T> Sech(Ball<T> x)
    {
        Ball<T> small = Exponential(T.Real(x.Centre) < 0 ? x : -x);
        return From(2) * small * Reciprocal(OnePlus(small * small, 2 * x.Height));
    }

    public static Ball<T> Erf(Ball<T> x) => new(T.Erf(x.Centre), ErfRadius(x), 0, x.Marks);

    public static Ball<T> Erfc(Ball<T> x) => new(T.Erfc(x.Centre), ErfRadius(x), 0, x.Marks);

    /// <summary>A ball is too large for registers, so the functions that are built on this take it inline.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Ball<T> Exponential(in Ball<T> x)
    {
        T centre = T.Exp(x.Centre);
        double real = T.Real(x.Centre), size = Size(centre);
        if (Math.Abs(real) + x.Radius < 700)
        {
            double growth = Math.Exp(x.Radius);
            return new(
                centre, size * (x.Radius < SmallRadius ? x.Radius * growth : growth - 1), size / growth, x.Marks);
        }

        double radius = Math.Exp(real + x.Radius) - size;
        return new(
            centre,
            size < LargestRipple ? Math.Min(radius, LargestRadius) : radius,
            Math.Exp(real - x.Radius),
            x.Marks);
    }

    /// <summary>1 + eᶻ, given that exponential and the largest |Im z|.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Ball<T> OnePlus(in Ball<T> exponential, double angle)
    {
        // It lies in a sector around the positive axis, which keeps it away from −1 however large it is.
        Ball<T> sum = From(1) + exponential;
        double clearance = angle < Math.PI / 2 ? 1 : Math.Max(2 - (2 * angle / Math.PI), 0);
        return new(sum.Centre, sum.Radius, Math.Max(sum.Lower, clearance), sum.Marks);
    }

    [MethodImpl(AggressiveInlining)]
    private static Ball<T> LogisticOf(in Ball<T> x)
    {
        bool negative = T.Real(x.Centre) < 0;
        Ball<T> small = Exponential(negative ? x : -x), inverse = Reciprocal(OnePlus(small, x.Height));
        return negative ? small * inverse : inverse;
    }

    /// <summary>The radius times the largest slope, 2/√π·exp(Im² − Re²).</summary>
    private static double ErfRadius(Ball<T> x)
    {
        // The exponent's maximum on the disc that is moved onto the real axis, and what moving it back can add.
        double c = Math.Abs(T.Real(x.Centre)), height = Math.Abs(T.Imaginary(x.Centre)), r = x.Radius;
        double exponent = c > 2 * r ? -(c - r) * (c - r) : (r * r) - (0.5 * c * c);
        return ErrorFunction.Slope * r * Math.Exp(exponent + (height * (height + (2 * r))));
    }

    /// <summary>
    /// |sin(c + z) − sin c| ≤ |sin c|·(cosh r − 1) + |cos c|·sinh r, and likewise for cos, sinh and cosh.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void AdditionTheorem(Ball<T> x, T s, T c, double lower, out Ball<T> sin, out Ball<T> cos)
    {
        double growth = Math.Exp(x.Radius), excess = x.Radius < SmallRadius ? x.Radius * growth : growth - 1;
        double even = 0.5 * excess * (excess / growth), odd = excess - even;
        sin = new(s, (Size(s) * even) + (Size(c) * odd), lower, x.Marks);
        cos = new(c, (Size(c) * even) + (Size(s) * odd), lower, x.Marks);
    }

    /// <summary>The ball about the same centre, computed without cancellation.</summary>
    private Ball<T> Recentred(T centre) => new(centre, Radius, 0, Marks);
}
