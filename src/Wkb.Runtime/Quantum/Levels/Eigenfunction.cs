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
internal sealed record Eigenfunction(double From, double To, HalfState First, HalfState Second, double Estimate, double Parity = 0)
{
    private double Centre => From + (0.5 * (To - From));

    /// <summary>Solves at a level whose last mesh is in the pass's workspace, which is then used up.</summary>
    public static Eigenfunction Join<TKernel>(ref TKernel kernel, in Pass pass, in Level level, RealState last, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        Mesh mesh = pass.Workspace.Mesh;
        int boundary = level.Shot.Boundary;
        double meeting = level.Shot.Meeting(mesh), wavenumber = Shooting.Wavenumber(mesh, boundary);
        double start = UnderflowCut.Start(mesh, boundary), end = UnderflowCut.End(mesh, boundary);
        kernel.Energy = level.Energy;
        HalfState first = HalfState.Shoot(ref kernel, Part(ref kernel, pass, start, meeting, options), 0, pass.To < pass.From ? -1 : 1, level.Error, wavenumber, level.Shot);
        HalfState second = HalfState.Shoot(ref kernel, Part(ref kernel, pass, end, meeting, options), last.Value, last.Slope, level.Error, wavenumber, level.Shot);
        double overlap = (wavenumber * first.End.Value * second.End.Value) + (first.End.Slope * second.End.Slope / wavenumber);
        double factor = 1 / Math.Sqrt(first.Norm + second.Norm);
        first.Mesh.Multiply(factor, 0);
        second.Mesh.Multiply(overlap < 0 ? -factor : factor, 0);
        return new(pass.From, pass.To, first, second, HalfState.JointError(first, second));
    }

    /// <summary>A pass like this one on another interval, in the same workspace.</summary>
    public static Pass Part<TKernel>(ref TKernel kernel, in Pass pass, double from, double to, WkbOptions options)
        where TKernel : struct, IKernel
    {
        pass.Workspace.Breaks.Clear();
        return Refinement.Prepare(ref kernel, pass.Workspace, pass.Epsilon, from, to, options) with { Extended = pass.Extended, Budget = pass.Budget };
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
        foreach (HalfState half in (ReadOnlySpan<HalfState>)[First, Second])
        {
            foreach (ref Panel panel in half.Mesh.Panels)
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

        // Beyond the halves the state has underflowed.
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
