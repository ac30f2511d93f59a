using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Series;

namespace Wkb.Solver;

/// <summary>The waves q^(−1/2)·exp(±i∫q − ∫γ) at one point, from the optimally truncated series.</summary>
/// <param name="Root">√A/ε, the principal root.</param>
/// <param name="Correction">q/root − 1.</param>
/// <param name="Drift">q'/2q + γ, so that y'/y = ±iq − drift.</param>
/// <param name="Error">The relative error of y'/y.</param>
internal readonly record struct AdiabaticWave(Complex Root, Complex Correction, Complex Drift, double Error)
{
    /// <summary>
    /// The terms are smallest near twice the radians from a turning point. This order reaches rounding from 20 on.
    /// </summary>
    private const int MaxOrder = 47;

    /// <summary>The roundings in y'/y, and how often a bias of A may count in the terms after the root.</summary>
    private const double Roundings = 4;

    /// <summary>
    /// The relative error of y'/y from a formula that cancels. The root is free of it, but the later terms are not.
    /// </summary>
    public double Bias { get; init; }

    /// <summary>That and all other rounding. It is not part of <see cref="Error"/>, which more terms reduce.</summary>
    public double Rounding => Bias + (Roundings * Lanes.Roundoff);

    public Complex Rate => Root + (Root * Correction);

    /// <summary>The same waves, with the sign of q that is nearest to a guide.</summary>
    public AdiabaticWave Along(Complex guide) =>
        (Root * Complex.Conjugate(guide)).Real < 0 ? this with { Root = -Root } : this;

    /// <summary>y'/y of exp(i·direction·∫q).</summary>
    public Complex Slope(double direction) => (new Complex(0, direction) * Rate) - Drift;

    /// <summary>
    /// Takes more and more terms, until the last are within the tolerance or have passed the smallest.
    /// </summary>
    public static AdiabaticWave At<TKernel>(ref TKernel kernel, double x, double epsilon, double tolerance)
        where TKernel : struct, IKernel
    {
        Complex<Scalar> point = Complex<Scalar>.From(x);
        Complex<Scalar> epsilonSquared = Complex<Scalar>.From(epsilon * epsilon);
        Complex gamma = kernel.Damping(point).ToComplex();

        // In units of one radian no coefficient overflows where the series is of any use.
        double unit = epsilon / Math.Sqrt(
            Complex<Scalar>.Abs(kernel.Coefficient(point)).Value + Complex.Abs(epsilon * gamma * epsilon * gamma));
        AdiabaticWave best = new(default, default, default, double.PositiveInfinity);
        for (int order = 5; order <= MaxOrder && !(best.Error <= tolerance); order = (2 * order) + 1)
        {
            int length = order + 1;
            int size = Math.Max(
                TermRecurrence.WorkSize(order), TermRecurrence.EffectiveJetWorkSize(ref kernel, length));
            Complex<Scalar>[] space = System.Buffers.ArrayPool<Complex<Scalar>>.Shared.Rent((2 * length) + size);
            Span<Complex<Scalar>> jet = space.AsSpan(0, length), terms = space.AsSpan(length, length);
            Span<Complex<Scalar>> work = space.AsSpan(2 * length);
            int count = TermRecurrence.EffectiveJet(
                ref kernel, point, Complex<Scalar>.From(unit), epsilonSquared, jet, work);
            TermRecurrence.Terms<Complex<Scalar>>(
                jet[..count], epsilonSquared / jet[0].Times(unit).Times(unit), order, terms, work);
            best = Sum(terms, Complex<Scalar>.Sqrt(jet[0]).ToComplex() / epsilon, unit, gamma, best);
            System.Buffers.ArrayPool<Complex<Scalar>>.Shared.Return(space);
        }

        Complex ratio = Points.Effective(ref kernel, Complex<Wide<Scalar>>.From(x), epsilon).Narrow()
            / Points.Effective(ref kernel, point, epsilon).ToComplex();
        return Complex.IsFinite(ratio) && best.Root != 0 ? best.Scaled(ratio) : best;
    }

    /// <summary>The same waves, where the true A is that many times the one in double.</summary>
    private AdiabaticWave Scaled(Complex ratio) => ratio == 1 ? this : this with
    {
        Root = Root * Complex.Sqrt(ratio),
        Bias = Roundings * (ratio - 1).Magnitude * (Correction.Magnitude + (Drift.Magnitude / Root.Magnitude)),
    };

    /// <summary>
    /// The best partial sum. Terms come in pairs, of which the even one corrects q and the odd one q'/2q. One pair may
    /// vanish by accident, so the error of a sum is its last pair and the next.
    /// </summary>
    private static AdiabaticWave Sum(
        ReadOnlySpan<Complex<Scalar>> terms, Complex root, double unit, Complex gamma, AdiabaticWave best)
    {
        Complex correction = 0;
        Complex drift = gamma - (terms[1].ToComplex() / unit);
        double perRate = 1 / (unit * Complex.Abs(root));
        for (int n = 2, sign = -1; n + 3 < terms.Length; n += 2, sign = -sign)
        {
            correction += sign * terms[n].ToComplex();
            drift -= sign * terms[n + 1].ToComplex() / unit;
            double error = 0;
            for (int j = n; j <= n + 2; j += 2)
            {
                error += Complex.Abs(terms[j].ToComplex()) + (Complex.Abs(terms[j + 1].ToComplex()) * perRate);
            }

            best = error < best.Error ? new(root, correction, drift, error) : best;
        }

        return best;
    }
}
