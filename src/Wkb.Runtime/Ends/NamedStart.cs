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
        Pass pass = Prepare(ref kernel, epsilon, from, to, start, options);
        Equation? ends = start == WkbStart.Regular
            ? new KernelEquation<WeightlessKernel<TKernel>>(new(kernel), epsilon)
            : null;
        return Solve(kernel, ref pass, options, ends, 0);
    }

    /// <summary>Finds the breaks, and chooses the first piece.</summary>
    private static Pass Prepare<TKernel>(
        ref TKernel kernel, double epsilon, double from, double to, WkbStart start, WkbOptions options)
        where TKernel : struct, IKernel
    {
        Arguments.Problem(epsilon, from, to);
        if (start is not (WkbStart.Regular or WkbStart.Wave))
        {
            throw new ArgumentOutOfRangeException(nameof(start), start, "start must be Regular or Wave.");
        }

        Pass pass = Refinement.Prepare(ref kernel, epsilon, from, to, options);
        kernel.SelectPiece(Breaks.Inside(from, FirstBreak(pass)));
        return pass;
    }

    private static double FirstBreak(in Pass pass) =>
        pass.Workspace.Breaks.Count > 0 ? pass.Workspace.Breaks[0].X : pass.To;

    /// <summary>
    /// Solves from the regular start of an equation at an energy, which is the kernel again, or else from a wave. The
    /// equation is not made here: each leads to this method, so Native AOT would compile kernels of kernels for ever.
    /// </summary>
    private static WkbSolution Solve<TKernel>(
        TKernel kernel, ref Pass pass, WkbOptions options, Equation? equation, double energy)
        where TKernel : struct, IKernel
    {
        End? end = null;
        Launch launch = equation is null
            ? PureWave.Start(ref kernel, pass.Epsilon, pass.From, options.Tolerance)
            : Regular(equation, energy, pass.From, FirstBreak(pass), options, out end);

        // The start's own error is known before the solve, and its effect only after it.
        pass.From = launch.X;
        Refinement.Run(ref kernel, ref pass, options.Tolerance * 0.5, launch.Value, launch.Slope, out _);
        Mesh mesh = pass.Workspace.Mesh;
        if (equation is null && Breaks.HasKnots(ref kernel))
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
            where TKernel : struct, IPotentialKernel
        {
            Pass pass = Prepare(ref kernel, equation.Epsilon, from, to, start, options);
            return Solve(kernel, ref pass, options, start == WkbStart.Regular ? equation : null, energy);
        }
    }
}
