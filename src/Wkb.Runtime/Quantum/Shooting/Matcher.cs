using Wkb.Arithmetic;
using Wkb.Solver;
using static Wkb.Solver.RealState;

namespace Wkb.Quantum;

/// <summary>
/// Carries a solution through one mesh from each end, and joins them where their product is largest. That is where
/// the nearest eigenfunction is large, so neither has yet been swamped by a growing solution. States are U of
/// <see cref="RealPanel"/>.
/// </summary>
internal sealed class Matcher(Equation equation)
{
    /// <summary>
    /// Where the square of the joined solution stays below this, it adds nothing to its norm or its error.
    /// </summary>
    private const double Negligible = 1e-24;

    /// <summary>A solution that a panel shrinks by this much has been carried more exactly than its rounding.</summary>
    private const double Vanished = 1e-100;

    /// <summary>The roundings in the two angles and their sum.</summary>
    private const double AngleRoundings = 8;

    /// <summary>
    /// A mismatch of rounding, times this range of wavenumbers, is still far below a state's own envelope.
    /// </summary>
    private const double WidestRange = 1e6;

    private Boundary[] _boundaries = [];

    /// <summary>∫wy² of the joined solution, and a bound on its Wronskian with the errors that it makes.</summary>
    private double _norm, _wronskian;

    /// <summary>1/p where the last step that was weighed has led.</summary>
    private (int Boundary, double Value) _mass;

    /// <param name="mesh">The mesh at the energy.</param>
    /// <param name="first">The solution at its start.</param>
    /// <param name="last">The solution at its end.</param>
    public Shot Match(scoped in Mesh mesh, in Launch first, in Launch last)
    {
        int count = mesh.Panels.Length;
        if (_boundaries.Length <= count)
        {
            _boundaries = new Boundary[count + (count / 4) + 4];
        }

        Span<Boundary> points = _boundaries.AsSpan(0, count + 1);
        Carry(mesh, points, Real(first), Real(last));
        int best = Largest(points);
        ref Boundary meeting = ref points[best];
        double turns = first.Zeros + last.Zeros, size = 1;
        (_norm, _wronskian, _mass.Boundary) = (0, 0, -1);
        for (int i = best - 1; i >= 0; i--)
        {
            double outer = size * Decay(mesh.Panels[i]) / points[i].ForwardGain;
            turns += ZeroCount.Across(mesh, mesh.Panels[i], points[i].Forward, points[i + 1].Forward, backwards: false);
            if (Counts(size, points[i + 1], meeting) || Counts(outer, points[i], meeting))
            {
                Weigh(mesh, i, points[i].Forward * outer, points[i + 1].Forward * size, backwards: true);
            }

            size = outer;
        }

        Weigh(first, size / Radius(Real(first), points[0].Wavenumber));
        size = 1;
        for (int i = best; i < count; i++)
        {
            double outer = size * Decay(mesh.Panels[i]) / points[i].BackwardGain;
            turns += ZeroCount.Across(
                mesh, mesh.Panels[i], points[i].Backward, points[i + 1].Backward, backwards: true);
            if (Counts(size, points[i], meeting) || Counts(outer, points[i + 1], meeting))
            {
                Weigh(mesh, i, points[i].Backward * size, points[i + 1].Backward * outer, backwards: false);
            }

            size = outer;
        }

        Weigh(last, size / Radius(Real(last), points[^1].Wavenumber));

        // With both of radius 1 where they meet, dΘ/dE = ∫wy²/ε², and an error moves Θ by its Wronskian with the
        // solution.
        double scale = (mesh.To < mesh.From ? -1 : 1) / meeting.Wavenumber;
        double spacing = equation.Epsilon / _norm * equation.Epsilon;
        double angle = ZeroCount.Angle(meeting.Forward.Value, scale * meeting.Forward.Slope)
            + ZeroCount.Angle(meeting.Backward.Value, -scale * meeting.Backward.Slope);
        return new(turns, angle, spacing, (_wronskian + (AngleRoundings * Lanes.Roundoff)) * spacing, best);
    }

    /// <summary>The last solution from the mesh's start, or from its end, where it enters that panel.</summary>
    public RealState Entering(int panel, bool backwards) =>
        backwards ? _boundaries[panel + 1].Backward : _boundaries[panel].Forward;

    private static RealState Real(in Launch launch) => new(launch.Value.Real, launch.Slope.Real);

    private static double Decay(in Panel panel) => panel.Growth == 0 ? 1 : Math.Exp(-panel.Growth);

    /// <summary>Where the wavenumber is lower, the same radius is a larger solution on a longer stretch.</summary>
    private static bool Counts(double size, in Boundary point, in Boundary meeting) =>
        size * size > Negligible
            || size * meeting.Wavenumber * (size * meeting.Wavenumber)
                > Negligible * point.Wavenumber * point.Wavenumber;

    /// <summary>
    /// The wavenumber for the end of that many panels. At a jump it is the lower, since the state lives on that side.
    /// </summary>
    private static double Wavenumber(scoped in Mesh mesh, int boundary) => Math.Min(
        boundary > 0 ? RealPanel.Wavenumber(mesh, mesh.Panels[boundary - 1], atEnd: true) : double.MaxValue,
        boundary < mesh.Panels.Length
            ? RealPanel.Wavenumber(mesh, mesh.Panels[boundary], atEnd: false)
            : double.MaxValue);

    /// <summary>Both directions in one loop, since each is a chain of roots and divisions.</summary>
    private static void Carry(scoped in Mesh mesh, Span<Boundary> points, RealState first, RealState last)
    {
        for (int i = 0; i < points.Length; i++)
        {
            points[i].Wavenumber = Wavenumber(mesh, i);
        }

        points[0].Forward = first * (1 / Radius(first, points[0].Wavenumber));
        points[^1].Backward = last * (1 / Radius(last, points[^1].Wavenumber));
        for (int i = 0, j = points.Length - 2; j >= 0; i++, j--)
        {
            points[i + 1].Forward = Map(
                mesh, mesh.Panels[i], points[i].Forward, false, points[i + 1].Wavenumber, out points[i].ForwardGain);
            points[j].Backward = Map(
                mesh, mesh.Panels[j], points[j + 1].Backward, true, points[j].Wavenumber, out points[j].BackwardGain);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static RealState Map(
        scoped in Mesh mesh, in Panel panel, RealState state, bool backwards, double wavenumber, out double gain)
    {
        RealState image = backwards ? RealPanel.Backward(mesh, panel, state) : RealPanel.Forward(mesh, panel, state);
        gain = Radius(image, wavenumber);
        if (gain < Vanished)
        {
            // It was the decaying solution to the last bit. Any rounding would have left this much of the growing one.
            var rounding = new RealState(Lanes.Roundoff * state.Value, 0);
            image = backwards ? RealPanel.Backward(mesh, panel, rounding) : RealPanel.Forward(mesh, panel, rounding);
            gain = Radius(image, wavenumber);
        }

        return image * (1 / gain);
    }

    /// <summary>
    /// The boundary with the largest product of the envelopes, radius/√κ. Where the wavenumber falls through many
    /// orders of magnitude, as under a tail that is a power, even rounding has a large envelope, and the radii alone
    /// decide.
    /// </summary>
    private static int Largest(ReadOnlySpan<Boundary> points)
    {
        int best = Largest(points, byEnvelope: true);
        foreach (ref readonly Boundary point in points)
        {
            if (point.Wavenumber > WidestRange * points[best].Wavenumber)
            {
                return Largest(points, byEnvelope: false);
            }
        }

        return best;
    }

    /// <summary>A panel's growth is common to both solutions, and drops out.</summary>
    private static int Largest(ReadOnlySpan<Boundary> points, bool byEnvelope)
    {
        int best = 0;
        double ratio = 1;
        for (int i = 1; i < points.Length; i++)
        {
            double stretch = byEnvelope ? points[i - 1].Wavenumber / points[i].Wavenumber : 1;
            ratio *= points[i - 1].ForwardGain / points[i - 1].BackwardGain * stretch;
            if (ratio > 1)
            {
                (best, ratio) = (i, 1);
            }
        }

        return best;
    }

    /// <summary>
    /// Adds what lies between an end and the mesh. A rough start moves no level, since a state is nil there, although
    /// the joined solution far from a level is not.
    /// </summary>
    private void Weigh(in Launch launch, double factor)
    {
        _norm += factor * launch.Norm.Real * factor;
        _wronskian += launch.IsRough ? 0 : factor * launch.SlopeError * (factor * Math.Abs(launch.Value.Real));
    }

    private void Weigh(scoped in Mesh mesh, int index, RealState start, RealState end, bool backwards)
    {
        ref Panel panel = ref mesh.Panels[index];
        bool hasMassAlone = equation.HasStiffness && !equation.HasWeight && RealPanel.ActsOnY(panel);
        var weight = new PanelWeight(equation, panel, hasMassAlone ? MassAtStart(mesh, index, backwards) : null);
        _norm += SquareIntegral.Rough(weight, mesh, panel, start, end);
        _wronskian += PanelNoise.Wronskian(mesh, panel, start, end);
    }

    /// <summary>From step to step 1/p follows from the determinants, which costs less than its formula.</summary>
    private double MassAtStart(scoped in Mesh mesh, int index, bool backwards)
    {
        ref Panel step = ref mesh.Panels[index];
        double determinant = RealPanel.Determinant(mesh, step);
        double mass = _mass.Boundary == index ? _mass.Value
            : _mass.Boundary == index + 1 ? _mass.Value / determinant
            : new PanelWeight(equation, step).AtStart;
        _mass = backwards ? (index, mass) : (index + 1, mass * determinant);
        return mass;
    }

    /// <summary>
    /// Both solutions at a boundary, with radius 1, and how the panel after it scales each, apart from its growth.
    /// </summary>
    private struct Boundary
    {
        public double Wavenumber;
        public RealState Forward;
        public RealState Backward;
        public double ForwardGain;
        public double BackwardGain;
    }
}
