using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A point inside a piece, or an end of the interval, at which a stretch begins or ends.</summary>
/// <param name="X">The point.</param>
/// <param name="BreaksBefore">How many breaks lie between the start of the interval and it.</param>
internal readonly record struct Cut(double X, int BreaksBefore);

/// <summary>
/// The solver, for any stretch of one interval at any energy. It is immutable, and all that depends on the formula is
/// behind its two abstract methods, so that what is built on it is compiled once.
/// </summary>
internal abstract class StretchSolver(double epsilon, double from, double to, Break[] breaks, WkbOptions options)
{
    /// <summary>As for a whole solve, the rounding of a formula may reach this and <see cref="NoisePerRadian"/>.</summary>
    private const double Noise = 2e-12, NoisePerRadian = 2e-15;

    public double Epsilon => epsilon;

    public Cut First => new(from, 0);

    public Cut Last => new(to, breaks.Length);

    public double Direction => to < from ? -1 : 1;

    public WkbOptions Options => options;

    public abstract bool IsComplex { get; }

    /// <summary>Finds the breaks of a kernel between finite ends.</summary>
    public static StretchSolver Of<TKernel>(TKernel kernel, double epsilon, double from, double to, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        Workspace workspace = Refinement.Prepare(ref kernel, Workspace.Rent(), epsilon, from, to, options).Workspace;
        Break[] breaks = [.. workspace.Breaks];
        workspace.Return();
        return new ForKernel<TKernel>(kernel, epsilon, from, to, breaks, options);
    }

    /// <summary>The cut at x, or null unless x lies strictly between two cuts and is no break.</summary>
    public Cut? CutAt(double x, Cut after, Cut before)
    {
        int low = after.BreaksBefore, high = before.BreaksBefore;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            (low, high) = Direction * breaks[middle].X < Direction * x ? (middle + 1, high) : (low, middle);
        }

        bool inside = Direction * x > Direction * after.X && Direction * x < Direction * before.X;
        return inside && !(low < breaks.Length && breaks[low].X == x) ? new(x, low) : null;
    }

    /// <summary>A pass over a stretch. The caller returns its workspace.</summary>
    public Pass Begin(Cut start, Cut end)
    {
        var workspace = Workspace.Rent();
        workspace.Breaks.AddRange(breaks.AsSpan(start.BreaksBefore..end.BreaksBefore));
        return new(workspace, epsilon, start.X, end.X, options);
    }

    /// <summary>Builds the mesh of a pass, in double-double if the formula cancels.</summary>
    public void Build(ref Pass pass, double energy)
    {
        pass.Extended = false;
        March(ref pass, energy);
        if (pass.Noise > Noise + (NoisePerRadian * pass.Phase))
        {
            pass.Extended = true;
            March(ref pass, energy);
        }
    }

    /// <summary>The coefficient at x, as a = <paramref name="offset"/> + E·<paramref name="factor"/>.</summary>
    public abstract void Sample(double x, out Complex offset, out Complex factor);

    protected abstract void March(ref Pass pass, double energy);

    private sealed class ForKernel<TKernel>(
        TKernel kernel, double epsilon, double from, double to, Break[] breaks, WkbOptions options)
        : StretchSolver(epsilon, from, to, breaks, options)
        where TKernel : struct, IPotentialKernel
    {
        public override bool IsComplex => kernel.IsComplex;

        public override void Sample(double x, out Complex offset, out Complex factor)
        {
            TKernel own = kernel;
            own.Energy = 0;
            own.SelectPiece(x);
            if (own.IsComplex)
            {
                offset = own.Coefficient(Complex<Scalar>.From(x)).ToComplex();
                factor = own.EnergyFactor(Complex<Scalar>.From(x)).ToComplex();
                return;
            }

            offset = own.Coefficient(new Scalar(x)).Value;
            factor = own.HasEnergyFactor ? own.EnergyFactor(new Scalar(x)).Value : 1;
        }

        protected override void March(ref Pass pass, double energy)
        {
            TKernel own = kernel;
            own.Energy = energy;
            Marcher.Build(ref own, ref pass);
        }
    }
}
