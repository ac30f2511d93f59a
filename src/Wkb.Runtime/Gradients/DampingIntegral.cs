using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>2∫γ from the start of a mesh, as a Chebyshev series on each of its panels, which resolve γ.</summary>
internal sealed class DampingIntegral
{
    private readonly WkbSolution _solution;
    private readonly Complex<Scalar>[][] _series;

    public DampingIntegral(FormulaDerivatives formula, WkbSolution solution)
    {
        _solution = solution;
        Span<Panel> panels = solution.Mesh.Panels;
        _series = new Complex<Scalar>[panels.Length][];
        Span<double> xs = stackalloc double[CellRule.Size], real = stackalloc double[CellRule.Size];
        Span<double> imaginary = stackalloc double[CellRule.Size];
        Span<Complex<Scalar>> rates = stackalloc Complex<Scalar>[CellRule.Size];
        Complex<Scalar> sum = default;
        for (int i = 0; i < panels.Length; i++)
        {
            (double from, double to) = (panels[i].From, panels[i].To);
            _series[i] = [sum];
            if (!panels[i].HasInside || from == to)
            {
                continue;
            }

            // The nodes run backwards, so that the variable of the series rises along the panel.
            CellRule.Place(to, from, xs);
            formula.SelectPiece(Breaks.Inside(from, to));
            double size = 0;
            for (int j = 0; j < xs.Length; j++)
            {
                Complex rate = formula.Damping(xs[j]) * (to - from);
                (real[j], imaginary[j]) = Complex.IsFinite(rate) ? (rate.Real, rate.Imaginary) : (0, 0);
                size = Math.Max(size, Math.Abs(real[j]) + Math.Abs(imaginary[j]));
            }

            for (int k = 0; k < rates.Length; k++)
            {
                rates[k] = new(new(CellRule.Coefficient(real, k)), new(CellRule.Coefficient(imaginary, k)));
            }

            _series[i] = new Complex<Scalar>[CellRule.Size + 1];
            ChebyshevSeries.Integrate<Complex<Scalar>>(rates, _series[i]);
            _series[i][0] += sum;
            sum = ChebyshevSeries.Evaluate<Complex<Scalar>>(_series[i], Complex<Scalar>.From(1));
            Error += (2 * (CellRule.Tail(real) + CellRule.Tail(imaginary)))
                + (4 * Lanes.Roundoff * (size + sum.ToComplex().Magnitude));
        }
    }

    /// <summary>Its absolute error, anywhere.</summary>
    public double Error { get; }

    public Complex At(double x)
    {
        Mesh mesh = _solution.Mesh;
        int index = mesh.Locate(x);
        (double from, double to) = (mesh.Panels[index].From, mesh.Panels[index].To);
        double t = from == to ? 0 : (2 * (x - from) / (to - from)) - 1;
        return ChebyshevSeries.Evaluate<Complex<Scalar>>(_series[index], Complex<Scalar>.From(t)).ToComplex();
    }
}
