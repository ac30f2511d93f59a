using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// Tells a point such as 0 of sin(x)/x from a pole. On a circle about it the formula is well behaved, and its Fourier
/// coefficients there are those of its Laurent series. If the negative powers vanish to the rounding of double-double,
/// the positive ones are the formula inside (Cauchy).
/// </summary>
internal static class RemovablePoint
{
    private const int Points = 64;

    /// <summary>The powers that are kept. The rest hold the tail, and by aliasing the negative powers.</summary>
    private const int Kept = 40;

    /// <summary>A circle on which the formula has fewer than 20 digits cannot show that a pole is absent.</summary>
    private const double LeastAccuracy = 1e-20;

    /// <summary>The point is found to this share of the step that met it. The circles are far larger.</summary>
    private const double Located = 1e-9;

    /// <summary>The most stretches that one survey looks at. It then says how far it came.</summary>
    private const int MostStretches = 400;

    /// <summary>Each circle is this much smaller than the one before. Tuned.</summary>
    private const double Shrink = 4;

    private static readonly Number[] s_circle = [.. Enumerable.Range(0, Points).Select(Turn)];

    /// <summary>Looks for the first point from x on where the formula, as written, is unbounded or 0/0.</summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">The pass, which learns how far the survey came.</param>
    /// <param name="x">Where the panels have come to.</param>
    /// <param name="end">The end of the piece.</param>
    /// <returns>The equation around that point, if it is removable.</returns>
    [MethodImpl(NoInlining)]
    public static PatchKernel? Survey<TKernel>(ref TKernel kernel, ref Pass pass, double x, double end)
        where TKernel : struct, IKernel
    {
        double narrowest = Math.Max(Located * pass.SurveyBelow, 4 * Stretch.Resolution(x));
        double length = Math.Abs(end - x);
        for (int stretch = 0; stretch < MostStretches && x != end; stretch++)
        {
            double to = Stretch.Advance(x, end, length);
            bool bounded = IsBounded(ref kernel, x, to);
            if (!bounded && length <= Math.Max(narrowest, 4 * Stretch.Resolution(x)))
            {
                // Steps come to a pole or a flat point only by halves, so a survey on the way would find it again and
                // again.
                pass.SurveyedTo = Stretch.Advance(to, end, 1000 * length);
                return Patch(ref kernel, x + (0.5 * (to - x)), pass.SurveyBelow / Pass.SurveyShare, 16 * length);
            }

            (x, length) = bounded ? (to, 2 * length) : (x, 0.5 * length);
        }

        pass.SurveyedTo = x;
        return null;
    }

    private static bool IsBounded<TKernel>(ref TKernel kernel, double from, double to)
        where TKernel : struct, IKernel
    {
        if (kernel.IsComplex)
        {
            return double.IsFinite(
                Upper(ref kernel, Ball<Complex<Scalar>>.Around(from + (0.5 * (to - from)), 0.6 * Math.Abs(to - from))));
        }

        kernel.DampedValues(Interval.Between(from, to), out Interval a, out Interval gamma);
        return double.IsFinite(a.Size + gamma.Size) && !a.MayBeIndeterminate && !gamma.MayBeIndeterminate;
    }

    private static double Upper<TKernel>(ref TKernel kernel, Ball<Complex<Scalar>> disc)
        where TKernel : struct, IKernel => kernel.Coefficient(disc).Upper + kernel.Damping(disc).Upper;

    /// <summary>The series from the largest circle on which they converge.</summary>
    private static PatchKernel? Patch<TKernel>(ref TKernel kernel, double centre, double largest, double smallest)
        where TKernel : struct, IKernel
    {
        largest = Uncancelled(ref kernel, centre, largest);

        for (double radius = largest; radius >= smallest && radius < double.PositiveInfinity; radius /= Shrink)
        {
            if (IsTameOnCircle(ref kernel, centre, radius)
                && Series(ref kernel, centre, radius, ofDamping: false, out double error) is { } a
                && (kernel.IsDamped ? Series(ref kernel, centre, radius, ofDamping: true, out _) : []) is { } gamma)
            {
                var patch = new PatchKernel(
                    centre, radius, a, kernel.IsDamped ? gamma : null, kernel.IsComplex)
                { Error = error };
                return AgreesInside(ref kernel, ref patch, smallest) ? patch : null;
            }
        }

        return null;
    }

    /// <summary>
    /// A short interval may lie wholly where the formula cancels. This is the least radius from a first on at which it
    /// does not, or the first if there is none.
    /// </summary>
    private static double Uncancelled<TKernel>(ref TKernel kernel, double centre, double first)
        where TKernel : struct, IKernel
    {
        double radius = first;
        for (int i = 0; i < 100; i++, radius *= Shrink)
        {
            if (Rounding(ref kernel, centre, radius, ofDamping: false, out double size) <= 1e-28 * size)
            {
                return radius;
            }
        }

        return first;
    }

    /// <summary>
    /// A pole too weak to show on the circle does so nearer in, as far as the formula's rounding lets it.
    /// </summary>
    private static bool AgreesInside<TKernel>(ref TKernel kernel, ref PatchKernel patch, double smallest)
        where TKernel : struct, IKernel
    {
        for (double radius = patch.Radius / 16; radius >= smallest; radius /= 16)
        {
            Number point = Number.FromComplex(patch.Centre + (0.8 * radius), 0.6 * radius);
            double allowed =
                Points * (patch.Error + Rounding(ref kernel, patch.Centre, radius, ofDamping: false, out _));
            double ofDamping = Points * (Rounding(ref kernel, patch.Centre, radius, ofDamping: true, out _)
                + Rounding(ref kernel, patch.Centre, patch.Radius, ofDamping: true, out _));
            if ((kernel.Coefficient(point) - patch.Coefficient(point)).Size() > allowed
                || (kernel.Damping(point) - patch.Damping(point)).Size() > ofDamping)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether nothing hides between the points of the circle: balls about them cover it.</summary>
    private static bool IsTameOnCircle<TKernel>(ref TKernel kernel, double centre, double radius)
        where TKernel : struct, IKernel
    {
        double upper = 0, largest = 0;
        foreach (Number turn in s_circle)
        {
            var point = Ball<Complex<Scalar>>.FromComplex(centre + (radius * turn.Re.High), radius * turn.Im.High);
            upper = Math.Max(upper, Upper(ref kernel, point + Ball<Complex<Scalar>>.Around(0, radius * 4 / Points)));
            largest = Math.Max(largest, Upper(ref kernel, point));
        }

        // A ball does not cancel as the formula does, so the allowance is that of a disc, squared.
        return upper <= Neighbourhood.Growth * Neighbourhood.Growth * largest && double.IsFinite(upper);
    }

    /// <summary>The rounding in double-double on the circle, judged at one point off the axes.</summary>
    private static double Rounding<TKernel>(
        ref TKernel kernel, double centre, double radius, bool ofDamping, out double size)
        where TKernel : struct, IKernel
    {
        var point = new Rounded<Complex<Scalar>, Scalar>(
            new(new(centre + (0.8 * radius)), new(0.6 * radius)), new(Math.Abs(centre) + radius));
        Rounded<Complex<Scalar>, Scalar> value = ofDamping ? kernel.Damping(point) : kernel.Coefficient(point);
        size = Complex<Scalar>.Abs(value.Value).Value;
        return (value.Error.Value + size) * Lanes.Roundoff * Pass.WideGain;
    }

    private static Number[]? Series<TKernel>(
        ref TKernel kernel, double centre, double radius, bool ofDamping, out double error)
        where TKernel : struct, IKernel
    {
        var values = new Number[Points];
        double largest = 0;
        for (int j = 0; j < Points; j++)
        {
            Number point = Number.MultiplyAdd(s_circle[j], Number.From(radius), Number.From(centre));
            values[j] = ofDamping ? kernel.Damping(point) : kernel.Coefficient(point);
            largest = Math.Max(largest, values[j].Size());
        }

        error = Rounding(ref kernel, centre, radius, ofDamping, out _) + (largest * Lanes.Roundoff * Pass.WideGain);
        var series = new Number[Kept];
        for (int n = Points - 1; n >= 0; n--)
        {
            Number sum = default;
            for (int j = 0; j < Points; j++)
            {
                sum = Number.MultiplyAdd(values[j], s_circle[-n * j & (Points - 1)], sum);
            }

            sum *= Number.From(1.0 / Points);
            if (n < Kept)
            {
                series[n] = sum;
            }
            else if (!(sum.Size() <= error && error <= LeastAccuracy * largest))
            {
                return null;
            }
        }

        return series;
    }

    private static Number Turn(int j)
    {
        Wide<Scalar> angle = Wide<Scalar>.From(Math.PI, 1.2246467991473532e-16) * Wide<Scalar>.From(2.0 * j / Points);
        return Number.Exp(new(default, angle));
    }
}
