using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The normalised state u of a sharp resonance: an outgoing wave from each lead, joined in the well as a bound state
/// is. It leaks into a lead at the rate Γ = 2ε²pk·|u|² there, which is accurate however small it is.
/// </summary>
internal sealed class QuasiBoundState
{
    private readonly HalfState _far;
    private readonly HalfState _near;
    private readonly double _norm;

    /// <param name="far">The half from the far lead.</param>
    /// <param name="near">The half from the injecting lead.</param>
    /// <param name="farRate">ln 2ε²pk in the far lead.</param>
    /// <param name="nearRate">The same in the injecting lead.</param>
    /// <param name="stiffness">p where the halves meet.</param>
    /// <param name="energyError">See <see cref="EnergyError"/>.</param>
    private QuasiBoundState(
        HalfState far, HalfState near, double farRate, double nearRate, double stiffness, double energyError)
    {
        (_far, _near, _norm, EnergyError) = (far, near, stiffness * (far.Norm + near.Norm), energyError);
        double logFar = farRate - Math.Log(_norm) + (2 * far.LogStart);
        double logNear = nearRate - Math.Log(_norm) + (2 * near.LogStart);
        (FarWidth, Width) = (Math.Exp(logFar), Math.Exp(logFar) + Math.Exp(logNear));
        NearShare = 1 / (1 + Math.Exp(logFar - logNear));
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
            return Enumerable.Range(0, Samples).Select(i => to + ((from - to) * i * i / (Samples * Samples)))
                .MaxBy(x => Square(x, out _));
        }
    }

    /// <summary>Solves at an energy, between two ports. The trajectory runs from the one to the other.</summary>
    public static QuasiBoundState Of(Trajectory trajectory, double energy, in Port far, in Port near)
    {
        Equation equation = trajectory.Equation;

        // Whatever holds at the ends, the solutions grow through the barriers, and so meet in the well.
        Mesh mesh = trajectory.Build(energy, Effort.Usual);
        Shot shot = new Shooting(equation).Meet(mesh, new(mesh.From, 0, 1), new(mesh.To, 0, 1));
        Meeting meeting = shot.Meeting(mesh);
        var level = new Level(energy, (2 * shot.Noise) + (4 * Lanes.Roundoff * Math.Abs(energy)), shot);
        HalfState Half(in Port port)
        {
            trajectory.Aim(port.Launch.X, meeting.X);
            return new(trajectory, Effort.Usual, null, port.Launch, level, meeting.Wavenumber);
        }

        double LogRate(in Port port) =>
            Math.Log(2 * equation.Epsilon * equation.Epsilon * port.Flux) + port.Stiffness.Log;
        double stiffness = equation.Stiffness(meeting.X, meeting.Piece).Value.Real;
        return new(Half(far), Half(near), LogRate(far), LogRate(near), stiffness, level.Error);
    }

    /// <summary>|u(x)|², and its error.</summary>
    public double Square(double x, out double error)
    {
        Mesh mesh = (x <= _far.Mesh.To) == (_far.Mesh.From < _far.Mesh.To) ? _far.Mesh : _near.Mesh;
        double square = mesh.Square(
            x, Evaluator.At(mesh, x, Quantity.Value), Evaluator.At(mesh, x, Quantity.Derivative), Estimate, out error);
        error /= _norm;
        return square / _norm;
    }
}
