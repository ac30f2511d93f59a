using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The phase ∫(q − k) that a wave still gains beyond a far point, where its tail is one power of x. Under a tail in
/// 1/x that is the phase beside exp(i(kd − η·ln 2kd)), with d = |x|.
/// </summary>
/// <param name="Ratio">That point.</param>
/// <param name="Phase">The phase. Its imaginary part is what is absorbed.</param>
/// <param name="Error">Its error, which is infinite if the tail falls too slowly for it to have a limit.</param>
/// <param name="Eta">η, which is 0 under a shorter tail.</param>
internal readonly record struct TailRest(double Ratio, Complex Phase, double Error, double Eta = 0)
{
    /// <summary>A tail whose power of 1/x is within this of 1 is Coulomb's, or has no phase.</summary>
    private const double NearlyCoulomb = 0.02;

    /// <summary>Of Coulomb's tail, x·(A − A∞) changes by at most this share from one octave to the next.</summary>
    private const double Steady = 1e-6;

    /// <summary>A − A∞ below this share of A is the rounding of double-double.</summary>
    private const double Rounding = 1e-29;

    /// <summary>
    /// What a tail gains in one octave, or the change of that, times this covers all octaves after it: down to a
    /// remainder in x^−1.1, and the logarithm of any distance.
    /// </summary>
    private const double Octaves = 1000;

    /// <summary>An error that is good enough, and the ratio between the points that are tried until then.</summary>
    private const double Good = 1e-14, Step = 8;

    /// <summary>The error of the phase that the solver carries out to that point, for each radian.</summary>
    private const double PerRadian = 4e-30;

    /// <summary>A gain of this many times its rounding shows whether it is steady.</summary>
    private const double Clear = 1e8;

    /// <summary>Whether the power of the tail was read, from gains that are clear.</summary>
    private bool IsRead { get; init; }

    /// <summary>The rest from the point, between two ratios, that leaves the least error in all.</summary>
    public static TailRest Find(TailLimit limit, double energy, Complex k, double nearest, double farthest)
    {
        TailRest best = new(Math.Max(nearest, farthest), 0, double.PositiveInfinity);
        double least = double.PositiveInfinity;
        bool isSlow = false;
        for (double ratio = nearest; ; ratio = Math.Min(Step * ratio, farthest))
        {
            TailRest rest = At(limit, energy, k, ratio);
            double carried = PerRadian * k.Magnitude * limit.Way.Distance(ratio);
            if (rest.IsRead)
            {
                isSlow = double.IsInfinity(rest.Error);
            }

            // A tail that was too slow when it was last seen does not become faster by sinking into rounding.
            if (isSlow)
            {
                (best, least) = (new(Math.Max(nearest, farthest), 0, double.PositiveInfinity), double.PositiveInfinity);
                rest = best;
            }

            if (rest.Error + carried < least)
            {
                (best, least) = (rest, rest.Error + carried);
            }

            if (rest.Error <= Math.Max(Good, carried) || ratio >= farthest)
            {
                return best;
            }
        }
    }

    /// <summary>The change of the rest, from the changes of the gains at x, 2x and 4x.</summary>
    /// <param name="radians">kx.</param>
    /// <param name="gains">d·(∂q − ∂k) at the three.</param>
    /// <param name="noise">Their error.</param>
    public static TailRest OfChange(
        double radians, (Complex First, Complex Second, Complex Third) gains, double noise) =>
        gains.First.Magnitude + gains.Second.Magnitude + gains.Third.Magnitude <= noise
            ? new(0, 0, noise)
            : OfGains(0, Math.Log(2 * radians), double.PositiveInfinity, gains, noise);

    private static TailRest At(TailLimit limit, double energy, Complex k, double ratio)
    {
        Approach way = limit.Way;
        double x = way.Point(ratio), epsilon = way.Equation.Epsilon;
        double noise = Rounding * k.Magnitude * Math.Abs(x);

        // d·(A − A∞)/2kε², which is −η under Coulomb's tail.
        Complex Gain(double times) =>
            limit.Excess(way.Equation.Sample(Wide<Scalar>.From(times * x), x), energy) * (times * Math.Abs(x))
                / (2 * k * epsilon * epsilon);

        Complex first = Gain(1);
        if (!(first.Magnitude > noise))
        {
            return new(ratio, 0, 0);
        }

        // The power is counted from x = 0, which must be far behind.
        if (!(4 * ratio <= way.Horizon && x * way.Inward < 0 && Math.Abs(way.Origin.High) <= 0.5 * Math.Abs(x)))
        {
            return new(ratio, 0, Octaves * first.Magnitude);
        }

        double radians = k.Magnitude * Math.Abs(x);
        TailRest rest = OfGains(ratio, Math.Log(2 * radians), radians, (first, Gain(2), Gain(4)), noise);
        return rest with { IsRead = first.Magnitude > Clear * noise };
    }

    /// <summary>The rest, from ln 2kx and the gains at x, 2x and 4x. Its second order falls as 1/radians.</summary>
    private static TailRest OfGains(
        double ratio, double log, double radians, (Complex First, Complex Second, Complex Third) gains, double noise)
    {
        (Complex first, Complex second, Complex third) = gains;
        Complex near = Complex.Log(first / second) / Math.Log(2), next = Complex.Log(second / third) / Math.Log(2);
        TailRest? coulomb = OfCoulomb(ratio, log, radians, gains, noise);
        if (near.Real > NearlyCoulomb && next.Real > NearlyCoulomb && Complex.IsFinite(near + next))
        {
            double change = ((first / near) - (first / next)).Magnitude;
            double error = (4 * change / Math.Min(near.Real, 1)) + (first.Magnitude * first.Magnitude / radians);

            // A faint Coulomb tail may lie under a centrifugal one as far as the wave can be followed.
            return coulomb is { } faint && faint.Error < Math.Min(error, Math.Abs(faint.Eta))
                ? faint
                : new(ratio, first / near, error);
        }

        bool isSlow = (near - next).Magnitude < NearlyCoulomb;
        return coulomb
            ?? new(ratio, 0, isSlow ? double.PositiveInfinity : Octaves * Math.Max(first.Magnitude, second.Magnitude));
    }

    /// <summary>The rest under a tail in 1/x and 1/x², if the gains at x, 2x and 4x are those of one.</summary>
    private static TailRest? OfCoulomb(
        double ratio, double log, double radians, (Complex First, Complex Second, Complex Third) gains, double noise)
    {
        // Richardson's step removes the part in 1/x².
        (Complex first, Complex second, Complex third) = gains;
        Complex eta = first - (2 * second);
        double drift = (eta - (second - (2 * third))).Magnitude;
        double rounding = noise + (8 * Lanes.Roundoff * Math.Max(eta.Magnitude, first.Magnitude));
        if (!(drift <= (Steady * eta.Magnitude) + (16 * noise) && Math.Abs(eta.Imaginary) <= drift + (16 * rounding)))
        {
            return null;
        }

        // The second order of q − k is −η²/2kx², and the next is smaller by the tail's share of A.
        double secondOrder = -0.5 * eta.Real * eta.Real / radians;
        double size = first.Magnitude + eta.Magnitude;
        double thirdOrder = size / radians * ((first + eta).Magnitude + ((1 + (size * size)) / radians));
        double error = (Octaves * drift) + (rounding * (1 + Math.Abs(log))) + thirdOrder;
        return new(ratio, first + eta + (eta.Real * log) + secondOrder, error, eta.Real);
    }
}
