using System.Numerics;
using System.Runtime.InteropServices;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

// The norms of states of a real equation, in a time that does not grow with the phase.
internal partial struct Overlap
{
    /// <summary>∫wy² of the real part of the solution on a mesh, over p at its end.</summary>
    /// <param name="equation">The equation.</param>
    /// <param name="mesh">The mesh, along which the solution does not fall.</param>
    /// <param name="end">The solution at its end.</param>
    /// <param name="tolerance">What each panel may leave out.</param>
    /// <param name="logRoot">ln √p at the start over √p at the end.</param>
    public static Tally Square(
        Equation equation, scoped in Mesh mesh, RealState end, double tolerance, out double logRoot)
    {
        Tally sum = default;
        logRoot = 0;
        for (int i = mesh.Panels.Length - 1; i >= 0; i--)
        {
            ref Panel panel = ref mesh.Panels[i];
            logRoot -= RealPanel.LogRoot(mesh, panel, equation);
            double logScale = panel.Start.LogScale + logRoot;
            RealState start = RealState.Of(panel.Start) * Math.Exp(logScale);
            double weight = new PanelWeight(equation, panel).Largest();
            double density = weight
                * (Envelope(start, mesh.Wavenumber(panel, false)) + Envelope(end, mesh.Wavenumber(panel, true)));
            double length = Math.Abs(panel.To - panel.From), most = WkbLimits.Range * length * density;
            if (!panel.HasInside)
            {
                // The slope behind it is that of the next piece's wavenumber.
                sum = sum.Plus(length * weight * ((start.Value * start.Value) + (end.Value * end.Value)));
            }
            else if (most > tolerance)
            {
                Tally share =
                    SquareIntegral.Fine(equation, mesh, panel, RealState.Of(panel.Start), logScale, end, tolerance);

                // The nodes of a rule are rounded to doubles, and so is the sum of the logarithms.
                sum += share.Plus(2 * Spacing(panel) * density)
                    .Plus(8 * Lanes.Roundoff * Math.Abs(logRoot * share.Value));
            }
            else
            {
                sum = sum.Plus(most);
            }

            end = start;
        }

        return sum;
    }

    /// <summary>∫w|ψ|² of a state that may fall along its meshes, as a mixture of two waves does.</summary>
    /// <param name="state">The state.</param>
    /// <param name="peak">The largest |ψ| that was met.</param>
    /// <param name="cancellation">The caller's token.</param>
    public static Tally Square(JoinedSolution state, out double peak, CancellationToken cancellation)
    {
        Tally sum = default;
        peak = 0;
        foreach (Segment segment in state.Segments)
        {
            foreach (ref Panel panel in segment.Wave.Mesh.Panels)
            {
                cancellation.ThrowIfCancellationRequested();
                if (panel.HasInside)
                {
                    sum += Square(state, segment, panel, sum.Value, out double height);
                    peak = Math.Max(peak, height);
                }
            }
        }

        return sum;
    }

    /// <summary>On one panel, where the real and the imaginary part of ψ are each a real solution.</summary>
    private static Tally Square(
        JoinedSolution state, in Segment segment, in Panel panel, double sumSoFar, out double height)
    {
        // One double in from each end, so that every wave is on this piece. A step needs only its start.
        Mesh mesh = segment.Wave.Mesh;
        Span<Complex> values = stackalloc Complex[2], slopes = stackalloc Complex[2];
        (double from, double to) = (Stretch.Toward(panel.From, panel.To), Stretch.Toward(panel.To, panel.From));
        if (panel.Is(PanelTraits.Wkb))
        {
            segment.Fill([from, to], values, slopes);
        }
        else
        {
            (values[0], slopes[0]) = segment.At(from);
            values[1] = slopes[1] = 0;
        }

        if (panel.IsBarrier)
        {
            // No start at one end can stand for a state that falls from both.
            height = Math.Max(values[0].Magnitude, values[1].Magnitude);
            return OnBarrier(state, mesh, panel, sumSoFar);
        }

        double square = values[0].ToScalar().Norm();
        double envelope = square + (slopes[0] / mesh.ErrorWavenumber(panel, atEnd: false)).ToScalar().Norm();
        height = Math.Sqrt(panel.Is(PanelTraits.Wkb) ? 0.5 * envelope : square);

        Equation equation = state.Equation;
        double piece = Breaks.Inside(panel.From, panel.To);
        double first = Math.Sqrt(Products.Stiffness(equation, panel.From, piece));
        double last = panel.Is(PanelTraits.Wkb) ? Math.Sqrt(Products.Stiffness(equation, panel.To, piece)) : 0;
        double density = new PanelWeight(equation, panel).Largest() * first * first * envelope;
        double tolerance = Accuracy.IntegralPart * density * Math.Abs(panel.To - panel.From);
        Tally sum = default;
        foreach (Complex turn in (ReadOnlySpan<Complex>)[1, Complex.ImaginaryOne])
        {
            RealState start = new RealState((turn * values[0]).Real, (turn * slopes[0]).Real) * first;
            RealState end = new RealState((turn * values[1]).Real, (turn * slopes[1]).Real) * last;
            sum += SquareIntegral.Fine(equation, mesh, panel, start, 0, end, tolerance);
        }

        // The ends were moved by a double, and the nodes of a rule are rounded.
        return sum.Plus(8 * Spacing(panel) * density);
    }

    private static Tally OnBarrier(JoinedSolution state, scoped in Mesh mesh, in Panel panel, double scale)
    {
        List<double> edges = [];
        Cells.TryAdd(mesh, panel, edges, int.MaxValue);
        edges.Add(panel.To);
        var density = new StateSquare(state);

        // The cells at the two ends hold nearly all of it, so they go first and set the tolerance of the rest.
        var overlap = new Overlap { Scale = scale };
        int last = edges.Count - 1;
        Tally sum = overlap.Over(ref density, edges[last - 1], edges[last]);
        return sum + overlap.Over(ref density, CollectionsMarshal.AsSpan(edges)[..last]);
    }

    /// <summary>How far rounding may move a point of the panel.</summary>
    private static double Spacing(in Panel panel) =>
        Lanes.Roundoff * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To));

    /// <summary>u² + (u'/κ)².</summary>
    private static double Envelope(RealState state, double wavenumber) =>
        (state.Value * state.Value) + (state.Slope / wavenumber * (state.Slope / wavenumber));

    /// <summary>w|ψ|².</summary>
    private readonly struct StateSquare(JoinedSolution state) : IDensity
    {
        public Tally Sample(double from, double to, scoped ReadOnlySpan<double> xs, scoped Span<double> values)
        {
            double plain = Products.Fill(state, state, from, to, xs, values) * Math.Abs(to - from);
            Tally sum = CellRule.Sum(values, to - from);
            return state.Equation.HasFactor
                ? sum.Plus(state.Equation.RoundingOfWeights(from, to, Breaks.Inside(from, to)).In(sum.Value, plain))
                : sum;
        }

        public bool Hides(double from, double to, in Tally seen, double allowed) => false;
    }
}
