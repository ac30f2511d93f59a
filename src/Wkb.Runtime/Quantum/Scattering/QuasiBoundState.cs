using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The normalised state u of a sharp resonance: an outgoing wave from each lead, joined in the well as a bound state
/// is. It leaks into a lead at the rate Γ = 2ε²k·|u|² there, which is accurate however small it is.
/// </summary>
internal sealed class QuasiBoundState
{
    private readonly HalfState _far;
    private readonly HalfState _near;
    private readonly double _norm;

    private QuasiBoundState(HalfState far, HalfState near, double farRate, double nearRate, double energyError)
    {
        (_far, _near, _norm, EnergyError) = (far, near, far.Norm + near.Norm, energyError);
        double logFar = Math.Log(farRate / _norm) + (2 * far.LogStart), logNear = Math.Log(nearRate / _norm) + (2 * near.LogStart);
        (FarWidth, Width, NearShare) = (Math.Exp(logFar), Math.Exp(logFar) + Math.Exp(logNear), 1 / (1 + Math.Exp(logFar - logNear)));
        Estimate = HalfState.JointError(far, near);
    }

    /// <summary>Γ into the far lead.</summary>
    public double FarWidth { get; }

    /// <summary>Γ into both leads: the full width at half maximum.</summary>
    public double Width { get; }

    /// <summary>The injecting lead's share of <see cref="Width"/>, and so how full that lead keeps the state.</summary>
    public double NearShare { get; }

    /// <summary>The relative error of u.</summary>
    public double Estimate { get; }

    /// <summary>How far rounding can move the resonance.</summary>
    public double EnergyError { get; }

    /// <summary>A point of the well at which |u| is near its envelope.</summary>
    public double Crest
    {
        get
        {
            const int Samples = 8;
            HalfState half = _far.Norm > _near.Norm ? _far : _near;
            (double from, double to) = (half.Mesh.Panels[^1].From, half.Mesh.To);
            return Enumerable.Range(0, Samples).Select(i => to + ((from - to) * i * i / (Samples * Samples))).MaxBy(x => Square(x, out _));
        }
    }

    /// <summary>Solves at the kernel's energy. The pass's workspace is used up.</summary>
    public static QuasiBoundState Of<TKernel>(TKernel kernel, Pass pass, Complex far, Complex near, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        // Whatever holds at the ends, the solutions grow through the barriers, and so meet in the well.
        (pass.Extended, pass.Budget) = (false, Pass.DefaultBudget);
        Marcher.Build(ref kernel, ref pass);
        Mesh mesh = pass.Workspace.Mesh;
        Shot shot = new Shooting().Meet(mesh, pass.Epsilon, new(0, 1));
        double meeting = shot.Meeting(mesh), wavenumber = Shooting.Wavenumber(mesh, shot.Boundary);
        double error = (2 * shot.Noise) + (4 * Lanes.Roundoff * Math.Abs(kernel.Energy)), rate = 2 * pass.Epsilon * pass.Epsilon;
        var inwards = new Complex(0, pass.To < pass.From ? 1 : -1);
        HalfState first = HalfState.Shoot(ref kernel, Eigenfunction.Part(ref kernel, pass, pass.From, meeting, options), 1, inwards * far, error, wavenumber, shot);
        HalfState second = HalfState.Shoot(ref kernel, Eigenfunction.Part(ref kernel, pass, pass.To, meeting, options), 1, -inwards * near, error, wavenumber, shot);
        return new(first, second, rate * far.Real, rate * near.Real, error);
    }

    /// <summary>|u(x)|², and its error.</summary>
    public double Square(double x, out double error)
    {
        Mesh mesh = _far.Mesh.Locate(x) >= 0 ? _far.Mesh : _near.Mesh;
        double square = mesh.Square(x, Evaluator.At(mesh, x, Quantity.Value), Evaluator.At(mesh, x, Quantity.Derivative), Estimate, out error);
        error /= _norm;
        return square / _norm;
    }
}
