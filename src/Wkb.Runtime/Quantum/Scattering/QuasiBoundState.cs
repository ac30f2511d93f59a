using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The normalised state u of a sharp resonance: an outgoing wave from each lead, joined in the well as a bound state
/// is. It leaks into a lead at the rate Γ = 2ε²pk·|u|² there, which is accurate however small it is.
/// </summary>
internal sealed class QuasiBoundState
{
    private readonly JoinedSolution _state;

    /// <summary>The half that holds more of the state.</summary>
    private readonly WkbSolution _heavier;

    /// <param name="state">u.</param>
    /// <param name="heavier">The half of it that holds more.</param>
    /// <param name="logFar">ln Γ into the far lead.</param>
    /// <param name="logNear">The same into the injecting lead.</param>
    private QuasiBoundState(JoinedSolution state, WkbSolution heavier, double logFar, double logNear)
    {
        (_state, _heavier) = (state, heavier);
        FarWidth = Math.Exp(logFar);
        Width = FarWidth + Math.Exp(logNear);
        NearShare = 1 / (1 + Math.Exp(logFar - logNear));
    }

    /// <summary>Γ into the far lead.</summary>
    public double FarWidth { get; }

    /// <summary>Γ into both leads: the full width at half maximum.</summary>
    public double Width { get; }

    /// <summary>The injecting lead's share of <see cref="Width"/>, and so how full that lead keeps the state.</summary>
    public double NearShare { get; }

    /// <summary>The relative error of u.</summary>
    public double Estimate => _state.Estimate;

    /// <summary>How far rounding can move the resonance.</summary>
    public double EnergyError { get; private init; }

    /// <summary>A point of the well at which |u| is near its envelope.</summary>
    public double Crest
    {
        get
        {
            const int Samples = 8;
            (double from, double to) = (_heavier.Mesh.Panels[^1].From, _heavier.Mesh.To);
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
        Shot shot = new Matcher(equation).Match(mesh, new(mesh.From, 0, 1), new(mesh.To, 0, 1));
        Meeting meeting = Meeting.Beside(mesh, shot.Boundary);
        var level = new Level(energy, (2 * shot.Noise) + (4 * Lanes.Roundoff * Math.Abs(energy)), shot);
        HalfState Half(in Port port)
        {
            trajectory.Aim(port.Launch.X, meeting.X);
            return new(trajectory, Effort.Usual, null, port.Launch, level, meeting.Wavenumber);
        }

        double LogWidth(in Port port, HalfState half) =>
            Math.Log(2 * equation.Epsilon * equation.Epsilon * port.Flux) + port.Stiffness.Log + (2 * half.LogStart);

        (HalfState first, HalfState second) = (Half(far), Half(near));
        JoinedSolution state = HalfState.Join(equation, first, second, meeting, norm: 1);
        WkbSolution heavier = state.Segments[first.Outweighs(second) ? 0 : 1].Wave;
        return new(state, heavier, LogWidth(far, first), LogWidth(near, second)) { EnergyError = level.Error };
    }

    /// <summary>|u(x)|², and its error.</summary>
    public double Square(double x, out double error) => _state.SegmentAt(x).Wave.Mesh.Square(
        x, _state.At(x, Quantity.Value), _state.At(x, Quantity.Derivative), Estimate, out error);
}
