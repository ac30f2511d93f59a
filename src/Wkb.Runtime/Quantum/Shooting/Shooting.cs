using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>How the solutions from the two walls meet at one energy.</summary>
/// <param name="Turns">The zeros of both, up to the meeting point.</param>
/// <param name="Angle">The sum of their angles since their last zeros.</param>
/// <param name="Spacing">dE/dΘ, where Θ = π·Turns + Angle.</param>
/// <param name="Noise">How far the errors of the mesh can move a level near this energy.</param>
/// <param name="Boundary">How many panels lie before the meeting point.</param>
internal readonly record struct Shot(double Turns, double Angle, double Spacing, double Noise, int Boundary)
{
    /// <summary>Θ − (index + 1)·π. It has the sign of E − E_index, wherever the solutions meet.</summary>
    public double Excess(double index) => ((Turns - index - 1) * Math.PI) + Angle;

    /// <summary>The meeting point, on the mesh that was shot through.</summary>
    public double Meeting(scoped in Mesh mesh) => Boundary == 0 ? mesh.From : mesh.Panels[Boundary - 1].To;
}

/// <summary>
/// Carries a solution through one mesh from each wall, and joins them where their product is largest. That is where
/// the nearest eigenfunction is large, so neither has yet been swamped by a growing solution.
/// </summary>
internal sealed class Shooting
{
    /// <summary>A panel on which the joined solution stays below this adds nothing to its norm or its error.</summary>
    private const double Negligible = 1e-12;

    private Boundary[] _boundaries = [];

    /// <summary>√(κu² + u'²/κ), whose square is constant along a WKB wave.</summary>
    public static double Radius(RealState state, double wavenumber) => Math.Sqrt((wavenumber * state.Value * state.Value) + (state.Slope * state.Slope / wavenumber));

    /// <summary>The wavenumber for the end of that many panels. At a jump it is the lower, since the state lives on that side.</summary>
    public static double Wavenumber(scoped in Mesh mesh, int boundary) => Math.Min(
        boundary > 0 ? mesh.Wavenumber(mesh.Panels[boundary - 1], atEnd: true) : double.MaxValue,
        boundary < mesh.Panels.Length ? mesh.Wavenumber(mesh.Panels[boundary], atEnd: false) : double.MaxValue);

    /// <param name="mesh">The mesh at the energy. The starts of its panels are overwritten.</param>
    /// <param name="epsilon">ε.</param>
    /// <param name="last">The solution at the far end. At the start it is zero.</param>
    public Shot Meet(scoped in Mesh mesh, double epsilon, RealState last)
    {
        int count = mesh.Panels.Length;
        if (_boundaries.Length <= count)
        {
            _boundaries = new Boundary[count + (count / 4) + 4];
        }

        Span<Boundary> points = _boundaries.AsSpan(0, count + 1);
        Carry(mesh, points, last);
        int best = Largest(points);
        double direction = mesh.To < mesh.From ? -1 : 1, turns = 0, norm = 0, wronskian = 0, size = 1;
        for (int i = best - 1; i >= 0; i--)
        {
            double outer = size * Decay(mesh.Panels[i]) / points[i].ForwardGain;
            turns += ZeroCount.Across(mesh, mesh.Panels[i], points[i].Forward, points[i + 1].Forward, backwards: false);
            if (Math.Max(size, outer) > Negligible)
            {
                Weigh(mesh, i, points[i].Forward * outer, points[i + 1].Forward * size, ref norm, ref wronskian);
            }

            size = outer;
        }

        size = 1;
        for (int i = best; i < count; i++)
        {
            double outer = size * Decay(mesh.Panels[i]) / points[i].BackwardGain;
            turns += ZeroCount.Across(mesh, mesh.Panels[i], points[i].Backward, points[i + 1].Backward, backwards: true);
            if (Math.Max(size, outer) > Negligible)
            {
                Weigh(mesh, i, points[i].Backward * size, points[i + 1].Backward * outer, ref norm, ref wronskian);
            }

            size = outer;
        }

        // With both of radius 1 where they meet, dΘ/dE = ∫u²/ε², and an error moves Θ by its Wronskian with u.
        ref Boundary meeting = ref points[best];
        double scale = direction / meeting.Wavenumber, spacing = epsilon / norm * epsilon;
        double angle = ZeroCount.Angle(meeting.Forward.Value, scale * meeting.Forward.Slope) + ZeroCount.Angle(meeting.Backward.Value, -scale * meeting.Backward.Slope);
        return new(turns, angle, spacing, (wronskian + (8 * Lanes.Roundoff)) * spacing, best);
    }

    private static double Decay(in Panel panel) => panel.Growth == 0 ? 1 : Math.Exp(-panel.Growth);

    /// <summary>Both directions in one loop, since each is a chain of roots and divisions.</summary>
    private static void Carry(scoped in Mesh mesh, Span<Boundary> points, RealState last)
    {
        for (int i = 0; i < points.Length; i++)
        {
            points[i].Wavenumber = Wavenumber(mesh, i);
        }

        points[0].Forward = new(0, Math.Sqrt(points[0].Wavenumber));
        points[^1].Backward = last * (1 / Radius(last, points[^1].Wavenumber));
        for (int i = 0, j = points.Length - 2; j >= 0; i++, j--)
        {
            // The determinant is 1, so the inverse is the adjugate.
            ref Panel ahead = ref mesh.Panels[i];
            ref Panel behind = ref mesh.Panels[j];
            points[i + 1].Forward = Map(ahead.M11.Re, ahead.M12.Re, ahead.M21.Re, ahead.M22.Re, points[i].Forward, points[i + 1].Wavenumber, out points[i].ForwardGain);
            points[j].Backward = Map(behind.M22.Re, -behind.M12.Re, -behind.M21.Re, behind.M11.Re, points[j + 1].Backward, points[j].Wavenumber, out points[j].BackwardGain);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static RealState Map(double m11, double m12, double m21, double m22, RealState state, double wavenumber, out double gain)
    {
        var image = new RealState((m11 * state.Value) + (m12 * state.Slope), (m21 * state.Value) + (m22 * state.Slope));
        if (image is { Value: 0, Slope: 0 })
        {
            // It was the decaying solution to the last bit. Any rounding would have left this much of the growing one.
            image = new RealState(m11, m21) * (Lanes.Roundoff * state.Value);
        }

        gain = Radius(image, wavenumber);
        return image * (1 / gain);
    }

    /// <summary>The boundary with the largest product of the envelopes, radius/√κ. A panel's growth is common to both, and drops out.</summary>
    private static int Largest(ReadOnlySpan<Boundary> points)
    {
        int best = 0;
        double ratio = 1;
        for (int i = 1; i < points.Length; i++)
        {
            ratio *= points[i - 1].ForwardGain / points[i - 1].BackwardGain * (points[i - 1].Wavenumber / points[i].Wavenumber);
            if (ratio > 1)
            {
                (best, ratio) = (i, 1);
            }
        }

        return best;
    }

    /// <summary>Adds a panel's ∫u², and a bound on the Wronskian of u with the errors that it makes.</summary>
    private static void Weigh(scoped in Mesh mesh, int index, RealState start, RealState end, ref double norm, ref double wronskian)
    {
        ref Panel panel = ref mesh.Panels[index];
        norm += SquareIntegral.Rough(mesh, index, start, end);
        if (!panel.Is(PanelTraits.Wkb))
        {
            wronskian += panel.Error * (OnStep(panel, start) + OnStep(panel, end));
            return;
        }

        // An error in θ has the Wronskian q·(u² ± v²), which is constant: on a growing panel, no more than at the lower end.
        double first = Radius(start, mesh.Wavenumber(panel, atEnd: false)), last = Radius(end, mesh.Wavenumber(panel, atEnd: true)), least = Math.Min(first, last);
        ref WkbEnds ends = ref mesh.Ends(panel);
        wronskian += (panel.Error * ((first * first) + (last * last))) + (ends.PhaseError * ends.Spread * least * least);
    }

    /// <summary>|u|·|Δu'| + |u'|·|Δu|, over <see cref="Panel.Error"/>.</summary>
    private static double OnStep(in Panel panel, RealState state)
    {
        double value = Math.Abs(state.Value), slope = Math.Abs(state.Slope);
        return (value * (slope + (panel.Pull * value))) + (slope * (value + (0.5 * Math.Abs(panel.To - panel.From) * slope)));
    }

    /// <summary>Both solutions at a boundary, with radius 1, and how the panel after it scales each, apart from its growth.</summary>
    private struct Boundary
    {
        public double Wavenumber;
        public RealState Forward;
        public RealState Backward;
        public double ForwardGain;
        public double BackwardGain;
    }
}
