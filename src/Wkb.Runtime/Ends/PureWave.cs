using System.Numerics;
using System.Runtime.InteropServices;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The start of <see cref="WkbStart.Wave"/>.</summary>
internal static class PureWave
{
    /// <summary>
    /// A wave is compared with the series of other pieces across this many radians, at so many points.
    /// </summary>
    public const int Radians = 3, Points = 8;

    /// <summary>
    /// A share β of the other wave shows as 2β·|sin θ| in y'/qy, and the error of the size is as large as that of the
    /// slope.
    /// </summary>
    private const double Margin = 2;

    /// <exception cref="WkbException">No wave travels there, or its series is not good enough.</exception>
    public static Launch Start<TKernel>(ref TKernel kernel, double epsilon, double from, double? tolerance)
        where TKernel : struct, IKernel
    {
        if (Failures.NotFinite(ref kernel, from, from) is { } failure)
        {
            throw failure;
        }

        AdiabaticWave wave = AdiabaticWave.At(ref kernel, from, epsilon, Lanes.Roundoff);
        if (!IsGoodEnough(wave, tolerance))
        {
            throw new WkbException(
                WkbFailure.NoSolution,
                $"At x = {from:G10} the WKB series is not good enough to define a pure wave: its smallest terms are "
                + $"{wave.Error:G2} of the first. Start farther from the turning point, or set a looser tolerance.",
                from);
        }

        if (!(wave.Root.Real > 0))
        {
            throw new WkbException(
                WkbFailure.NoSolution,
                $"At x = {from:G10} a(x) is negative, so no wave travels there. Start where it is positive.",
                from);
        }

        // The formula's rounding moves q, and so the amplitude and the slope.
        Rounded<Complex<Scalar>, Scalar> a =
            kernel.Coefficient(new Rounded<Complex<Scalar>, Scalar>(Complex<Scalar>.From(from), default));
        double rounding = Lanes.Roundoff * (6 + (a.Error / Complex.Abs(epsilon * wave.Root * epsilon * wave.Root)));
        Complex value = 1 / Math.Sqrt(2 * Complex.Abs(wave.Rate));
        Complex slope = wave.Slope(-1) * value;
        return new(from, value, slope) { SlopeError = 2 * (wave.Error + rounding) * Complex.Abs(slope) };
    }

    /// <summary>Whether the series defines a pure wave well enough.</summary>
    public static bool IsGoodEnough(in AdiabaticWave wave, double? tolerance) =>
        wave.Error <= (0.125 * tolerance ?? Accuracy.Default);

    /// <summary>
    /// The same start, where the pieces are those of a table or a fit. A piece that holds less than a few radians has
    /// derivatives of its own, which say little about the wave. Each later piece then has another pure wave, and their
    /// distance from the solution counts as the error of the start.
    /// </summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">A pass whose mesh carries the wave.</param>
    /// <param name="launch">Its start.</param>
    public static Launch AmongKnots<TKernel>(ref TKernel kernel, in Pass pass, in Launch launch)
        where TKernel : struct, IKernel
    {
        double rate = Math.Abs((launch.Slope / launch.Value).Imaginary);
        double length = Math.Min(Radians / rate, Math.Abs(pass.To - pass.From));
        ReadOnlySpan<Break> breaks = CollectionsMarshal.AsSpan(pass.Workspace.Breaks);
        if (breaks.IsEmpty || Math.Abs(breaks[0].X - pass.From) > length)
        {
            return launch;
        }

        // A flat lead holds a plane wave, whatever follows it.
        kernel.SelectPiece(Breaks.Inside(pass.From, breaks[0].X));
        AdiabaticWave first = AdiabaticWave.At(ref kernel, pass.From, pass.Epsilon, Lanes.Roundoff);
        if (first is { Correction.Magnitude: 0, Error: 0 })
        {
            return launch;
        }

        Mesh mesh = pass.Workspace.Mesh;
        double worst = 0;
        for (int point = 1; point <= Points; point++)
        {
            double x = Breaks.Inside(Along(pass, length * (point - 1) / Points), Along(pass, length * point / Points));
            kernel.SelectPiece(x);
            State state = Evaluator.Scaled(mesh, x);
            Complex own = AdiabaticWave.At(ref kernel, x, pass.Epsilon, Lanes.Roundoff).Slope(-1);
            worst = double.MaxNumber(worst, ((state.Derivative / state.Value).ToComplex() - own).Magnitude);
        }

        double error = Margin * worst / Math.Min(rate * length, 1);
        return launch with { SlopeError = launch.SlopeError + (error * launch.Value.Magnitude) };
    }

    private static double Along(in Pass pass, double distance) =>
        pass.From + Math.CopySign(distance, pass.To - pass.From);
}
