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
    private readonly Flank _far;
    private readonly Flank _near;
    private readonly double _norm;

    private QuasiBoundState(Flank far, Flank near, double farRate, double nearRate, double energyError)
    {
        (_far, _near, _norm, EnergyError) = (far, near, far.Norm + near.Norm, energyError);
        double logFar = Math.Log(farRate / _norm) + (2 * far.LogStart), logNear = Math.Log(nearRate / _norm) + (2 * near.LogStart);
        (FarWidth, Width, NearShare) = (Math.Exp(logFar), Math.Exp(logFar) + Math.Exp(logNear), 1 / (1 + Math.Exp(logFar - logNear)));
        Estimate = Flank.JointError(far, near);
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
            Flank flank = _far.Norm > _near.Norm ? _far : _near;
            (double from, double to) = (flank.Mesh.Panels[^1].From, flank.Mesh.To);
            return Enumerable.Range(0, Samples).Select(i => to + ((from - to) * i * i / (Samples * Samples))).MaxBy(x => Square(x, out _));
        }
    }

    /// <summary>Solves at the kernel's energy. The job's workspace is used up.</summary>
    public static QuasiBoundState Of<TKernel>(TKernel kernel, Job job, Complex far, Complex near, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        // Whatever holds at the ends, the solutions grow through the barriers, and so meet in the well.
        (job.Extended, job.Budget) = (false, Job.DefaultBudget);
        Marcher.Build(ref kernel, ref job);
        Mesh mesh = job.Workspace.Mesh;
        Match match = new Shooting().Meet(mesh, job.Epsilon, new(0, 1));
        double meeting = match.Meeting(mesh), wavenumber = Shooting.Wavenumber(mesh, match.Boundary);
        double error = (2 * match.Noise) + (4 * Lanes.Roundoff * Math.Abs(kernel.Energy)), rate = 2 * job.Epsilon * job.Epsilon;
        var inwards = new Complex(0, job.To < job.From ? 1 : -1);
        Flank first = Flank.Shoot(ref kernel, Eigenfunction.Part(ref kernel, job, job.From, meeting, options), 1, inwards * far, error, wavenumber, match);
        Flank second = Flank.Shoot(ref kernel, Eigenfunction.Part(ref kernel, job, job.To, meeting, options), 1, -inwards * near, error, wavenumber, match);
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
