using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// Decides how finely to work. How errors will be amplified is known only afterwards, so a first pass assumes the
/// usual, and another follows in the rare case that its estimate is too large.
/// </summary>
internal static class Passes
{
    /// <summary>A tolerance is shared among about this many panels, with their truncation and quadrature.</summary>
    private const double Shares = 64;

    /// <summary>The least budget that still gains anything, since each panel also rounds.</summary>
    public const double TightestBudget = 2e-16;

    /// <summary>An estimate is a worst case, so it may exceed the promised error by this much before more work is worth it.</summary>
    private const double Pessimism = 12;

    /// <summary>Finds the breaks, solves, and keeps the result.</summary>
    public static WkbSolution Solve<TKernel>(ref TKernel kernel, double epsilon, double from, double to, Complex value, Complex derivative, WkbOptions? options)
        where TKernel : struct, IKernel
    {
        Arguments.Problem(epsilon, from, to);
        Arguments.Finite(value);
        Arguments.Finite(derivative);
        options ??= WkbOptions.Default;
        Job job = Prepare(ref kernel, Workspace.Rent(), epsilon, from, to, options);
        Run(ref kernel, ref job, options.Tolerance, value, derivative, out Outcome outcome);
        var solution = new WkbSolution(job.Workspace.Mesh, outcome.Estimate, options.Tolerance);
        job.Workspace.Return();
        return solution;
    }

    /// <summary>Puts the kernel's breaks into a workspace that has none. The job may then be run any number of times.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Job Prepare<TKernel>(ref TKernel kernel, Workspace workspace, double epsilon, double from, double to, WkbOptions options)
        where TKernel : struct, IKernel
    {
        if (kernel.SwitchCount > 0)
        {
            Breaks.Find(ref kernel, from, to, workspace.Breaks, options.MaxPanels ?? Job.DefaultMaxPanels, options.CancellationToken);
        }

        return new(workspace, epsilon, from, to, options);
    }

    /// <summary>Leaves in the job's workspace a mesh that carries these initial values within the tolerance.</summary>
    /// <exception cref="WkbException">The problem cannot be solved, or not to the tolerance.</exception>
    [MethodImpl(AggressiveInlining)]
    public static void Run<TKernel>(ref TKernel kernel, ref Job job, double? tolerance, Complex value, Complex derivative, out Outcome outcome)
        where TKernel : struct, IKernel
    {
        job.Extended = false;
        job.Budget = tolerance is { } given ? Math.Clamp(given / Shares, TightestBudget, 1e-5) : Job.DefaultBudget;
        Marcher.Build(ref kernel, ref job);
        Propagator.Run(job.Workspace.Mesh, value, derivative, out outcome);
        double promised = Promised(job);
        bool enough = tolerance is null ? outcome.Estimate <= Pessimism * promised && job.Noise <= 2 * promised : outcome.Estimate <= tolerance;
        if (!enough)
        {
            outcome = Refine(ref kernel, ref job, tolerance, outcome, value, derivative);
        }
    }

    /// <summary>One pass, at the job's budget and precision.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Outcome Pass<TKernel>(ref TKernel kernel, ref Job job, Complex value, Complex derivative)
        where TKernel : struct, IKernel
    {
        Marcher.Build(ref kernel, ref job);
        Propagator.Run(job.Workspace.Mesh, value, derivative, out Outcome outcome);
        return outcome;
    }

    [MethodImpl(NoInlining)]
    private static Outcome Refine<TKernel>(ref TKernel kernel, ref Job job, double? tolerance, Outcome outcome, Complex value, Complex derivative)
        where TKernel : struct, IKernel
    {
        if (tolerance is not { } target)
        {
            // A solution that is swamped altogether is past saving, unless a formula that cancels is the cause.
            return outcome.Estimate == double.MaxValue && job.Noise < Promised(job) ? outcome : Polish(ref kernel, ref job, value, derivative);
        }

        while (!(outcome.Estimate <= target))
        {
            double rounding = (job.Noise + (1e-15 * job.Phase)) * Math.Max(1, outcome.Estimate / outcome.Unamplified);
            if (!job.Extended && (rounding > 0.5 * target || job.Budget == TightestBudget))
            {
                job.Extended = true;
            }
            else if (job.Budget > TightestBudget)
            {
                job.Budget = Math.Max(job.Budget * 0.1 * target / outcome.Estimate, TightestBudget);
            }
            else
            {
                throw Failures.ToleranceOutOfReach(target, outcome);
            }

            outcome = Pass(ref kernel, ref job, value, derivative);
        }

        return outcome;
    }

    /// <summary>The finest pass there is, for a formula that cancels or errors that outgrow the solution.</summary>
    private static Outcome Polish<TKernel>(ref TKernel kernel, ref Job job, Complex value, Complex derivative)
        where TKernel : struct, IKernel
    {
        try
        {
            (job.Extended, job.Budget) = (true, TightestBudget);
            return Pass(ref kernel, ref job, value, derivative);
        }
        catch (WkbException)
        {
            // It needed too many panels. Nothing finer was asked for, so the first answer stands, with its estimate.
            (job.Extended, job.Budget) = (false, Job.DefaultBudget);
            return Pass(ref kernel, ref job, value, derivative);
        }
    }

    /// <summary>The error that is promised where no tolerance is set. Each piece rounds too, which no finer pass would mend.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Promised(in Job job) => 1e-12 + (1e-15 * job.Phase) + (1e-16 * job.Workspace.Breaks.Count);
}
