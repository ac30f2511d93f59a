using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>
/// A disc that holds every value that a formula takes on a disc of the complex plane. One evaluation in these
/// numbers tests Hypothesis A of the paper. A real formula has real centres, and costs little more than one point.
/// </summary>
/// <remarks>Rounding is not directed: the balls are asked about factors of a thousand, not about last digits.</remarks>
internal readonly struct Ball<T> : IKernelNumber<Ball<T>>
    where T : unmanaged, IField<T, Scalar>
{
    public readonly T Centre;
    public readonly double Radius;

    /// <summary>A bound on |z| from below. It can be positive where the disc holds 0, as for a wide exponential.</summary>
    public readonly double Lower;

    /// <summary>Whether a branch point may lie in the disc. The values are then still bounded by <see cref="Upper"/>.</summary>
    private readonly bool _branches;

    [MethodImpl(AggressiveInlining)]
    private Ball(T centre, double radius, double lower, bool branches)
    {
        Centre = centre;
        Radius = radius;
        Lower = double.MaxNative(Size(centre) - radius, lower);
        _branches = branches;
    }

    /// <summary>A bound on |z| from above; infinite or NaN if there is none.</summary>
    public double Upper
    {
        [MethodImpl(AggressiveInlining)]
        get => Size(Centre) + Radius;
    }

    /// <summary>Whether the formula is shown to be holomorphic and bounded on the disc.</summary>
    public bool IsHolomorphic => !_branches && Upper < double.PositiveInfinity;

    private static Ball<T> Unbounded => new(default, double.PositiveInfinity, 0, true);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator +(Ball<T> x, Ball<T> y) =>
        new(x.Centre + y.Centre, x.Radius + y.Radius, double.MaxNative(double.MaxNative(x.Lower - y.Upper, y.Lower - x.Upper), 0), x._branches | y._branches);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator -(Ball<T> x, Ball<T> y) => x + -y;

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator -(Ball<T> x) => new(-x.Centre, x.Radius, x.Lower, x._branches);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator *(Ball<T> x, Ball<T> y) =>
        new(x.Centre * y.Centre, (x.Upper * y.Radius) + (Size(y.Centre) * x.Radius), x.Lower * y.Lower, x._branches | y._branches);

    [MethodImpl(NoInlining)]
    public static Ball<T> operator /(Ball<T> x, Ball<T> y)
    {
        if (!(y.Lower > 0))
        {
            return Unbounded;
        }

        // |1/z − 1/c| = |z − c|/(|z|·|c|), and is at most 1/|z| + 1/|c|.
        double size = Size(y.Centre), radius = Math.Min(y.Radius / size, 1 + (y.Lower / size)) / y.Lower;
        return x * new Ball<T>(T.From(1) / y.Centre, radius, 1 / y.Upper, y._branches);
    }

    /// <summary>The disc of that radius around a point of the real axis.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Ball<T> Around(double centre, double radius) => new(T.From(centre), radius, 0, false);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> From(double value) => Around(value, 0);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> From(double high, double low) => Around(high, 0);

    public static Ball<T> FromComplex(double real, double imaginary) => new(T.FromComplex(real, imaginary), 0, 0, false);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> MultiplyAdd(Ball<T> x, Ball<T> y, Ball<T> z) => (x * y) + z;

    [MethodImpl(NoInlining)]
    public static Ball<T> Sqrt(Ball<T> x)
    {
        // |√z − √c| = |z − c|/|√z + √c|, and the two roots are within a right angle while the disc leaves out 0.
        T root = T.Sqrt(x.Centre);
        double lower = Math.Sqrt(x.Lower);
        double radius = x.Radius < Size(x.Centre) ? x.Radius / (Size(root) + lower) : Size(root) + Math.Sqrt(x.Upper);
        return new(root, radius, lower, x._branches || (x.Radius > 0 && !(x.Lower > 0)));
    }

    public static Ball<T> Cbrt(Ball<T> x) => Power(x, T.Cbrt(x.Centre), 1.0 / 3);

    public static Ball<T> Pow(Ball<T> x, Ball<T> y) =>
        y.Radius == 0 && T.Imaginary(y.Centre) == 0 ? Power(x, T.Pow(x.Centre, y.Centre), T.Real(y.Centre)) : Exp(y * Log(x));

    [MethodImpl(NoInlining)]
    public static Ball<T> Exp(Ball<T> x)
    {
        T centre = T.Exp(x.Centre);
        double real = T.Real(x.Centre), size = Size(centre);
        if (Math.Abs(real) + x.Radius < 700)
        {
            double growth = Math.Exp(x.Radius);
            return new(centre, size * (x.Radius < 1e-3 ? x.Radius * growth : growth - 1), size / growth, x._branches);
        }

        return new(centre, Math.Exp(real + x.Radius) - size, Math.Exp(real - x.Radius), x._branches);
    }

    [MethodImpl(NoInlining)]
    public static Ball<T> Log(Ball<T> x)
    {
        double ratio = x.Radius / Size(x.Centre);
        return ratio < 1 ? new(T.Log(x.Centre), ratio / Math.Sqrt(1 - ratio), 0, x._branches) : Unbounded;
    }

    [MethodImpl(NoInlining)]
    public static void SinCos(Ball<T> x, out Ball<T> sin, out Ball<T> cos)
    {
        T.SinCos(x.Centre, out T s, out T c);
        AdditionTheorem(x, s, c, 0, out sin, out cos);
    }

    [MethodImpl(NoInlining)]
    public static void SinhCosh(Ball<T> x, out Ball<T> sinh, out Ball<T> cosh)
    {
        T.SinhCosh(x.Centre, out T s, out T c);
        double clearance = Math.Abs(T.Real(x.Centre)) - x.Radius;
        AdditionTheorem(x, s, c, clearance > 0 ? Math.Sinh(clearance) : 0, out sinh, out cosh);
    }

    public static Ball<T> Asin(Ball<T> x) => Arc(x, T.Asin(x.Centre));

    public static Ball<T> Acos(Ball<T> x) => Arc(x, T.Acos(x.Centre));

    [MethodImpl(NoInlining)]
    public static Ball<T> Atan(Ball<T> x)
    {
        // The derivative is 1/((z − i)(z + i)).
        double real = T.Real(x.Centre), imaginary = T.Imaginary(x.Centre);
        double above = double.Hypot(real, imaginary - 1), below = double.Hypot(real, imaginary + 1), nearer = Math.Min(above, below);
        return nearer > x.Radius ? new(T.Atan(x.Centre), x.Radius / nearer / (nearer - x.Radius), 0, x._branches) : Unbounded;
    }

    [MethodImpl(NoInlining)]
    public static Ball<T> Logistic(Ball<T> x)
    {
        bool negative = T.Real(x.Centre) < 0;
        Ball<T> small = Exp(negative ? x : -x), sum = From(1) + small;

        // e⁻ᶻ lies in a sector around the positive axis, which keeps it away from −1 however large it is.
        double angle = Math.Abs(T.Imaginary(x.Centre)) + x.Radius;
        double clearance = angle < Math.PI / 2 ? 1 : Math.Max(2 - (2 * angle / Math.PI), 0);
        return (negative ? small : From(1)) / new Ball<T>(sum.Centre, sum.Radius, Math.Max(sum.Lower, clearance), sum._branches);
    }

    [MethodImpl(NoInlining)]
    public static Ball<T> Tanh(Ball<T> x) => MultiplyAdd(From(2), Logistic(x + x), From(-1));

    [MethodImpl(NoInlining)]
    public static Ball<T> Sech(Ball<T> x)
    {
        x = T.Real(x.Centre) < 0 ? -x : x;
        return From(2) * Exp(-x) * Logistic(x + x);
    }

    [MethodImpl(AggressiveInlining)]
    private static double Size(T x) => T.Abs(x).Value;

    /// <summary>|sin(c + z) − sin c| ≤ |sin c|·(cosh r − 1) + |cos c|·sinh r, and likewise for cos, sinh and cosh.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void AdditionTheorem(Ball<T> x, T s, T c, double lower, out Ball<T> sin, out Ball<T> cos)
    {
        double growth = Math.Exp(x.Radius), excess = x.Radius < 1e-3 ? x.Radius * growth : growth - 1;
        double even = 0.5 * excess * (excess / growth), odd = excess - even;
        sin = new(s, (Size(s) * even) + (Size(c) * odd), lower, x._branches);
        cos = new(c, (Size(c) * even) + (Size(s) * odd), lower, x._branches);
    }

    /// <summary>zᵖ for a real constant p, given its value at the centre.</summary>
    [MethodImpl(NoInlining)]
    private static Ball<T> Power(Ball<T> x, T centre, double p)
    {
        double low = Math.Pow(x.Lower, p), high = Math.Pow(x.Upper, p), ratio = x.Radius / Size(x.Centre);
        double radius = x.Radius == 0 ? 0 : Size(centre) + Math.Max(low, high);
        if (ratio < 1)
        {
            // The derivative is p·zᵖ/z.
            radius = Math.Min(radius, Math.Abs(p) * Math.Max(low, high) * ratio / (1 - ratio));
        }

        return new(centre, radius, Math.Min(low, high), x._branches || (x.Radius > 0 && !(x.Lower > 0)));
    }

    /// <summary>asin or acos, given its value at the centre. The derivative is ±1/√((1 − z)(1 + z)).</summary>
    [MethodImpl(NoInlining)]
    private static Ball<T> Arc(Ball<T> x, T centre)
    {
        double right = Size(x.Centre - T.From(1)) - x.Radius, left = Size(x.Centre + T.From(1)) - x.Radius;
        return right > 0 && left > 0
            ? new(centre, x.Radius / Math.Sqrt(right * left), 0, x._branches)
            : new(centre, 4 * (x.Radius + Math.Sqrt(x.Radius)), 0, x._branches || x.Radius > 0);
    }
}
