using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>Solves from a <see cref="WkbStart"/>.</summary>
internal static class NamedStart
{
    /// <summary>With no tolerance, the most that the series of a wave may leave out.</summary>
    private const double WaveTolerance = 1e-12;

    public static WkbSolution Solve<TKernel>(
        TKernel kernel, double epsilon, double from, double to, WkbStart start, WkbOptions options)
        where TKernel : struct, IKernel
    {
        Arguments.Problem(epsilon, from, to);
        if (start is not (WkbStart.Regular or WkbStart.Wave))
        {
            throw new ArgumentOutOfRangeException(nameof(start), start, "start must be Regular or Wave.");
        }

        Pass pass = Refinement.Prepare(ref kernel, Workspace.Rent(), epsilon, from, to, options);
        double firstBreak = pass.Workspace.Breaks.Count > 0 ? pass.Workspace.Breaks[0].X : to;
        kernel.SelectPiece(Breaks.Inside(from, firstBreak));
        End? end = null;
        Launch launch = start == WkbStart.Wave
            ? Wave(ref kernel, epsilon, from, options.Tolerance)
            : Regular(
                new KernelEquation<WeightlessKernel<TKernel>>(new(kernel), epsilon),
                from,
                firstBreak,
                options,
                out end);

        // The start's own error is known before the solve, and its effect only after it.
        pass.From = launch.X;
        Refinement.Run(ref kernel, ref pass, options.Tolerance * 0.5, launch.Value, launch.Slope, out _);
        Mesh mesh = pass.Workspace.Mesh;
        launch.CountError(mesh, 0);
        Propagator.Run(mesh, launch.Value, launch.Slope, out Propagation outcome);
        outcome.Estimate += launch.Series is { } known ? known.Error + (Math.Exp(known.ScaleError) - 1) : 0;
        outcome.Estimate = Math.Min(outcome.Estimate, double.MaxValue);
        if (outcome.Estimate > options.Tolerance)
        {
            throw Failures.ToleranceOutOfReach(options.Tolerance.Value, outcome);
        }

        if (launch.Series is { } series)
        {
            // The series is 1 + … times (s/s₀)^exponent.
            Complex exponent = series.Principal.Exponent * Math.Log(series.Way.Distance(series.Ratio));
            mesh.Multiply(Complex.Exp(exponent - Math.Round(exponent.Real)), Math.Round(exponent.Real));
            outcome.Estimate += 2 * Lanes.Roundoff * Complex.Abs(exponent);
        }

        Outskirt? before = end is null ? null : EndOutskirt.Before(end, 0, launch, mesh);
        var solution =
            new WkbSolution(mesh, outcome.Estimate, options.Tolerance) { Outskirts = Outskirts.Of(before, null) };
        pass.Workspace.Return();
        return solution;
    }

    private static Launch Wave<TKernel>(ref TKernel kernel, double epsilon, double from, double? tolerance)
        where TKernel : struct, IKernel
    {
        if (Failures.NotFinite(ref kernel, from, from) is { } failure)
        {
            throw failure;
        }

        AdiabaticWave wave = AdiabaticWave.At(ref kernel, from, epsilon, Lanes.Roundoff);
        if (!(wave.Error <= (0.125 * tolerance ?? WaveTolerance)))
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

    private static Launch Regular(Equation equation, double from, double firstBreak, WkbOptions options, out End end)
    {
        var domain = new Domain(equation, from, firstBreak, options);
        if (domain.Way(atTo: false, options.CancellationToken) is { } way && !EndKinds.HasPowers(way))
        {
            throw new WkbException(
                WkbFailure.NoSolution,
                $"At x = {from:G10} no solution goes as a power: a(x) grows faster than 1/x², or the damping faster "
                + $"than 1/x. Give a value and a derivative near that point.",
                from);
        }

        end = EndKinds.Of(domain, atTo: false, WkbEnd.Natural, options.CancellationToken);
        Launch launch = end.Require(0);
        return launch.Series is not { ScaleError: double.PositiveInfinity } ? launch : throw new WkbException(
            WkbFailure.NoLimit,
            $"Towards x = {from:G10} the equation settles too slowly for y to go as a power, so the regular solution "
            + $"has no scale. Give a value and a derivative near that point.",
            from);
    }
}
