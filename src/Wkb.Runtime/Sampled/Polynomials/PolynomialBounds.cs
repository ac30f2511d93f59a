using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// A polynomial's value in the number types that carry a bound. Horner's rule run in those types would be right, but
/// slower and looser, since it cannot see the terms of p' cancel.
/// </summary>
internal static class PolynomialBounds
{
    /// <summary>
    /// A disc this many times wider than its centre is from 0 is worth the quadratic cost of a tight one.
    /// </summary>
    private const double Loose = 16;

    /// <summary>p(x) + shift, by the best rule for <typeparamref name="T"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(Polynomial p, T x, double shift)
        where T : unmanaged, IKernelNumber<T> =>
        typeof(T) == typeof(Ball<Scalar>)
            ? Unsafe.BitCast<Ball<Scalar>, T>(OnDisc(p, Unsafe.BitCast<T, Ball<Scalar>>(x), shift))
        : typeof(T) == typeof(Ball<Complex<Scalar>>) ? OnComplexDisc(p, x, shift)
        : typeof(T) == typeof(Interval)
            ? Unsafe.BitCast<Interval, T>(OnStretch(p, Unsafe.BitCast<T, Interval>(x), shift))
        : typeof(T) == typeof(Rounded<Lanes512, Lanes512>) ? PolynomialRounding<Lanes512>.Value(p, x, shift)
        : typeof(T) == typeof(Rounded<Lanes256, Lanes256>) ? PolynomialRounding<Lanes256>.Value(p, x, shift)
        : typeof(T) == typeof(Rounded<Lanes128, Lanes128>) ? PolynomialRounding<Lanes128>.Value(p, x, shift)
        : p.Value(x, shift);

    /// <summary>
    /// As <see cref="Polynomial.Derivatives"/>, by the best rule for <typeparamref name="T"/>. The last result is of no
    /// use unless it is asked for.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Derivatives<T>(Polynomial p, in T x, bool withBend, out T value, out T slope, out T halfBend)
        where T : unmanaged, IKernelNumber<T>
    {
        if (typeof(T) == typeof(Ball<Scalar>) || typeof(T) == typeof(Ball<Complex<Scalar>>)
            || typeof(T) == typeof(Interval))
        {
            EachByItself(p, x, withBend, out value, out slope, out halfBend);
        }
        else if (typeof(T) == typeof(Rounded<Lanes512, Lanes512>))
        {
            PolynomialRounding<Lanes512>.Derivatives(p, x, out value, out slope, out halfBend);
        }
        else if (typeof(T) == typeof(Rounded<Lanes256, Lanes256>))
        {
            PolynomialRounding<Lanes256>.Derivatives(p, x, out value, out slope, out halfBend);
        }
        else
        {
            p.Derivatives(x, out value, out slope, out halfBend);
        }
    }

    [MethodImpl(NoInlining)]
    private static void EachByItself<T>(Polynomial p, in T x, bool withBend, out T value, out T slope, out T halfBend)
        where T : unmanaged, IKernelNumber<T>
    {
        Unsafe.SkipInit(out PowersRoom room);
        Polynomial derivative = p.Differentiate(room);
        value = Value(p, x, 0);
        slope = Value(derivative, x, 0);
        halfBend = withBend ? T.From(0.5) * Value(derivative.Differentiate(room), x, 0) : default;
    }

    /// <summary>p(z) − p(c) = (z − c)·q(z), and Horner's partial sums at c are the coefficients of q.</summary>
    private static Ball<Scalar> OnDisc(Polynomial p, Ball<Scalar> x, double shift)
    {
        double t = p.Local(x.Centre);
        double radius = x.Radius * p.Scale;
        double farthest = Math.Abs(t) + radius;
        double sum = 0;
        double quotient = 0;
        for (int k = p.Powers.Length - 1; k > 0; k--)
        {
            sum = double.MultiplyAddEstimate(sum, t, p.Powers[k]);
            quotient = double.MultiplyAddEstimate(quotient, farthest, Math.Abs(sum));
        }

        double centre = double.MultiplyAddEstimate(sum, t, p.Powers[0] + shift), spread = quotient * radius;
        return Ball<Scalar>.Around(centre, spread <= Loose * Math.Abs(centre) ? spread : Spread(p, x.Centre, x.Radius));
    }

    /// <summary>
    /// The disc is widened to one around a point of the real axis, where the solver's discs lie anyway.
    /// </summary>
    private static T OnComplexDisc<T>(Polynomial p, T x, double shift)
        where T : unmanaged
    {
        Ball<Complex<Scalar>> disc = Unsafe.BitCast<T, Ball<Complex<Scalar>>>(x);
        Ball<Scalar> value =
            OnDisc(p, Ball<Scalar>.Around(disc.Centre.Re, disc.Radius + Math.Abs(disc.Centre.Im)), shift);
        return Unsafe.BitCast<Ball<Complex<Scalar>>, T>(Ball<Complex<Scalar>>.Around(value.Centre, value.Radius));
    }

    private static Interval OnStretch(Polynomial p, Interval x, double shift)
    {
        double half = 0.5 * (x.High - x.Low);
        double middle = x.Low + half;
        double centre = p.Value(new Scalar(middle), shift);
        double spread = Spread(p, middle, half);
        return new(centre - spread, centre + spread);
    }

    /// <summary>Σ|p⁽ᵏ⁾(c)|·rᵏ/k! over k ≥ 1, which bounds |p(z) − p(c)| for |z − c| ≤ r.</summary>
    private static double Spread(Polynomial p, double centre, double radius)
    {
        Span<Scalar> jet = stackalloc Scalar[Polynomial.MaxLength], work = stackalloc Scalar[Polynomial.MaxLength];
        double spread = 0;
        foreach (Scalar term in jet[1..p.Jet(new(centre), new(radius), 0, jet, work)])
        {
            spread += Math.Abs(term);
        }

        return spread;
    }

    [InlineArray(Polynomial.MaxLength)]
    private struct PowersRoom
    {
        private double _first;
    }
}
