using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The terms of a formula at the nodes of one cell, with their rounding and with what may hide between them.
/// </summary>
/// <param name="formula">The formula, whose columns have been set.</param>
internal sealed class TermSamples(FormulaDerivatives formula)
{
    private const int Nodes = CellRule.Size;

    /// <summary>A term that rounding moves by more than this share is evaluated again in double-double.</summary>
    private const double Cancels = 1e-13;

    /// <summary>What that leaves of the error in double.</summary>
    private const double WideGain = 1e-15;

    /// <summary>More values than this that are not finite are no removable point.</summary>
    private const int MostUndefined = 4;

    private readonly double[] _bounds = new double[2 * formula.Columns.Length];
    private readonly double[] _ranges = new double[2 * formula.Columns.Length];
    private readonly double[] _rim = new double[2 * formula.Columns.Length];

    /// <summary>The scale of each term's ball. A term that cancels is tame if what cancels in it is.</summary>
    private readonly double[] _operands = new double[2 * formula.Columns.Length];

    private (double From, double To) _cell;
    private bool _hasBounds, _hasRanges, _hasRim;

    public FormulaDerivatives Formula => formula;

    /// <summary>Whether there is a ∂p or a ∂γ.</summary>
    public bool HasSecond { get; } = formula.IsDamped || formula.HasStiffness;

    /// <summary>A bound on each term at the nodes. It is not finite if a value is not.</summary>
    public double[] Largest { get; } = new double[2 * formula.Columns.Length];

    /// <summary>How far rounding may have moved each.</summary>
    public double[] Rounding { get; } = new double[2 * formula.Columns.Length];

    /// <summary>Samples a cell of the chosen piece at its nodes.</summary>
    public void Sample(double from, double to, ReadOnlySpan<double> xs)
    {
        (_cell, _hasBounds, _hasRanges, _hasRim) = ((from, to), false, false, false);
        formula.Sample(xs);
        formula.Rounding(from, to, Rounding);
        bool cancels = false;
        for (int row = 0; row < Largest.Length; row += HasSecond ? 1 : 2)
        {
            Largest[row] = Measure(row);
            Rounding[row] = double.IsFinite(Rounding[row]) ? Rounding[row] : 0;
            bool own = Rounding[row] > Cancels * Largest[row]
                && Largest[row] + Rounding[row] > double.Epsilon / Cancels;
            _operands[row] = own ? Math.Min(Rounding[row] / Lanes.Roundoff, double.MaxValue / Neighbourhood.Growth) : 0;
            cancels |= own;
        }

        if (!cancels)
        {
            return;
        }

        formula.Refine(xs);
        for (int row = 0; row < Largest.Length; row++)
        {
            Largest[row] = Measure(row);
            Rounding[row] *= WideGain;
        }
    }

    /// <summary>A bound on each term on any stretch of the chosen piece.</summary>
    public ReadOnlySpan<double> Ranges(double from, double to)
    {
        _hasRanges = (from, to) == _cell;
        formula.Ranges(from, to, _ranges);
        return _ranges;
    }

    /// <summary>0 if a ball shows that nothing hides between the nodes, and else a bound on the term there.</summary>
    public double Hidden(int row, bool isTiny)
    {
        if (!_hasBounds)
        {
            formula.Bounds(_cell.From, _cell.To, _bounds);
            _hasBounds = true;
        }

        if (_bounds[row] <= Neighbourhood.Growth * Math.Max(Largest[row], _operands[row]))
        {
            return 0;
        }

        double most = _hasRanges ? _ranges[row] : Ranges(_cell.From, _cell.To)[row];
        if (most > Neighbourhood.Growth * Largest[row] && Largest[row] > 0 && IsTameOnRim(row))
        {
            return 0;
        }

        return isTiny && (double.IsInfinity(most) || most <= Neighbourhood.Growth * Largest[row]) ? 0 : most;
    }

    /// <summary>
    /// Replaces what is not finite by 0, and tells whether that is right, since the states are nil there.
    /// </summary>
    /// <param name="row">The term.</param>
    /// <param name="sizes">At each node, a number that is 0 where they are.</param>
    /// <param name="xs">The nodes.</param>
    /// <exception cref="WkbException">It is not right at many nodes.</exception>
    public bool Mend(int row, ReadOnlySpan<double> sizes, ReadOnlySpan<double> xs)
    {
        if (double.IsFinite(Largest[row]))
        {
            return true;
        }

        int undefined = 0;
        for (int j = 0; j < Nodes; j++)
        {
            if (!Complex.IsFinite(formula.Term(row, j)))
            {
                formula.Real[(row * Nodes) + j] = formula.Imaginary[(row * Nodes) + j] = 0;
                undefined += sizes[j] > 0 ? 1 : 0;
            }
        }

        // In a cell of a few doubles many nodes are one point.
        if (undefined > MostUndefined && xs[2] != xs[1] && xs[^3] != xs[^2])
        {
            throw formula.NotFinite(row / 2, xs[Nodes / 2]);
        }

        Largest[row] = Measure(row);
        return undefined == 0;
    }

    /// <summary>
    /// Intervals and balls overrate a quotient that is near 0/0. On a circle about that point they do not.
    /// </summary>
    private bool IsTameOnRim(int row)
    {
        if (!_hasRim)
        {
            formula.RimBounds(_cell.From, _cell.To, _rim);
            _hasRim = true;
        }

        return _rim[row] <= Neighbourhood.Growth * Largest[row];
    }

    private double Measure(int row)
    {
        Vector<double> largest = default, sum = default;
        for (int j = row * Nodes; j < (row + 1) * Nodes; j += Vector<double>.Count)
        {
            Vector<double> size =
                Vector.Abs(new Vector<double>(formula.Real, j)) + Vector.Abs(new Vector<double>(formula.Imaginary, j));
            largest = Vector.MaxNative(largest, size);
            sum += size;
        }

        double most = 0 * Vector.Sum(sum);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            most = largest[lane] > most ? largest[lane] : most;
        }

        return most;
    }
}
