using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// Decides how finely to work. How errors will be amplified is known only afterwards, so a first pass assumes the
/// usual, and another follows in the rare case that its estimate is too large.
/// </summary>
internal static class Refinement
{
    /// <summary>A tolerance is shared among about this many panels, with their truncation and quadrature.</summary>
    private const double Shares = 64;

    /// <summary>A looser budget than this saves no more panels.</summary>
    private const double LoosestBudget = 1e-5;

    /// <summary>
    /// A pass that nobody asked for may take this many times the panels of the first, and so many more. Tuned.
    /// </summary>
    private const long PolishGrowth = 8, PolishPanels = 2000;

    /// <summary>Finds the breaks, solves, and keeps the result.</summary>
    public static WkbSolution Solve<TKernel>(
        ref TKernel kernel,
        double epsilon,
        double from,
        double to,
        Complex value,
        Complex derivative,
        WkbOptions? options)
        where TKernel : struct, IKernel
    {
        Arguments.Problem(epsilon, from, to);
        Arguments.Finite(value);
        Arguments.Finite(derivative);
        options ??= WkbOptions.Default;
        Pass pass = Prepare(ref kernel, epsilon, from, to, options);
        Run(ref kernel, ref pass, options.Tolerance, value, derivative, out Propagation outcome);
        var solution = new WkbSolution(pass.Workspace.Mesh, outcome.Estimate, options.Tolerance);
        pass.Workspace.Return();
        return solution;
    }

    /// <summary>
    /// A pass in a rented workspace that holds the kernel's breaks. It may be run any number of times.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Pass Prepare<TKernel>(ref TKernel kernel, double epsilon, double from, double to, WkbOptions options)
        where TKernel : struct, IKernel
    {
        var workspace = Workspace.Rent();
        if (kernel.SwitchCount > 0)
        {
            Breaks.Find(
                ref kernel,
                from,
                to,
                workspace.Breaks,
                options.MaxPanels ?? Pass.DefaultMaxPanels,
                options.CancellationToken);
        }

        return new(workspace, epsilon, from, to, options);
    }

    /// <summary>Leaves in the pass's workspace a mesh that carries these initial values within the tolerance.</summary>
    /// <exception cref="WkbException">The problem cannot be solved, or not to the tolerance.</exception>
    [MethodImpl(AggressiveInlining)]
    public static void Run<TKernel>(
        ref TKernel kernel,
        ref Pass pass,
        double? tolerance,
        Complex value,
        Complex derivative,
        out Propagation outcome)
        where TKernel : struct, IKernel
    {
        pass.Effort = tolerance is { } given ? Effort.Within(given / Shares, LoosestBudget) : Effort.Usual;
        Marcher.Build(ref kernel, ref pass);
        Propagator.Run(pass.Workspace.Mesh, value, derivative, out outcome);
        if (tolerance is { } target)
        {
            if (!(outcome.Estimate <= target))
            {
                outcome = Meet(ref kernel, ref pass, target, outcome, value, derivative);
            }

            return;
        }

        double promised = Accuracy.OfSolution(pass.Phase, pass.Workspace.Breaks.Count);
        double error = Math.Max(pass.Noise / Accuracy.FormulaPessimism, outcome.Estimate / Accuracy.Pessimism);

        // A solution that is swamped altogether is past saving, unless a formula that cancels is the cause.
        if (Effort.Usual.Finer(error, promised) is { } finer
            && !(outcome.Estimate == double.MaxValue && pass.Noise < promised))
        {
            Polish(ref kernel, ref pass, finer);
            Propagator.Run(pass.Workspace.Mesh, value, derivative, out outcome);
        }
    }

    /// <summary>Goes round again, ever more finely, until the estimate is within a tolerance.</summary>
    [MethodImpl(NoInlining)]
    private static Propagation Meet<TKernel>(
        ref TKernel kernel, ref Pass pass, double tolerance, Propagation outcome, Complex value, Complex derivative)
        where TKernel : struct, IKernel
    {
        while (!(outcome.Estimate <= tolerance))
        {
            double gain = Math.Max(1, outcome.Estimate / outcome.Unamplified);
            double rounding = (pass.Noise + (Accuracy.PerRadian * pass.Phase)) * gain;
            pass.Effort = pass.Effort.Finer(outcome.Estimate, tolerance, rounding)
                ?? throw Failures.ToleranceOutOfReach(tolerance, outcome);
            Marcher.Build(ref kernel, ref pass);
            Propagator.Run(pass.Workspace.Mesh, value, derivative, out outcome);
        }

        return outcome;
    }

    /// <summary>A finer mesh that nobody asked for. If that takes too many panels, the first one stands.</summary>
    [MethodImpl(NoInlining)]
    private static void Polish<TKernel>(ref TKernel kernel, ref Pass pass, Effort finer)
        where TKernel : struct, IKernel
    {
        int allowed = pass.MaxPanels;
        pass.Effort = finer;
        pass.MaxPanels = (int)Math.Min(allowed, (PolishGrowth * pass.Workspace.PanelCount) + PolishPanels);
        WkbException? failure = Marcher.TryBuild(ref kernel, ref pass);
        pass.MaxPanels = allowed;
        if (failure is not null)
        {
            pass.Effort = Effort.Usual;
            Marcher.Build(ref kernel, ref pass);
        }
    }
}
