namespace Wkb.Arithmetic;

// The functions with branch points. Each bounds the branch that it has at the centre, unless the disc meets a cut.
internal readonly partial struct Ball<T>
{
    /// <summary>Whether a cut could be passed over away from its branch point.</summary>
    private bool MayCross =>
        T.IsComplex && Radius > 0 && (Marks & (BallMarks.OffAxis | BallMarks.Continued)) == BallMarks.OffAxis;

    /// <summary>The mark of a root or a power, whose branch point is 0.</summary>
    private BallMarks AtZero => Radius > 0 && !(Lower > 0) ? BallMarks.Singular : BallMarks.None;

    [MethodImpl(NoInlining)]
    public static Ball<T> Sqrt(Ball<T> x)
    {
        // |√z − √c| = |z − c|/|√z + √c|, and the two roots are within a right angle while the disc leaves out 0.
        T root = T.Sqrt(x.Centre);
        double lower = Math.Sqrt(x.Lower);
        bool cut = x.MeetsNegativeAxis(0);
        double radius = x.Radius < Size(x.Centre) && !cut
            ? x.Radius / (Size(root) + lower)
            : Size(root) + Math.Sqrt(x.Upper);
        return Branch(root, radius, lower, x.Marks | x.AtZero, cut);
    }

    public static Ball<T> Cbrt(Ball<T> x) =>
        Power(x, T.Cbrt(x.Centre), 1.0 / 3, x.MayCross && Math.Abs(T.Real(x.Centre)) <= x.Radius);

    public static Ball<T> Pow(Ball<T> x, Ball<T> y)
    {
        if (y.Radius != 0 || T.Imaginary(y.Centre) != 0)
        {
            return Exp(y * Log(x));
        }

        double p = T.Real(y.Centre);
        return Power(x, T.Pow(x.Centre, y.Centre), p, !double.IsInteger(p) && x.MeetsNegativeAxis(0));
    }

    [MethodImpl(NoInlining)]
    public static Ball<T> Log(Ball<T> x)
    {
        double ratio = x.Radius / Size(x.Centre);
        bool cut = x.MeetsNegativeAxis(0);
        return ratio < 1
            ? Branch(T.Log(x.Centre), (ratio / Math.Sqrt(1 - ratio)) + (cut ? Math.Tau : 0), 0, x.Marks, cut)
            : Unbounded(x.Marks);
    }

    public static Ball<T> LogOnePlus(Ball<T> x) => Log(From(1) + x).Recentred(T.LogOnePlus(x.Centre));

    public static Ball<T> Softplus(Ball<T> x) => T.Real(x.Centre) < 0 ? LogOnePlus(Exp(x)) : x + LogOnePlus(Exp(-x));

    public static Ball<T> Asin(Ball<T> x) => Arc(x, T.Asin(x.Centre));

    public static Ball<T> Acos(Ball<T> x) => Arc(x, T.Acos(x.Centre));

    [MethodImpl(NoInlining)]
    public static Ball<T> Atan(Ball<T> x)
    {
        // The derivative is 1/((z − i)(z + i)), and the jump at a cut is π.
        double nearer = double.Hypot(T.Real(x.Centre), Math.Abs(T.Imaginary(x.Centre)) - 1);
        bool cut = x.MeetsImaginaryCuts();
        return nearer > x.Radius
            ? Branch(T.Atan(x.Centre), (x.Radius / nearer / (nearer - x.Radius)) + (cut ? Math.PI : 0), 0, x.Marks, cut)
            : Unbounded(x.Marks);
    }

    [MethodImpl(NoInlining)]
    public static Ball<T> Asinh(Ball<T> x)
    {
        double real = T.Real(x.Centre), imaginary = T.Imaginary(x.Centre);
        (double above, double below) = (double.Hypot(real, imaginary - 1), double.Hypot(real, imaginary + 1));
        return Arc(x, T.Asinh(x.Centre), above, below, x.MeetsImaginaryCuts());
    }

    /// <summary>A real formula has no value where its centre is outside the domain, however small the disc.</summary>
    private static Ball<T> Branch(T centre, double radius, double lower, BallMarks marks, bool meetsCut)
    {
        if (double.IsNaN(T.Real(centre)))
        {
            return new(centre, double.PositiveInfinity, 0, marks | BallMarks.Singular);
        }

        bool offAxis = T.IsComplex && (T.Imaginary(centre) != 0 || (marks & BallMarks.Singular) != 0);
        marks |= (offAxis ? BallMarks.OffAxis : BallMarks.None) | (meetsCut ? BallMarks.MeetsCut : BallMarks.None);
        return new(centre, radius, lower, marks);
    }

    /// <summary>zᵖ for a real constant p, given its value at the centre.</summary>
    [MethodImpl(NoInlining)]
    private static Ball<T> Power(Ball<T> x, T centre, double p, bool cut)
    {
        double low = Math.Pow(x.Lower, p), high = Math.Pow(x.Upper, p), ratio = x.Radius / Size(x.Centre);
        double radius = x.Radius == 0 ? 0 : Size(centre) + Math.Max(low, high);
        if (ratio < 1 && !cut)
        {
            // The derivative is p·zᵖ/z.
            radius = Math.Min(radius, Math.Abs(p) * Math.Max(low, high) * ratio / (1 - ratio));
        }

        return Branch(centre, radius, Math.Min(low, high), x.Marks | x.AtZero, cut);
    }

    private static Ball<T> Arc(Ball<T> x, T centre) => Arc(
        x,
        centre,
        Size(x.Centre - T.From(1)),
        Size(x.Centre + T.From(1)),
        x.MeetsNegativeAxis(-1) || (-x).MeetsNegativeAxis(-1));

    /// <summary>
    /// asin, acos or asinh, given its value at the centre and the distances to its two branch points. The size of the
    /// derivative is 1 over the root of their product. Across a cut one part changes its sign.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static Ball<T> Arc(Ball<T> x, T centre, double first, double second, bool cut)
    {
        bool clear = first > x.Radius && second > x.Radius;
        double radius = clear ? x.Radius / (Math.Sqrt(first - x.Radius) * Math.Sqrt(second - x.Radius))
            : 4 * (x.Radius + Math.Sqrt(x.Radius));
        BallMarks marks = clear || x.Radius == 0 ? x.Marks : x.Marks | BallMarks.Singular;
        return Branch(centre, cut ? radius + (2 * Size(centre)) : radius, 0, marks, cut);
    }

    /// <summary>Whether the disc meets the real axis at or below a point.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool MeetsNegativeAxis(double end) =>
        MayCross && double.Hypot(Math.Max(T.Real(Centre) - end, 0), T.Imaginary(Centre)) <= Radius;

    /// <summary>Whether the disc meets the imaginary axis beyond ±i.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool MeetsImaginaryCuts() =>
        MayCross && double.Hypot(T.Real(Centre), Math.Max(1 - Math.Abs(T.Imaginary(Centre)), 0)) <= Radius;
}
