using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>A value in double, and a bound on what the rounding of its formula has done to it.</summary>
internal readonly record struct Measured(Complex Value, double Error);

/// <summary>−V/p, w/p and γ at a point.</summary>
internal readonly record struct RoundedSample(Measured Base, Measured Factor, Measured Gamma)
{
    public static RoundedSample At<TKernel, T>(ref TKernel kernel, double x)
        where TKernel : struct, IPotentialKernel
        where T : unmanaged, IField<T, Scalar>
    {
        static Measured Measure(Rounded<T, Scalar> number) =>
            new(new(T.Real(number.Value), T.Imaginary(number.Value)), Lanes.Roundoff * number.Error);

        var point = new Rounded<T, Scalar>(T.From(x), default);
        kernel.DampedValues(point, out Rounded<T, Scalar> a, out Rounded<T, Scalar> gamma);
        return new(Measure(a), Measure(kernel.EnergyFactor(point)), Measure(gamma));
    }
}

/// <summary>
/// Bounds on |V/p|, |w/p| and |γ| on a disc around a stretch. One is infinite if its formula is not shown to be
/// holomorphic there. See <see cref="Neighbourhood"/>.
/// </summary>
internal readonly record struct DiscBounds(double Base, double Factor, double Gamma)
{
    public static DiscBounds Around<TKernel, T>(ref TKernel kernel, double from, double to)
        where TKernel : struct, IPotentialKernel
        where T : unmanaged, IField<T, Scalar>
    {
        static double Bound(Ball<T> ball) => ball.IsHolomorphic ? ball.Upper : double.PositiveInfinity;

        double half = 0.5 * (to - from);
        var disc = Ball<T>.Around(from + half, Neighbourhood.Radius * Math.Abs(half));
        Discs.DampedValues(ref kernel, disc, from, to, out Ball<T> a, out Ball<T> gamma);
        Ball<T> factor = kernel.EnergyFactor(disc);
        if (!factor.IsHolomorphic)
        {
            factor = kernel.EnergyFactor(BallJet<T>.Of(disc.Continued())).Value;
        }

        return new(Bound(a), Bound(factor), Bound(gamma));
    }
}
