using System.Numerics;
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
            Tally part = Square(equation, mesh, panel, RealState.Of(panel.Start), logScale, end, tolerance);

            // The sum of the logarithms is rounded too.
            sum += part.Plus(8 * Lanes.Roundoff * Math.Abs(logRoot) * part.Value);
            end = RealState.Of(panel.Start) * Math.Exp(logScale);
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
        foreach (Part part in state.Parts)
        {
            Mesh mesh = part.Wave.Mesh;
            foreach (ref Panel panel in mesh.Panels)
            {
                cancellation.ThrowIfCancellationRequested();
                if (panel.HasInside)
                {
                    sum += Square(state, mesh, panel, sum.Value, out double height);
                    peak = Math.Max(peak, height);
                }
            }
        }

        return sum;
    }

    /// <summary>On one panel, where the real and the imaginary part of ψ are each a real solution.</summary>
    private static Tally Square(
        JoinedSolution state, scoped in Mesh mesh, in Panel panel, double sumSoFar, out double height)
    {
        // One double in from each end, so that every wave of the state is on this piece, and in this part.
        Span<double> xs = [Stretch.Toward(panel.From, panel.To), Stretch.Toward(panel.To, panel.From)];
        Span<Complex> values = stackalloc Complex[2], slopes = stackalloc Complex[2];
        state.Fill(xs, values, slopes);
        if (panel.IsBarrier)
        {
            // No start at one end can stand for a state that falls from both.
            height = Math.Max(values[0].Magnitude, values[1].Magnitude);
            return OnBarrier(state, mesh, panel, sumSoFar);
        }

        double envelope = double.Hypot(values[0].Magnitude, slopes[0].Magnitude / mesh.ErrorWavenumber(panel, false));
        height = panel.Is(PanelTraits.Wkb) ? Math.Sqrt(0.5) * envelope : values[0].Magnitude;

        Equation equation = state.Equation;
        double piece = Breaks.Inside(panel.From, panel.To);
        double first = Math.Sqrt(Products.Stiffness(equation, panel.From, piece));
        double last = Math.Sqrt(Products.Stiffness(equation, panel.To, piece));
        double density = new PanelWeight(equation, panel).Largest() * Math.Pow(first * envelope, 2);
        double tolerance = Accuracy.IntegralPart * density * Math.Abs(panel.To - panel.From);
        Tally sum = default;
        foreach (Complex turn in (ReadOnlySpan<Complex>)[1, Complex.ImaginaryOne])
        {
            RealState start = new RealState((turn * values[0]).Real, (turn * slopes[0]).Real) * first;
            RealState end = new RealState((turn * values[1]).Real, (turn * slopes[1]).Real) * last;
            sum += Square(equation, mesh, panel, start, 0, end, tolerance);
        }

        // The ends were moved by a double.
        return sum.Plus(4 * Lanes.Roundoff * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To)) * density);
    }

    private static Tally OnBarrier(JoinedSolution state, scoped in Mesh mesh, in Panel panel, double scale)
    {
        List<double> edges = [];
        Cells.TryAdd(mesh, panel, edges, int.MaxValue);
        edges.Add(panel.To);
        var density = new StateSquare(state);

        // The cells at the two ends hold nearly all of it.
        scale += Rough(ref density, edges[0], edges[1]).Size + Rough(ref density, edges[^2], edges[^1]).Size;
        return new Overlap { Scale = scale }.Over(ref density, [.. edges]);
    }

    /// <summary>On one panel, from U of <see cref="RealPanel"/> at its ends. The first is over exp(logScale).</summary>
    private static Tally Square(
        Equation equation,
        scoped in Mesh mesh,
        in Panel panel,
        RealState start,
        double logScale,
        RealState end,
        double tolerance)
    {
        RealState first = start * Math.Exp(logScale);
        double weight = new PanelWeight(equation, panel).Largest(), length = Math.Abs(panel.To - panel.From);
        if (!panel.HasInside)
        {
            // The slope behind it is that of the next piece's wavenumber.
            return new(0, 0, length * weight * ((first.Value * first.Value) + (end.Value * end.Value)));
        }

        double peak = weight
            * (Envelope(first, mesh.Wavenumber(panel, atEnd: false)) + Envelope(end, mesh.Wavenumber(panel, true)));
        double most = WkbLimits.Range * length * peak;
        if (!(most > tolerance))
        {
            return new(0, 0, most);
        }

        // The nodes of a rule are rounded to doubles.
        (double value, double error) = SquareIntegral.Fine(equation, mesh, panel, start, logScale, end, tolerance);
        double rounding = 2 * Lanes.Roundoff * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To)) * peak;
        return new(value, value, error + rounding);
    }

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
