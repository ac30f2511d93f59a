using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

// Cells of many radians, in a time that does not grow with them. With u = u₊ + u₋ and v likewise, the weight times
// q·u₊v₋ or q·u₋v₊ is constant, and LevinRule takes u₊v₊ and u₋v₋.
internal sealed partial class GreenDensities
{
    /// <summary>Waves from their series are used on a cell if they are this good.</summary>
    private const double GoodWaves = 1e-13;

    /// <summary>Beyond the panels, the direction of the wavenumber, if the solutions are waves there.</summary>
    public Complex? Guide { get; set; }

    /// <summary>The waves on the cell that was sampled last.</summary>
    public LocalWaves Waves => field ??= new();

    private LevinRule Levin => field ??= new();

    /// <summary>The integrand over the weight and over u·v, for waves of those signs.</summary>
    private Complex Factor(int column, int node, int uSign, int vSign)
    {
        Complex first = -formula.Term(2 * column, node);
        return !_hasSecond
            ? first
            : first
            + (formula.Term((2 * column) + 1, node) * Second(Waves.Slope(node, uSign), 1, Waves.Slope(node, vSign)));
    }

    /// <summary>The part of the integrand that does not oscillate, at a node that was sampled.</summary>
    private Complex Smooth(int column, int node, in Crossed parts) =>
        ((parts.RisingFalling * Factor(column, node, 1, -1)) + (parts.FallingRising * Factor(column, node, -1, 1)))
        / Waves.Rates[node];

    /// <summary>Its size, for constants of size 1.</summary>
    private double SmoothSize(int column, int node)
    {
        double k = Waves.Rates[node].Magnitude;
        return (Size(
            formula.Term(2 * column, node)) + (Size(formula.Term((2 * column) + 1, node)) * SecondScale(k))) / k;
    }

    /// <summary>The slow solutions f of <see cref="LevinRule"/> at a point, from a cell that begins there.</summary>
    /// <param name="x">The point.</param>
    /// <param name="width">The length of the cell, with its direction.</param>
    /// <param name="withFalling">Whether that of the wave with the sign − is wanted too.</param>
    /// <returns>f of each wave for each name, with its error. The first node of <see cref="Waves"/> is x.</returns>
    public (ComplexTally[] Rising, ComplexTally[] Falling) Respond(double x, double width, bool withFalling)
    {
        SampleFormula(x, x + width);
        Waves.Compute(formula, _xs, Guide!.Value);
        return (Respond(width, 1), withFalling ? Respond(width, -1) : []);
    }

    private ComplexTally[] Respond(double width, int sign)
    {
        var results = new ComplexTally[formula.Columns.Length];
        Levin.Prepare(Waves, sign, width);
        Span<Complex> f = stackalloc Complex[Nodes];
        double k = Waves.Rates[0].Magnitude;
        for (int column = 0; column < results.Length; column++)
        {
            double residual = Solve(column, sign, f), size = 0.5 * SmoothSize(column, 0);
            double rounding = _terms.Rounding[2 * column] + (_terms.Rounding[(2 * column) + 1] * SecondScale(k));
            double error = ((residual + rounding) / k) + (size == 0 ? 0 : 4 * Waves.Error * size);
            results[column] = new(f[0], size, double.IsNaN(error) ? double.PositiveInfinity : error);
        }

        return results;
    }

    /// <summary>The radians of a part of the cell, or 0 if it holds no waves.</summary>
    private double Radians(double from, double to)
    {
        if (Cell.Waves is not { } solution)
        {
            return Guide is null ? 0 : Cell.Wavenumber * Math.Abs(to - from);
        }

        Mesh mesh = solution.Mesh;
        ref Panel panel = ref mesh.Panels[Cell.Panel];
        return Math.Min(mesh.Wavenumber(panel, atEnd: false), mesh.Wavenumber(panel, atEnd: true))
            * Math.Abs(to - from);
    }

    private bool TrySumWaves(double from, double to, Span<CellSum> sums, Span<double> weights)
    {
        if (Cell.Waves is { } solution)
        {
            Waves.Read(solution.Mesh, solution.Mesh.Panels[Cell.Panel], formula, _xs);
        }
        else
        {
            Waves.Compute(formula, _xs, Guide!.Value);
        }

        for (int row = 0; row < _rows; row++)
        {
            if (!double.IsFinite(_terms.Largest[row]))
            {
                return false;
            }
        }

        (double k, double width) = (Waves.Rates[Nodes / 2].Magnitude, Math.Abs(to - from));
        if (Waves.Error > GoodWaves)
        {
            return false;
        }

        // The constants cancel least at the edge where the solutions are smaller.
        SamplePair([_xs[0], _xs[^1]], [0, Nodes - 1]);
        (Crossed first, Crossed last) = (Crossed.Of(Waves, 0, _values[0]), Crossed.Of(Waves, Nodes - 1, _values[1]));
        Crossed least = first.Size < last.Size ? first : last;
        double floor = pair.Floor == 0 ? 0 : pair.Floor * Math.Sqrt(least.Size * k * _values[0].Weight.Magnitude);
        SumSmooth(least with { Size = least.Size + floor }, from, to, sums);
        AddOscillating(1, from, to, first.Rising, last.Rising, sums);
        AddOscillating(-1, from, to, first.Falling, last.Falling, sums);
        weights[0] = Math.Max(first.Size, last.Size) / k * width;
        weights[1] = weights[0] * SecondScale(k);
        return true;
    }

    private void SumSmooth(in Crossed parts, double from, double to, Span<CellSum> sums)
    {
        Span<double> real = stackalloc double[Nodes], imaginary = stackalloc double[Nodes];
        Span<double> sizes = stackalloc double[Nodes];
        for (int column = 0; column < sums.Length; column++)
        {
            for (int j = 0; j < Nodes; j++)
            {
                Complex value = Smooth(column, j, parts);
                (real[j], imaginary[j], sizes[j]) = (value.Real, value.Imaginary, SmoothSize(column, j));
            }

            double size = parts.Size * Math.Abs(to - from) * CellRule.Mean(sizes);
            CellSum cell = CellSum.Of(real, imaginary, size, from, to);
            sums[column] = cell with { Sum = cell.Sum.Plus(4 * Waves.Error * size) };
        }
    }

    /// <summary>Adds the integrals with the square of one wave, which is given at both edges.</summary>
    private void AddOscillating(int sign, double from, double to, Complex first, Complex last, Span<CellSum> sums)
    {
        Levin.Prepare(Waves, sign, to - from);
        Span<Complex> f = stackalloc Complex[Nodes];
        (double k, double lastK) = (Waves.Rates[0].Magnitude, Waves.Rates[^1].Magnitude);
        double largest = Math.Max(first.Magnitude * k, last.Magnitude * lastK) / Math.Min(k, lastK);

        // The edges of the rule lie a double inside the cell.
        double shift = 4 * Lanes.Roundoff * Math.Max(Math.Abs(from), Math.Abs(to)) * Math.Max(k, lastK);
        for (int column = 0; column < sums.Length; column++)
        {
            double residual = Solve(column, sign, f);
            Complex value = Math.Sign(to - from) * ((f[^1] * last) - (f[0] * first));
            double size = (f[0].Magnitude * _values[0].Envelope(k)) + (f[^1].Magnitude * _values[1].Envelope(lastK));
            sums[column] = new(
                sums[column].Sum + new ComplexTally(value, size, (shift + (4 * Waves.Error)) * size),
                sums[column].Truncation + (residual * largest * Math.Abs(to - from)));
        }
    }

    private double Solve(int column, int sign, Span<Complex> f)
    {
        for (int j = 0; j < Nodes; j++)
        {
            f[j] = Factor(column, j, sign, sign);
        }

        return _terms.Largest[2 * column] + _terms.Largest[(2 * column) + 1] == 0 ? 0 : Levin.Solve(f);
    }
}

/// <summary>The four products of the waves in u and v at a point, each times the weight.</summary>
/// <param name="Rising">u₊v₊.</param>
/// <param name="Falling">u₋v₋.</param>
/// <param name="RisingFalling">q·u₊v₋, which is the same everywhere.</param>
/// <param name="FallingRising">q·u₋v₊, likewise.</param>
/// <param name="Size">A bound on those two together, to which the errors of u and v apply.</param>
internal readonly record struct Crossed(
    Complex Rising, Complex Falling, Complex RisingFalling, Complex FallingRising, double Size)
{
    public static Crossed Of(LocalWaves waves, int node, in PairValue at)
    {
        (Complex u, Complex v) = (waves.Rising(node, at.U, at.USlope), waves.Rising(node, at.V, at.VSlope));
        (Complex uOther, Complex vOther, Complex q) = (at.U - u, at.V - v, waves.Rates[node]);
        double size = (at.Weight * q).Magnitude * (u.Magnitude + uOther.Magnitude) * (v.Magnitude + vOther.Magnitude);
        return new(
            at.Weight * u * v, at.Weight * uOther * vOther, at.Weight * q * u * vOther, at.Weight * q * uOther * v,
            size);
    }
}
