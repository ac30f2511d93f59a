using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A normalised bound state: two solutions, each from a wall inwards, in which direction it does not decay.</summary>
/// <param name="From">The first wall.</param>
/// <param name="To">The other wall.</param>
/// <param name="First">The solution from the first wall to the meeting point.</param>
/// <param name="Second">The solution from the other wall, or from the centre if there is a parity.</param>
/// <param name="Estimate">See <see cref="WkbBoundState.ValueErrorEstimate"/>.</param>
/// <param name="Parity">±1 if the solutions cover the first half and the second is its mirror image, or else 0.</param>
internal sealed record Eigenfunction(double From, double To, Flank First, Flank Second, double Estimate, double Parity = 0)
{
    private double Centre => From + (0.5 * (To - From));

    /// <summary>Solves at a level whose last mesh is in the job's workspace, which is then used up.</summary>
    public static Eigenfunction Join<TKernel>(ref TKernel kernel, in Job job, in Level level, RealState last, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        Mesh mesh = job.Workspace.Mesh;
        int boundary = level.Match.Boundary;
        double meeting = level.Match.Meeting(mesh), wavenumber = Shooting.Wavenumber(mesh, boundary);
        double start = Tails.Start(mesh, boundary), end = Tails.End(mesh, boundary);
        kernel.Energy = level.Energy;
        Flank first = Flank.Shoot(ref kernel, Part(ref kernel, job, start, meeting, options), 0, job.To < job.From ? -1 : 1, level.Error, wavenumber, level.Match);
        Flank second = Flank.Shoot(ref kernel, Part(ref kernel, job, end, meeting, options), last.Value, last.Slope, level.Error, wavenumber, level.Match);
        double overlap = (wavenumber * first.End.Value * second.End.Value) + (first.End.Slope * second.End.Slope / wavenumber);
        double factor = 1 / Math.Sqrt(first.Norm + second.Norm);
        first.Mesh.Multiply(factor, 0);
        second.Mesh.Multiply(overlap < 0 ? -factor : factor, 0);
        return new(job.From, job.To, first, second, Flank.JointError(first, second));
    }

    /// <summary>A job like this one on another interval, in the same workspace.</summary>
    public static Job Part<TKernel>(ref TKernel kernel, in Job job, double from, double to, WkbOptions options)
        where TKernel : struct, IKernel
    {
        job.Workspace.Breaks.Clear();
        return Passes.Prepare(ref kernel, job.Workspace, job.Epsilon, from, to, options) with { Extended = job.Extended, Budget = job.Budget };
    }

    /// <summary>The state of which this is the first half. The solutions pass to it.</summary>
    public Eigenfunction Mirrored(double to, double parity, double estimate)
    {
        First.Mesh.Multiply(Math.Sqrt(0.5), 0);
        Second.Mesh.Multiply(Math.Sqrt(0.5), 0);
        return this with { To = to, Parity = parity, Estimate = estimate };
    }

    /// <summary>Whether V agrees with its mirror image to rounding, at a point of each panel; panels crowd wherever V has a feature.</summary>
    public bool HasSymmetricPotential<TKernel>(TKernel kernel)
        where TKernel : struct, IPotentialKernel
    {
        foreach (Flank flank in (ReadOnlySpan<Flank>)[First, Second])
        {
            foreach (ref Panel panel in flank.Mesh.Panels)
            {
                double x = Breaks.Inside(panel.From, panel.To), reach = Math.Abs(From) + Math.Abs(To);
                Rounded<Scalar, Scalar> here = Sample(ref kernel, x, reach), there = Sample(ref kernel, Mirror(x), reach);
                if (panel.From != panel.To && Math.Abs(here.Value.Value - there.Value.Value) > 2 * Lanes.Roundoff * (here.Error.Value + there.Error.Value))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public double At(double x, bool derivative)
    {
        double direction = To < From ? -1 : 1, sign = 1;
        if (!(direction * x >= direction * From && direction * x <= direction * To))
        {
            throw Arguments.Outside(nameof(x), x, From, To);
        }

        if (Parity != 0 && direction * x > direction * Centre)
        {
            (x, sign) = (direction * Mirror(x) < direction * Centre ? Mirror(x) : Centre, derivative ? -Parity : Parity);
        }

        // Beyond the flanks the state has underflowed.
        Mesh mesh = direction * x <= direction * First.Mesh.To ? First.Mesh : Second.Mesh;
        return mesh.Locate(x) < 0 ? 0 : sign * Evaluator.At(mesh, x, derivative ? Quantity.Derivative : Quantity.Value).Real;
    }

    private static Rounded<Scalar, Scalar> Sample<TKernel>(ref TKernel kernel, double x, double reach)
        where TKernel : struct, IKernel
    {
        kernel.SelectPiece(x);
        return kernel.Coefficient(new Rounded<Scalar, Scalar>(new(x), new(reach)));
    }

    private double Mirror(double x) => x == To ? From : Math.Clamp(From + To - x, Math.Min(From, To), Math.Max(From, To));
}
