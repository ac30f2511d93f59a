using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// A kernel's formulas on a disc around a stretch of the real axis. Where a plain ball fails for a reason that may be
/// its own, a dearer enclosure is asked.
/// </summary>
internal static class Discs
{
    /// <summary>
    /// Only a disc this much smaller than its distance from 0 is tried as a <see cref="BallJet{T}"/>. It is tuned: a
    /// sum that cancels soon forces discs below it, while most discs that fail for a true reason are above it.
    /// </summary>
    private const double Narrow = 1.0 / 64;

    /// <summary>
    /// A radius this many times the centre is taken for a failure. It is tuned, to the growth that panels allow.
    /// </summary>
    private const double Loose = 500;

    /// <summary>a on a disc that covers the stretch.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Ball<T> Coefficient<TKernel, T>(ref TKernel kernel, Ball<T> disc, double from, double to)
        where TKernel : struct, IKernel
        where T : unmanaged, IField<T, Scalar>
    {
        Ball<T> plain = kernel.Coefficient(disc);
        return IsFinal(plain, disc) ? plain : Sharpened(ref kernel, ofDamping: false, plain, disc, from, to);
    }

    /// <summary>a and γ on a disc that covers the stretch.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void DampedValues<TKernel, T>(
        ref TKernel kernel, Ball<T> disc, double from, double to, out Ball<T> a, out Ball<T> damping)
        where TKernel : struct, IKernel
        where T : unmanaged, IField<T, Scalar>
    {
        kernel.DampedValues(disc, out a, out damping);
        if (!IsFinal(a, disc))
        {
            a = Sharpened(ref kernel, ofDamping: false, a, disc, from, to);
        }

        if (!IsFinal(damping, disc))
        {
            damping = Sharpened(ref kernel, ofDamping: true, damping, disc, from, to);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsFinal<T>(in Ball<T> ball, in Ball<T> disc)
        where T : unmanaged, IField<T, Scalar> =>
        !(T.IsComplex && (ball.Marks & BallMarks.MeetsCut) != 0)
        && (disc.Radius > Narrow * Math.Abs(T.Real(disc.Centre))
            || (ball.IsHolomorphic && ball.Radius <= Loose * T.Abs(ball.Centre)));

    [MethodImpl(NoInlining)]
    private static Ball<T> Sharpened<TKernel, T>(
        ref TKernel kernel, bool ofDamping, Ball<T> ball, Ball<T> disc, double from, double to)
        where TKernel : struct, IKernel
        where T : unmanaged, IField<T, Scalar>
    {
        // What the solver samples is the branch at the centre, as long as no argument crosses a cut on the stretch
        // itself.
        if (T.IsComplex && (ball.Marks & BallMarks.MeetsCut) != 0)
        {
            if (At(ref kernel, ofDamping, Rectangle.Between(from, to)).MayCrossCut)
            {
                return ball;
            }

            disc = disc.Continued();
            ball = At(ref kernel, ofDamping, disc);
        }

        return !IsFinal(ball, disc)
            && At(ref kernel, ofDamping, BallJet<T>.Of(disc)).Value is { IsHolomorphic: true } tight
            ? tight
            : ball;
    }

    private static T At<TKernel, T>(ref TKernel kernel, bool ofDamping, T x)
        where TKernel : struct, IKernel
        where T : unmanaged, IKernelNumber<T> => ofDamping ? kernel.Damping(x) : kernel.Coefficient(x);
}
