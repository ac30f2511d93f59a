using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>ψ*·f·φ·w for every pair of two lists. Each state, and f, is evaluated once on a cell.</summary>
internal sealed class ElementDensities : IDensities
{
    private const int Nodes = CellRule.Size;

    /// <summary>A product of two states is at most this many times larger inside a cell than at its edges.</summary>
    private const double InsideGain = 1e3;

    private readonly StateSamples[] _left, _right, _all;
    private readonly TermSamples _f;
    private readonly double[] _xs = new double[Nodes];
    private readonly Complex[] _ofValues = new Complex[Nodes], _ofSlopes = new Complex[Nodes];

    public ElementDensities(StateSamples[] left, StateSamples[] right, FormulaDerivatives f)
    {
        (_left, _right, _f) = (left, right, new(f));
        _all = [.. left.Union(right)];
    }

    public EnergyWeights Weights { get; } = new();

    public bool TrySample(double from, double to, bool isTiny, Span<CellSum> sums)
    {
        double piece = Breaks.Inside(from, to), width = Math.Abs(to - from);
        CellRule.Place(from, to, _xs);
        foreach (StateSamples state in _all)
        {
            state.Move(_xs);
        }

        _f.Formula.SelectPiece(piece);
        _f.Sample(from, to, _xs);
        Span<double> row = stackalloc double[4 * Nodes], sum = stackalloc double[2 * Nodes];
        bool isDefined = _f.Mend(0, Presence(row), _xs);
        double hidden = _f.Hidden(0, isTiny);
        for (int i = 0; i < _left.Length; i++)
        {
            Span<CellSum> own = sums.Slice(i * _right.Length, _right.Length);
            StateSamples left = _left[i];
            own.Clear();
            bool isPlain = left.Wave.Equation is { Source: null } and not { IsComplex: true, HasWeight: true };
            double rounding = left.IsNil || !isPlain ? 0 : Weigh(left, from, to, row);
            for (int j = 0; j < own.Length && !left.IsNil; j++)
            {
                if (_right[j].IsNil)
                {
                    continue;
                }

                bool isReal = isPlain && left.IsReal && _right[j].IsReal && !_f.Formula.IsComplex;
                (double size, double plain) = isPlain
                    ? Multiply(row, _right[j].Planes, sum)
                    : Disperse(left, _right[j], piece, sum);
                CellSum cell = CellSum.Of(sum[..Nodes], isReal ? default : sum[Nodes..], width * size, from, to);
                cell = cell.WithRounding(_f.Rounding[0], _f.Largest[0], width * plain);
                own[j] = plain == 0 ? default : new(
                    cell.Sum.Plus(width * rounding * size),
                    isDefined ? cell.Truncation + (hidden * width * plain) : double.PositiveInfinity);
            }
        }

        return true;
    }

    public bool Bound(double from, double to, Span<double> bounds)
    {
        double width = Math.Abs(to - from), piece = Breaks.Inside(from, to);
        double product = Product(from, width, piece);
        _f.Formula.SelectPiece(piece);
        bounds.Fill(product == 0 ? 0 : Bound(from, to, product));
        return product > 0;
    }

    /// <summary>A bound on any integral over a stretch of one piece, from the largest product at its edges.</summary>
    public double Bound(double from, double to, double product)
    {
        _f.Formula.SelectPiece(Breaks.Inside(from, to));
        double most = _f.Ranges(from, to)[0];
        return most == 0 || product == 0 ? 0 : InsideGain * product * most * Math.Abs(to - from);
    }

    /// <summary>The largest product of two envelopes and a weight, at one edge of a cell.</summary>
    public double Product(double x, double width, double piece)
    {
        double right = _right.Max(state => state.Envelope(x, width)), left = 0;
        (Equation? last, double weight) = (null, 1);
        foreach (StateSamples state in _left)
        {
            double envelope = right == 0 ? 0 : state.Envelope(x, width);
            Equation equation = state.Wave.Equation;
            if (envelope > 0 && equation.Source is not null)
            {
                (last, weight) = (null, DispersiveWeight(state, x, width, piece));
            }
            else if (envelope > 0 && equation != last)
            {
                last = equation;
                weight = !equation.HasWeight ? 1
                    : equation.Sample(Wide<Scalar>.From(x), piece).Factor.Narrow().Magnitude
                    * Math.Exp(equation.Stiffness(x, piece).Log);
            }

            left = Math.Max(left, envelope == 0 ? 0 : envelope * weight);
        }

        return left == 0 ? 0 : left * right;
    }

    /// <summary>The integrands of one row, and the means of their size with and without f.</summary>
    private static (double Size, double Plain) Multiply(ReadOnlySpan<double> row, double[] right, Span<double> sum)
    {
        Vector<double> size = default, plain = default;
        for (int j = 0; j < Nodes; j += Vector<double>.Count)
        {
            Vector<double> real = new(row[j..]), imaginary = new(row[(Nodes + j)..]);
            Vector<double> x = new(right, j), y = new(right, Nodes + j), envelope = new(right, (2 * Nodes) + j);
            ((real * x) - (imaginary * y)).CopyTo(sum[j..]);
            ((real * y) + (imaginary * x)).CopyTo(sum[(Nodes + j)..]);
            size += new Vector<double>(row[((2 * Nodes) + j)..]) * envelope;
            plain += new Vector<double>(row[((3 * Nodes) + j)..]) * envelope;
        }

        return (Vector.Sum(size), Vector.Sum(plain));
    }

    /// <summary>The largest weight of a state in any pair. Beside a pole that of the slopes is the larger.</summary>
    private double DispersiveWeight(StateSamples left, double x, double width, double piece)
    {
        double most = 0, k = left.WavenumberAt(x, width);
        foreach (StateSamples right in _right.Where(state => state.Holds(x)))
        {
            Weights.Fill(left.Energy, right.Energy, [x], piece, _ofValues, _ofSlopes);
            most = Math.Max(most, _ofValues[0].Magnitude + (_ofSlopes[0].Magnitude * k * right.WavenumberAt(x, width)));
        }

        return double.IsNaN(most) ? double.PositiveInfinity : most;
    }

    /// <summary>At each node, the largest product of two states, if f is not finite at one.</summary>
    private Span<double> Presence(Span<double> room)
    {
        for (int j = 0; j < Nodes && !double.IsFinite(_f.Largest[0]); j++)
        {
            double Size(StateSamples state) => state.IsNil ? 0 : state.Planes[(2 * Nodes) + j];
            room[j] = _left.Max(Size) * _right.Max(Size);
        }

        return room;
    }

    /// <summary>
    /// Fills a row with the two parts of ψ*·f·w, and with its envelope with and without f, times the rule's weights.
    /// </summary>
    /// <returns>The relative rounding of w.</returns>
    private double Weigh(StateSamples left, double from, double to, Span<double> row)
    {
        Equation equation = left.Wave.Equation;
        Span<double> weights = stackalloc double[Nodes];
        double piece = Breaks.Inside(from, to), stiffness = 1;
        weights.Fill(1);
        if (equation.HasWeight)
        {
            equation.Weights(_xs, piece, origin: piece, weights);
            stiffness = Products.Stiffness(equation, piece, piece);
        }

        for (int j = 0; j < Nodes; j++)
        {
            double envelope = left.Planes[(2 * Nodes) + j] * stiffness;
            Complex f = _f.Formula.Term(0, j);
            Complex product = envelope == 0 ? 0 : Complex.Conjugate(left.Values[j]) * stiffness * weights[j] * f;
            (row[j], row[Nodes + j]) = (product.Real, product.Imaginary);
            row[(3 * Nodes) + j] = envelope == 0 ? 0 : CellRule.WeightAt(j) * envelope * Math.Abs(weights[j]);
            row[(2 * Nodes) + j] = row[(3 * Nodes) + j] * (Math.Abs(f.Real) + Math.Abs(f.Imaginary));
        }

        return equation.HasWeight ? Math.Min(equation.RoundingOfWeights(from, to, piece).Relative, 1) : 0;
    }

    /// <summary>The integrand of one pair whose weights are complex, or depend on its energies.</summary>
    private (double Size, double Plain) Disperse(StateSamples left, StateSamples right, double piece, Span<double> sum)
    {
        Weights.Fill(left.Energy, right.Energy, _xs, piece, _ofValues, _ofSlopes);
        (double size, double plain) = (0, 0);
        for (int j = 0; j < Nodes; j++)
        {
            double envelopes = left.Planes[(2 * Nodes) + j] * right.Planes[(2 * Nodes) + j];
            Complex f = _f.Formula.Term(0, j);
            Complex product = envelopes == 0
                ? 0
                : f * ((_ofValues[j] * Complex.Conjugate(left.Values[j]) * right.Values[j])
                + (_ofSlopes[j] * Complex.Conjugate(left.Slopes[j]) * right.Slopes[j]));
            (sum[j], sum[Nodes + j]) = (product.Real, product.Imaginary);
            double weight = _ofValues[j].Magnitude + (_ofSlopes[j].Magnitude * left.Wavenumber * right.Wavenumber);
            double share = envelopes == 0 ? 0 : CellRule.WeightAt(j) * envelopes * weight;
            plain += share;
            size += share * f.Magnitude;
        }

        return (size, plain);
    }
}
