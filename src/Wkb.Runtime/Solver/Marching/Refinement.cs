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

    /// <summary>The least budget that still gains anything, since each panel also rounds.</summary>
    public const double TightestBudget = 2e-16;

    /// <summary>
    /// An estimate is a worst case, so it may exceed the promised error by this much before more work is worth it.
    /// </summary>
    private const double Pessimism = 12;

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
        Pass pass = Prepare(ref kernel, Workspace.Rent(), epsilon, from, to, options);
        Run(ref kernel, ref pass, options.Tolerance, value, derivative, out Propagation outcome);
        var solution = new WkbSolution(pass.Workspace.Mesh, outcome.Estimate, options.Tolerance);
        pass.Workspace.Return();
        return solution;
    }

    /// <summary>
    /// Puts the kernel's breaks into a workspace that has none. The pass may then be run any number of times.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Pass Prepare<TKernel>(
        ref TKernel kernel, Workspace workspace, double epsilon, double from, double to, WkbOptions options)
        where TKernel : struct, IKernel
    {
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
        pass.Extended = false;
        pass.Budget = tolerance is { } given ? Math.Clamp(given / Shares, TightestBudget, 1e-5) : Pass.DefaultBudget;
        Marcher.Build(ref kernel, ref pass);
        Propagator.Run(pass.Workspace.Mesh, value, derivative, out outcome);
        double promised = Promised(pass);
        bool enough = tolerance is null
            ? outcome.Estimate <= Pessimism * promised && pass.Noise <= 2 * promised
            : outcome.Estimate <= tolerance;
        if (!enough)
        {
            outcome = Refine(ref kernel, ref pass, tolerance, outcome, value, derivative);
        }
    }

    /// <summary>One pass, at the pass's budget and precision.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Propagation RunOnce<TKernel>(ref TKernel kernel, ref Pass pass, Complex value, Complex derivative)
        where TKernel : struct, IKernel
    {
        Marcher.Build(ref kernel, ref pass);
        Propagator.Run(pass.Workspace.Mesh, value, derivative, out Propagation outcome);
        return outcome;
    }

    [MethodImpl(NoInlining)]
    private static Propagation Refine<TKernel>(
        ref TKernel kernel, ref Pass pass, double? tolerance, Propagation outcome, Complex value, Complex derivative)
        where TKernel : struct, IKernel
    {
        if (tolerance is not { } target)
        {
            // A solution that is swamped altogether is past saving, unless a formula that cancels is the cause.
            return outcome.Estimate == double.MaxValue && pass.Noise < Promised(pass)
                ? outcome
                : Polish(ref kernel, ref pass, value, derivative);
        }

        while (!(outcome.Estimate <= target))
        {
            double rounding = (pass.Noise + (1e-15 * pass.Phase)) * Math.Max(1, outcome.Estimate / outcome.Unamplified);
            if (!pass.Extended && (rounding > 0.5 * target || pass.Budget == TightestBudget))
            {
                pass.Extended = true;
            }
            else if (pass.Budget > TightestBudget)
            {
                pass.Budget = Math.Max(pass.Budget * 0.1 * target / outcome.Estimate, TightestBudget);
            }
            else
            {
                throw Failures.ToleranceOutOfReach(target, outcome);
            }

            outcome = RunOnce(ref kernel, ref pass, value, derivative);
        }

        return outcome;
    }

    /// <summary>The finest pass there is, for a formula that cancels or errors that outgrow the solution.</summary>
    private static Propagation Polish<TKernel>(ref TKernel kernel, ref Pass pass, Complex value, Complex derivative)
        where TKernel : struct, IKernel
    {
        int allowed = pass.MaxPanels;
        try
        {
            (pass.Extended, pass.Budget) = (true, TightestBudget);
            pass.MaxPanels = (int)Math.Min(allowed, (PolishGrowth * pass.Workspace.PanelCount) + PolishPanels);
            return RunOnce(ref kernel, ref pass, value, derivative);
        }
        catch (WkbException)
        {
            // It needed too many panels. Nothing finer was asked for, so the first answer stands, with its estimate.
            (pass.Extended, pass.Budget) = (false, Pass.DefaultBudget);
            pass.MaxPanels = allowed;
            return RunOnce(ref kernel, ref pass, value, derivative);
        }
        finally
        {
            pass.MaxPanels = allowed;
        }
    }

    /// <summary>
    /// The error that is promised where no tolerance is set. Each piece rounds too, which no finer pass would mend.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static double Promised(in Pass pass) =>
        1e-12 + (1e-15 * pass.Phase) + (1e-16 * pass.Workspace.Breaks.Count);
}
