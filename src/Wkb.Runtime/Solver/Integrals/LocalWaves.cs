using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>
/// The two waves q^(−1/2)·exp(±i∫q − ∫γ) at the nodes of a cell. Every solution there is a sum of them, so a product of
/// two has one part that is smooth and two that oscillate.
/// </summary>
internal sealed class LocalWaves
{
    /// <summary>q.</summary>
    public Complex[] Rates { get; } = new Complex[CellRule.Size];

    /// <summary>q'/2q + γ.</summary>
    public Complex[] Drifts { get; } = new Complex[CellRule.Size];

    /// <summary>γ.</summary>
    public Complex[] Dampings { get; } = new Complex[CellRule.Size];

    /// <summary>Their relative error, beyond that of the solutions.</summary>
    public double Error { get; private set; }

    /// <summary>y'/y of the wave with that sign.</summary>
    public Complex Slope(int node, int sign) => (new Complex(0, sign) * Rates[node]) - Drifts[node];

    /// <summary>The part of a solution that is the wave with the sign +.</summary>
    public Complex Rising(int node, Complex value, Complex slope) =>
        0.5 * (value + ((slope + (Drifts[node] * value)) / (Complex.ImaginaryOne * Rates[node])));

    /// <summary>Takes them from a WKB panel on which solutions do not only grow.</summary>
    public void Read(scoped in Mesh mesh, in Panel panel, FormulaDerivatives formula, ReadOnlySpan<double> xs)
    {
        ReadOnlySpan<double> data = mesh.Data[(panel.Offset + WkbEnds.Size)..];
        int imaginary = panel.Is(PanelTraits.Extended) ? 2 * panel.Length : panel.Length;
        Span<Complex<Scalar>> series = stackalloc Complex<Scalar>[panel.Length];
        Span<Complex<Scalar>> slopes = stackalloc Complex<Scalar>[panel.Length];
        for (int k = 0; k < series.Length; k++)
        {
            series[k] = new(new(data[k]), new(panel.Is(PanelTraits.Complex) ? data[imaginary + k] : 0));
        }

        ChebyshevSeries.Differentiate<Complex<Scalar>>(series, slopes);
        double width = panel.To - panel.From;
        for (int j = 0; j < xs.Length; j++)
        {
            Complex<Scalar> t = Complex<Scalar>.From((2 * (xs[j] - panel.From) / width) - 1);
            Rates[j] = ChebyshevSeries.Evaluate<Complex<Scalar>>(series, t).ToComplex();
            Dampings[j] = formula.Damping(xs[j]);
            Drifts[j] =
                (ChebyshevSeries.Evaluate<Complex<Scalar>>(slopes, t).ToComplex() / (width * Rates[j])) + Dampings[j];
        }

        Error = 0;
    }

    /// <summary>Sums their series at each point, with the q that is nearest to a guide.</summary>
    public void Compute(FormulaDerivatives formula, ReadOnlySpan<double> xs, Complex guide)
    {
        Error = 0;
        for (int j = 0; j < xs.Length; j++)
        {
            AdiabaticWave wave = formula.Wave(xs[j]).Along(guide);
            (Rates[j], Drifts[j], Dampings[j]) = (wave.Rate, wave.Drift, formula.Damping(xs[j]));
            Error = Math.Max(Error, wave.Error + wave.Rounding);
            guide = wave.Root;
        }
    }
}
