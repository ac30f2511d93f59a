using System.Runtime.Intrinsics.X86;
using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>What has happened on the way to a ball. A result has all the marks of its operands.</summary>
[Flags]
internal enum BallMarks
{
    None = 0,

    /// <summary>A branch point or a pole may lie in the disc, or the formula is undefined there.</summary>
    Singular = 1,

    /// <summary>An argument may pass over a branch cut. The ball then holds the values on both sides.</summary>
    MeetsCut = 2,

    /// <summary>The values may be complex for a real x. Others cannot pass over a cut but at a branch point.</summary>
    OffAxis = 4,

    /// <summary>
    /// Functions are continued across their cuts from the centre, because the caller has seen to those.
    /// </summary>
    Continued = 8,
}

/// <summary>
/// A disc that holds every value that a formula takes on a disc of the complex plane. One evaluation in these
/// numbers tests Hypothesis A of the paper. A real formula has real centres, and costs little more than one point.
/// </summary>
/// <remarks>Rounding is not directed: the balls are asked about factors of a thousand, not about last digits.</remarks>
internal readonly partial struct Ball<T> : IKernelNumber<Ball<T>>
    where T : unmanaged, IField<T, Scalar>
{
    public readonly T Centre;
    public readonly double Radius;

    /// <summary>
    /// A bound on |z| from below. It can be positive where the disc holds 0, as for a wide exponential.
    /// </summary>
    public readonly double Lower;

    public readonly BallMarks Marks;

    [MethodImpl(AggressiveInlining)]
    private Ball(T centre, double radius, double lower, BallMarks marks)
    {
        Centre = centre;
        Radius = radius;
        Lower = Larger(Size(centre) - radius, lower);
        Marks = marks;
    }

    /// <summary>A bound on |z| from above, also at a branch point or a cut; infinite or NaN if there is none.</summary>
    public double Upper
    {
        [MethodImpl(AggressiveInlining)]
        get => Size(Centre) + Radius;
    }

    /// <summary>Whether the formula is shown to be holomorphic and bounded on the disc.</summary>
    public bool IsHolomorphic
    {
        [MethodImpl(AggressiveInlining)]
        get => (Marks & (BallMarks.Singular | BallMarks.MeetsCut)) == 0 && Upper < double.PositiveInfinity;
    }

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator +(Ball<T> x, Ball<T> y) => new(
        x.Centre + y.Centre,
        x.Radius + y.Radius,
        Larger(x.Lower - y.Upper, Larger(y.Lower - x.Upper, 0)),
        x.Marks | y.Marks);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator -(Ball<T> x, Ball<T> y) => x + -y;

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator -(Ball<T> x) => new(-x.Centre, x.Radius, x.Lower, x.Marks);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator *(Ball<T> x, Ball<T> y) => new(
        x.Centre * y.Centre, (x.Upper * y.Radius) + (Size(y.Centre) * x.Radius), x.Lower * y.Lower, x.Marks | y.Marks);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> operator /(Ball<T> x, Ball<T> y) =>
        y.Lower > 0 ? x * Reciprocal(y) : Unbounded(x.Marks | y.Marks);

    /// <summary>The disc of that radius around a point of the real axis.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Ball<T> Around(double centre, double radius) => new(T.From(centre), radius, 0, BallMarks.None);

    /// <summary>The ball of a real formula.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Ball<T> Of(in Ball<Scalar> real) => new(T.From(real.Centre), real.Radius, real.Lower, real.Marks);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> From(double value) => Around(value, 0);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> From(double high, double low) => Around(high, 0);

    public static Ball<T> FromComplex(double real, double imaginary) =>
        new(T.FromComplex(real, imaginary), 0, 0, imaginary == 0 ? BallMarks.None : BallMarks.OffAxis);

    [MethodImpl(AggressiveInlining)]
    public static Ball<T> MultiplyAdd(Ball<T> x, Ball<T> y, Ball<T> z) => (x * y) + z;

    /// <summary>The same disc, on which each function follows the branch that it has at the centre.</summary>
    public Ball<T> Continued() => new(Centre, Radius, Lower, Marks | BallMarks.Continued);

    /// <summary>The same ball, with another bound on its radius if that is better.</summary>
    public Ball<T> Within(double radius) => radius < Radius ? new(Centre, radius, Lower, Marks) : this;

    [MethodImpl(AggressiveInlining)]
    private static Ball<T> Reciprocal(in Ball<T> y)
    {
        if (!(y.Lower > 0 && y.Lower <= double.MaxValue))
        {
            return y.Lower > 0 ? new(default, 1 / double.MaxValue, 0, y.Marks) : Unbounded(y.Marks);
        }

        // |1/z − 1/c| = |z − c|/(|z|·|c|), and is at most 1/|z| + 1/|c|.
        double size = Size(y.Centre), radius = Math.Min(y.Radius, size + y.Lower) / size / y.Lower;
        return new(T.From(1) / y.Centre, radius, 1 / y.Upper, y.Marks);
    }

    [MethodImpl(AggressiveInlining)]
    private static Ball<T> Unbounded(BallMarks marks) =>
        new(default, double.PositiveInfinity, 0, marks | BallMarks.Singular);

    [MethodImpl(AggressiveInlining)]
    private static double Size(T x) => T.Abs(x).Value;

    /// <summary>The larger, or y if either is NaN. That is what x86 has as its own maximum, and Arm has not.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Larger(double x, double y) => Sse2.IsSupported ? double.MaxNative(x, y) : x > y ? x : y;
}
