using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>The limit of a function at an end, from its values at three far-apart places on the way.</summary>
internal static class FarLimit
{
    /// <summary>Values this close, relative to their size, are equal but for rounding.</summary>
    private const double Equal = 1e-14;

    /// <summary>A change that is at most this share of the one before it is taken to be dying out.</summary>
    private const double Dying = 0.01;

    /// <summary>A value that is at most this share of the one before it is not level.</summary>
    private const double Falling = 0.95;

    /// <summary>The roundoffs by which a sample in double may be off without a bias.</summary>
    private const double Roundings = 8;

    /// <summary>A part of a complex number below this share of it is the rounding of double-double.</summary>
    private const double WideRounding = 1e-28;

    /// <summary>
    /// Where the formula gives out early, a tail is taken to vanish if it has fallen to this share of its size, or if
    /// it is a pure power to within the second share. A limit that is smaller still goes unseen.
    /// </summary>
    private const double Gone = 1e-15, PurePower = 1e-6;

    /// <summary>Each place is a few unevenly spaced points, so that an oscillation shows.</summary>
    public static ReadOnlySpan<double> Spacing => [1, 0.9717, 0.9329, 0.8863, 0.8273, 0.7611];

    /// <summary>The limit, which may be infinite, or NaN if there is none.</summary>
    /// <param name="way">The way to the end.</param>
    /// <param name="part">The function, from A at E = 0 and w/p.</param>
    public static double Of(Approach way, Func<(Complex Effective, Complex Factor), double> part)
    {
        bool isPrecise = way.IsInfinite ? way.HasLostDigits : way.X != 0;
        double At(double ratio) => part(isPrecise ? way.Sample(ratio).Narrow() : way.Equation.Sample(way.Point(ratio)));

        double horizon = way.Horizon;
        bool wide = horizon > 1e6;
        Span near = Span.Of(wide ? Math.Sqrt(Math.Sqrt(horizon)) : horizon / 4, At);
        Span middle = Span.Of(wide ? Math.Sqrt(horizon) : horizon / 2, At);
        Span far = Span.Of(horizon, At);
        if (double.IsInfinity(far.Low) && far.Low == far.High)
        {
            return far.Low;
        }

        bool IsFlat(double limit) => limit != 0
            && far.From(limit) <= Equal * Math.Abs(limit)
            && middle.From(limit) <= (Dying * near.From(limit)) + (Equal * Math.Abs(limit));
        bool Nears(double limit, double share) =>
            far.From(limit) <= (share * middle.From(limit)) + (Equal * Math.Abs(limit))
            && middle.From(limit) <= near.From(limit) + (Equal * Math.Abs(limit));

        // Where arithmetic with ∞ gives a number, that is exact even for 1/ln x. The samples must lead to it.
        double exact = way.IsInfinite ? part(way.Equation.Sample(way.X)) : double.NaN;
        bool isLedTo = Nears(exact, 0) || (Nears(exact, 1) && far.From(exact) < middle.From(exact));
        if (double.IsFinite(exact) && (IsFlat(exact) || isLedTo))
        {
            return exact;
        }

        if (way.IsCutShort ? Nears(0, Falling) && Vanishes(horizon, far, At) : Nears(0, Dying))
        {
            return 0;
        }

        if (double.IsFinite(far.Last) && far.From(far.Last) <= Equal * Math.Abs(far.Last)
            && (IsFlat(far.Last) || Nears(far.Last, Dying)))
        {
            return far.Last;
        }

        if (double.IsFinite(exact))
        {
            return double.NaN;
        }

        // A logarithm rises twice as much from the middle to the far place as before it.
        return far.Low > middle.High && middle.Low > near.Low && far.Low - middle.Low >= middle.Low - near.High
                ? double.PositiveInfinity
            : far.High < middle.Low && middle.High < near.High && middle.High - far.High >= near.Low - middle.High
                ? double.NegativeInfinity
            : double.NaN;
    }

    /// <summary>
    /// A limit at infinity that samples in double gave, less what a formula that cancels adds to all of them. That
    /// bias is their distance from double-double, if it is the same at two far points.
    /// </summary>
    /// <param name="way">The way to the end.</param>
    /// <param name="limit">The limit.</param>
    /// <param name="function">What it is the limit of, from A at E = 0 and w/p.</param>
    public static Complex Unbiased(
        Approach way, Complex limit, Func<(Complex Effective, Complex Factor), Complex> function)
    {
        if (!(way.IsInfinite && Complex.IsFinite(limit)) || way.HasLostDigits)
        {
            return limit;
        }

        (Complex Rough, Complex Precise) At(double ratio) =>
            (function(way.Equation.Sample(way.Point(ratio))), function(way.Sample(ratio).Narrow()));
        (Complex rough, Complex precise) = At(way.Horizon);
        if (rough == precise)
        {
            return limit;
        }

        (Complex otherRough, Complex otherPrecise) = At(Spacing[^1] * way.Horizon);
        double Corrected(Func<Complex, double> part)
        {
            double bias = part(rough - precise), other = part(otherRough - otherPrecise);
            double least = part(limit) == part(rough) ? 0 : Roundings * Lanes.Roundoff * Math.Abs(part(rough));
            return Math.Abs(bias) > least + (WideRounding * precise.Magnitude)
                && Math.Abs(other - bias) <= Dying * Math.Abs(bias)
                ? part(limit - rough) + part(precise)
                : part(limit);
        }

        return new(Corrected(z => z.Real), Corrected(z => z.Imaginary));
    }

    /// <summary>Whether a function that falls as far as it can be followed goes on to 0.</summary>
    private static bool Vanishes(double horizon, Span far, Func<double, double> function)
    {
        double change = function(horizon / 4) / function(horizon / 2) * (far.Last / function(horizon / 2));
        return far.From(0) <= Gone * Span.Of(1, function).From(0) || Math.Abs(change - 1) <= PurePower;
    }

    /// <summary>The least and the greatest value at a place, and that at its farthest point.</summary>
    private readonly record struct Span(double Low, double High, double Last)
    {
        public static Span Of(double ratio, Func<double, double> function)
        {
            double last = function(ratio);
            (double low, double high) = (last, last);
            foreach (double share in Spacing[1..])
            {
                double value = function(share * ratio);
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
            }

            return new(low, high, last);
        }

        /// <summary>The largest distance from a number.</summary>
        public double From(double limit) => Math.Max(Math.Abs(Low - limit), Math.Abs(High - limit));
    }
}
