using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A wave on its way to infinity, outside its panels: one more solve, in the direction in which it does not fall.
/// </summary>
internal sealed class WaveOutskirt(Equation equation, Complex energy, double end, double inner) : Outskirt(end, inner)
{
    /// <summary>For a wave that dies outwards, its start at any point out there.</summary>
    public Func<double, Launch>? Dying { get; init; }

    public override Func<double, State> Reaching(double farthest, State inner)
    {
        if (double.IsInfinity(farthest))
        {
            return Dying is not null ? _ => default : throw new ArgumentOutOfRangeException(
                null, farthest, "x must be finite: a wave has no value at infinity.");
        }

        // In double-double the phase stays right however far the point is.
        (double from, double to) = Dying is null ? (Inner, farthest) : (farthest, Inner);
        Pass pass = equation.Prepare(Workspace.Rent(), from, to, WkbOptions.Default);
        (pass.Extended, pass.Budget) = (true, Refinement.TightestBudget);
        if (energy.Imaginary == 0)
        {
            equation.Build(energy.Real, ref pass);
        }
        else
        {
            equation.Build(energy, ref pass);
        }

        Mesh mesh = pass.Workspace.Mesh;
        if (Dying?.Invoke(farthest) is { } launch)
        {
            Propagator.Run(mesh, launch.Value, launch.Slope, out Propagation outcome);
            mesh.Multiply((inner.Value / outcome.End.Value).ToComplex(), inner.LogScale - outcome.End.LogScale);
        }
        else
        {
            Propagator.Run(mesh, inner.Value.ToComplex(), inner.Derivative.ToComplex(), out _);
            mesh.Multiply(1, inner.LogScale);
        }

        var solution = new WkbSolution(mesh, 0, null);
        pass.Workspace.Return();
        return x => Evaluator.Scaled(solution.Mesh, x);
    }
}
