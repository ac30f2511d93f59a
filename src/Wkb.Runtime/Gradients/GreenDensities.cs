using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// The integrand of Green's identity for each name: ε²∂p·u'v' − ∂(pa)·uv. With damping and no p it is
/// −exp(2∫γ)·(2ε²∂γ·u'v + ∂a·uv).
/// </summary>
internal sealed partial class GreenDensities(FormulaDerivatives formula, WavePair pair) : IDensities
{
    private const int Nodes = CellRule.Size;

    /// <summary>A cell with more radians than this is halved without a look.</summary>
    private const double MostPhase = 1.5 * CellRule.Phase;

    /// <summary>
    /// The product of two solutions is at most this many times larger inside a cell than at its edges.
    /// </summary>
    private const double InsideGain = 1e3;

    /// <summary>A product of two solutions below this is near to where they underflow, or are cut off.</summary>
    private const double Fading = 1e-220;

    private readonly int _rows = 2 * formula.Columns.Length;
    private readonly bool _hasSecond = formula.IsDamped || formula.HasStiffness;
    private readonly double[] _xs = new double[Nodes];
    private readonly PairValue[] _values = new PairValue[Nodes];
    private readonly TermSamples _terms = new(formula);

    /// <summary>The cell of which parts are being sampled.</summary>
    public PairCell Cell
    {
        get;
        set
        {
            field = value;
            formula.SelectPiece(value.Piece);
        }
    }

    public FormulaDerivatives Formula => formula;

    public WavePair Pair => pair;

    public bool TrySample(double from, double to, bool isTiny, Span<CellSum> sums)
    {
        double radians = Radians(from, to);
        if (radians is > MostPhase and < LevinRule.LeastPhase && !isTiny)
        {
            return false;
        }

        SampleFormula(from, to);
        Span<double> weights = stackalloc double[2];
        if (radians < LevinRule.LeastPhase)
        {
            SumDirectly(from, to, sums, weights);
        }
        else if (!TrySumWaves(from, to, sums, weights))
        {
            return false;
        }

        AddUnseen(isTiny, weights, sums);
        return true;
    }

    public bool Bound(double from, double to, Span<double> bounds)
    {
        formula.SelectPiece(Breaks.Inside(from, to));
        double width = Math.Abs(to - from), k = 1 / width;
        PairValue at = pair.At(from, formula);
        Bound(from, to, at.U == 0 && at.USlope == 0 ? 0 : at.Envelope(k), k, bounds);
        return at.Envelope(k) > 0;
    }

    /// <summary>Bounds the integrals over a stretch of the chosen piece, from the envelope at its edges.</summary>
    public void Bound(double from, double to, double envelope, double wavenumber, Span<double> bounds)
    {
        ReadOnlySpan<double> ranges = _terms.Ranges(from, to);
        double weight = InsideGain * envelope * Math.Abs(to - from);
        for (int row = 0; row < _rows; row += 2)
        {
            double size = ranges[row] + (ranges[row + 1] * SecondScale(wavenumber));
            bounds[row / 2] = size == 0 || weight == 0 ? 0 : size * weight;
        }
    }

    /// <summary>What multiplies the second term, for u and v with those slopes over their values.</summary>
    public Complex Second(Complex uSlope, Complex v, Complex vSlope) =>
        formula.Epsilon * formula.Epsilon * (formula.HasStiffness ? uSlope * vSlope : -2 * uSlope * v);

    /// <summary>Its size beside that of the first.</summary>
    public double SecondScale(double k) => formula.Epsilon * formula.Epsilon * (formula.HasStiffness ? k * k : 2 * k);

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    private void SampleFormula(double from, double to)
    {
        CellRule.Place(from, to, _xs);
        _terms.Sample(from, to, _xs);
    }

    /// <summary>The values of the pair at some of the nodes, with p in their weights.</summary>
    private void SamplePair(ReadOnlySpan<double> xs, ReadOnlySpan<int> nodes = default)
    {
        Span<Complex> logs = stackalloc Complex[xs.Length];
        pair.Fill(xs, _values, logs);
        for (int j = 0; j < xs.Length; j++)
        {
            int node = nodes.IsEmpty ? j : nodes[j];
            _values[j].Weight = formula.HasStiffness
                ? WavePair.Weight(formula.Factors[node], formula.Exponents[node] + logs[j])
                : WavePair.Weight(1, logs[j]);
        }
    }

    /// <param name="from">One edge.</param>
    /// <param name="to">The other.</param>
    /// <param name="sums">Receives the integrals.</param>
    /// <param name="weights">Receives the integrals of the sizes of what multiplies the two terms.</param>
    private void SumDirectly(double from, double to, Span<CellSum> sums, Span<double> weights)
    {
        // Rows: the real part, the imaginary part and the size of the first term's factor, and then of the second's.
        Span<double> factors = stackalloc double[6 * Nodes], sum = stackalloc double[3 * Nodes];
        double width = Math.Abs(to - from);
        SamplePair(_xs);
        double k = Cell.Wavenumber > 0 ? Cell.Wavenumber : 1 / width;
        FillFactors(Math.Max(k, 1 / Math.Abs(_xs[Nodes / 2] - pair.Pole)), factors);
        weights[0] = width * CellRule.Mean(factors[(2 * Nodes)..]);
        weights[1] = _hasSecond ? width * CellRule.Mean(factors[(5 * Nodes)..]) : 0;
        bool isReal = pair.IsReal && !formula.IsComplex;
        for (int row = 0; row < _rows; row += 2)
        {
            if (_terms.Largest[row] == 0 && _terms.Largest[row + 1] == 0)
            {
                sums[row / 2] = default;
                continue;
            }

            bool isDefined =
                _terms.Mend(row, factors[(2 * Nodes)..], _xs) & _terms.Mend(row + 1, factors[(2 * Nodes)..], _xs);
            sum.Clear();
            AddProducts(row, factors, sum);
            if (_hasSecond)
            {
                AddProducts(row + 1, factors[(3 * Nodes)..], sum);
            }

            double size = width * CellRule.Mean(sum[(2 * Nodes)..]);
            CellSum cell = CellSum.Of(sum[..Nodes], isReal ? default : sum.Slice(Nodes, Nodes), size, from, to);
            cell = cell with { Lost = Lost(k, sum[(2 * Nodes)..]) };
            sums[row / 2] = isDefined ? cell : cell with { Truncation = double.PositiveInfinity };
        }
    }

    /// <summary>
    /// What an integrand may hold beyond the nodes at which the product of the states is about to underflow.
    /// </summary>
    private double Lost(double k, ReadOnlySpan<double> sizes)
    {
        bool Fades(int node) => _values[node].RoughEnvelope(k) * Size(_values[node].Weight) < Fading;
        double lost = 0;
        for (int j = Fades(0) || Fades(Nodes - 1) ? 0 : Nodes; j < Nodes; j++)
        {
            bool counts = Fades(j) && sizes[j] > Math.Sqrt(Fading);
            lost = counts ? Math.Max(lost, InsideGain * sizes[j] * Math.Abs(_xs[j])) : lost;
        }

        return lost;
    }

    private void FillFactors(double k, Span<double> factors)
    {
        double scale = SecondScale(k), length = 1 / k;
        for (int j = 0; j < Nodes; j++)
        {
            ref PairValue at = ref _values[j];
            (double u, double uSlope) = (Size(at.U), length * Size(at.USlope));
            (double v, double vSlope) = (Size(at.V), length * Size(at.VSlope));
            double weight = 0.5 * Size(at.Weight);
            double uError = weight * Math.Max(u + uSlope, pair.Floor);
            double vError = weight * Math.Max(v + vSlope, pair.Floor);
            Complex first = -(at.Weight * at.U * at.V);
            (factors[j], factors[Nodes + j]) = (first.Real, first.Imaginary);
            factors[(2 * Nodes) + j] = (uError * v) + (vError * u);
            if (_hasSecond)
            {
                Complex second = Second(at.Weight * at.USlope, at.V, at.VSlope);
                (factors[(3 * Nodes) + j], factors[(4 * Nodes) + j]) = (second.Real, second.Imaginary);

                // The series at a pole gives u' to its own size, where k·u may be far larger.
                double slopeError = k <= pair.MostWavenumber
                    ? uError
                    : weight * (uSlope + (u * pair.MostWavenumber * length));
                factors[(5 * Nodes) + j] =
                    scale * ((slopeError * (formula.HasStiffness ? vSlope : v)) + (vError * uSlope));
            }
        }
    }

    private void AddProducts(int row, ReadOnlySpan<double> factors, Span<double> sum)
    {
        for (int j = 0; j < Nodes; j += Vector<double>.Count)
        {
            Vector<double> real = new(formula.Real, (row * Nodes) + j);
            Vector<double> imaginary = new(formula.Imaginary, (row * Nodes) + j);
            Vector<double> x = new(factors[j..]), y = new(factors[(Nodes + j)..]);
            Vector<double> size = new(factors[((2 * Nodes) + j)..]);
            Add(sum[j..], (real * x) - (imaginary * y));
            Add(sum[(Nodes + j)..], (real * y) + (imaginary * x));
            Add(sum[((2 * Nodes) + j)..], (Vector.Abs(real) + Vector.Abs(imaginary)) * size);
        }

        static void Add(Span<double> target, Vector<double> term) => (new Vector<double>(target) + term).CopyTo(target);
    }

    /// <summary>Adds the rounding of the terms, and what may hide between the nodes.</summary>
    private void AddUnseen(bool isTiny, ReadOnlySpan<double> weights, Span<CellSum> sums)
    {
        for (int row = 0; row < _rows; row += _hasSecond ? 1 : 2)
        {
            if (weights[row % 2] is > 0 and var weight)
            {
                ref CellSum cell = ref sums[row / 2];
                cell = cell.WithRounding(_terms.Rounding[row], _terms.Largest[row], weight);
                cell = cell with { Truncation = cell.Truncation + (weight * _terms.Hidden(row, isTiny)) };
            }
        }
    }
}
