using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>Solves from a <see cref="WkbStart"/>.</summary>
internal static class NamedStart
{
    /// <summary>For the equation of a potential at an energy.</summary>
    public static WkbSolution Solve(
        Equation equation, double energy, double from, double to, WkbStart start, WkbOptions options) =>
        equation.Accept(new Visitor(equation, energy, from, to, start, options), energy);

    /// <summary>For a coefficient.</summary>
    public static WkbSolution Solve<TKernel>(
        TKernel kernel, double epsilon, double from, double to, WkbStart start, WkbOptions options)
        where TKernel : struct, IKernel
    {
        Equation? ends = start == WkbStart.Wave
            ? null
            : new KernelEquation<WeightlessKernel<TKernel>>(new(kernel), epsilon);
        return Solve(kernel, epsilon, from, to, start, options, ends, 0);
    }

    /// <summary>
    /// A regular start is found from the equation at an energy, which is the kernel again. It is not made here: every
    /// equation can lead to this method, so Native AOT would compile kernels of kernels without end.
    /// </summary>
    private static WkbSolution Solve<TKernel>(
        TKernel kernel, double epsilon, double from, double to, WkbStart start, WkbOptions options, Equation? equation,
        double energy)
        where TKernel : struct, IKernel
    {
        Arguments.Problem(epsilon, from, to);
        if (start is not (WkbStart.Regular or WkbStart.Wave))
        {
            throw new ArgumentOutOfRangeException(nameof(start), start, "start must be Regular or Wave.");
        }

        Pass pass = Refinement.Prepare(ref kernel, epsilon, from, to, options);
        double firstBreak = pass.Workspace.Breaks.Count > 0 ? pass.Workspace.Breaks[0].X : to;
        kernel.SelectPiece(Breaks.Inside(from, firstBreak));
        End? end = null;
        Launch launch = start == WkbStart.Wave
            ? PureWave.Start(ref kernel, epsilon, from, options.Tolerance)
            : Regular(equation!, energy, from, firstBreak, options, out end);

        // The start's own error is known before the solve, and its effect only after it.
        pass.From = launch.X;
        Refinement.Run(ref kernel, ref pass, options.Tolerance * 0.5, launch.Value, launch.Slope, out _);
        Mesh mesh = pass.Workspace.Mesh;
        if (start == WkbStart.Wave && Breaks.HasKnots(ref kernel))
        {
            launch = PureWave.AmongKnots(ref kernel, pass, launch);
        }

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

        Outskirt? before = end is null ? null : EndOutskirt.Before(end, energy, launch, mesh);
        var solution =
            new WkbSolution(mesh, outcome.Estimate, options.Tolerance) { Outskirts = Outskirts.Of(before, null) };
        pass.Workspace.Return();
        return solution;
    }

    private static Launch Regular(
        Equation equation, double energy, double from, double firstBreak, WkbOptions options, out End end)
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
        Launch launch = energy > end.Threshold ? throw EndKinds.EndlessNodes(from) : end.Require(energy);
        return launch.Series is not { ScaleError: double.PositiveInfinity } ? launch : throw new WkbException(
            WkbFailure.NoLimit,
            $"Towards x = {from:G10} the equation settles too slowly for y to go as a power, so the regular solution "
            + $"has no scale. Give a value and a derivative near that point.",
            from);
    }

    private sealed class Visitor(
        Equation equation, double energy, double from, double to, WkbStart start, WkbOptions options)
        : IKernelVisitor<WkbSolution>
    {
        public WkbSolution Visit<TKernel>(TKernel kernel)
            where TKernel : struct, IPotentialKernel =>
            Solve(kernel, equation.Epsilon, from, to, start, options, equation, energy);
    }
}
