using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>∫w|ψ|² over a cell, for a mixture of two waves, at a cost that does not grow with the phase.</summary>
internal sealed class BlochNorm
{
    /// <summary>What each panel may leave out, as a share of its own part.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>The e-folds in one stretch of <see cref="GaussRule.Fine"/>, with room for the rate to double.</summary>
    private const double StretchDepth = 4;

    /// <summary>No stretch is longer than this share of a growing panel, whose amplitude needs 32 points.</summary>
    private const double LongestStretch = 0.125;

    private readonly BlochBasis _basis;
    private readonly Mixture _mixture;
    private readonly Equation _equation;

    public BlochNorm(BlochBasis basis, Mixture mixture)
    {
        (_basis, _mixture, _equation) = (basis, mixture, basis.UnitCell.Equation);
        for (int part = 0; part < basis.Parts; part++)
        {
            Mesh mesh = basis.Part(part);
            foreach (ref Panel panel in mesh.Panels)
            {
                basis.UnitCell.Options.CancellationToken.ThrowIfCancellationRequested();
                if (panel.Is(PanelTraits.Growing))
                {
                    AddBarrier(panel);
                }
                else if (!panel.Is(PanelTraits.Junction))
                {
                    AddPanel(mesh, panel);
                }
            }
        }
    }

    public double Value { get; private set; }

    public double Error { get; private set; }

    /// <summary>The largest |ψ| that was met.</summary>
    public double Peak { get; private set; }

    private static double Toward(double x, double other) => other > x ? Math.BitIncrement(x) : Math.BitDecrement(x);

    /// <summary>How far the points of a rule are moved by rounding, at both ends together.</summary>
    private static double NodeRounding(double from, double to) =>
        8 * Lanes.Roundoff * Math.Max(Math.Abs(from), Math.Abs(to));

    /// <summary>In a barrier ψ falls from both ends, so only so many e-folds from each count.</summary>
    private void AddBarrier(in Panel panel)
    {
        double longest = LongestStretch * Math.Abs(panel.To - panel.From);
        double piece = Breaks.Inside(panel.From, panel.To);
        double reached = AddFlank(panel.From, panel.To, longest, piece);
        AddFlank(panel.To, reached, longest, piece);
    }

    private double AddFlank(double x, double limit, double longest, double piece)
    {
        for (double depth = 0; depth < End.RoundingDepth && x != limit;)
        {
            double inside = double.Lerp(x, piece, Math.Sqrt(Lanes.Roundoff));
            (Complex effective, Complex factor) = _equation.Sample(inside);
            double rate = Math.Sqrt(Complex.Abs(effective + (_basis.Energy * factor))) / _equation.Epsilon;
            double step = Math.Max(Math.Min(StretchDepth / rate, longest), Stretch.Resolution(x));
            double next = step < Math.Abs(limit - x) ? x + Math.CopySign(step, limit - x) : limit;
            AddStretch(x, next);
            (x, depth) = (next, depth + (rate * step));
        }

        return x;
    }

    private void AddStretch(double from, double to)
    {
        const int Size = GaussRule.LargestSize;
        Span<double> xs = stackalloc double[Size], weights = stackalloc double[Size];
        Span<Complex> values = stackalloc Complex[Size];
        GaussRule.Fine.Place(from, to, xs);
        _basis.Fill(_mixture, xs, values, default);
        double piece = Breaks.Inside(from, to);
        _equation.Weights(xs, piece, origin: piece, weights);
        double stiffness = Stiffness(piece, piece);
        (double sum, double largest, double heaviest) = (0, 0, 0);
        for (int j = 0; j < Size; j++)
        {
            double square = values[j].ToScalar().Norm();
            sum += GaussRule.Fine.Weights[j] * weights[j] * square;
            (largest, heaviest) = (Math.Max(largest, square), Math.Max(heaviest, weights[j] * square));
        }

        double scale = stiffness * Math.Abs(to - from);
        Value += scale * sum;
        Peak = Math.Max(Peak, Math.Sqrt(largest));
        Error += NodeRounding(from, to) * stiffness * heaviest;
        Error += _equation.HasFactor ? scale * _equation.RoundingOfWeights(from, to, piece).In(sum, largest) : 0;
    }

    /// <summary>The real and the imaginary part of ψ are each a real solution on the panel.</summary>
    private void AddPanel(scoped in Mesh mesh, in Panel panel)
    {
        // One double in from each end, so that both waves are on this piece, and on this side of the cut.
        Span<double> xs = [Toward(panel.From, panel.To), Toward(panel.To, panel.From)];
        Span<Complex> values = stackalloc Complex[2], slopes = stackalloc Complex[2];
        _basis.Fill(_mixture, xs, values, slopes);
        double wavenumber = mesh.ErrorWavenumber(panel, atEnd: false);
        double square = values[0].ToScalar().Norm() + (slopes[0] / wavenumber).ToScalar().Norm();
        Peak = Math.Max(Peak, panel.Is(PanelTraits.Wkb) ? Math.Sqrt(0.5 * square) : values[0].Magnitude);

        double piece = Breaks.Inside(panel.From, panel.To);
        double start = Math.Sqrt(Stiffness(panel.From, piece));
        double end = panel.Is(PanelTraits.Wkb) ? Math.Sqrt(Stiffness(panel.To, piece)) : 0;
        double density = new PanelWeight(_equation, panel).Largest() * start * start * square;
        double tolerance = Tolerance * density * Math.Abs(panel.To - panel.From);
        foreach (Complex turn in (ReadOnlySpan<Complex>)[1, Complex.ImaginaryOne])
        {
            RealState first = new RealState((turn * values[0]).Real, (turn * slopes[0]).Real) * start;
            RealState last = new RealState((turn * values[1]).Real, (turn * slopes[1]).Real) * end;
            (double value, double error) = SquareIntegral.Fine(_equation, mesh, panel, first, 0, last, tolerance);
            (Value, Error) = (Value + value, Error + error);
        }

        Error += NodeRounding(panel.From, panel.To) * density;
    }

    private double Stiffness(double x, double piece) =>
        _equation.HasStiffness ? _equation.Stiffness(x, piece).Value.Real : 1;
}
