using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Generator.Expansion;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// ∂B and ∂Q of a <see cref="PowerFit"/>, for each name, as power series of their own. The solver's fit does not
/// vouch for them: a term may have the amplitude 0, or gain a logarithm from an exponent.
/// </summary>
/// <remarks>
/// Where there is a p, ∂B is θ(∂p/p), and ∂p/p may hold ln s. Its difference between σ and σ/2 holds none, and is
/// fitted in the place of ∂B.
/// </remarks>
internal sealed class TermFit
{
    private const int Points = FitPart.Points;

    /// <summary>A fit within this share of its terms ends the search.</summary>
    private const double Good = 1e-17;

    /// <summary>The roundings in the value of a fit, as a share of its terms.</summary>
    private const double Roundings = 16 * Lanes.Roundoff;

    /// <summary>A fit is checked this many times nearer to the end than it begins.</summary>
    private const double Checked = 1e40;

    /// <summary>A term below this has underflowed, and so has no scale.</summary>
    private const double Underflow = 1e-290;

    private readonly Approach _way;
    private readonly FormulaDerivatives _formula;
    private readonly FitPart[] _parts;

    /// <summary>For each name, the largest of the terms from which its samples were formed.</summary>
    private readonly double[] _sizes;

    private TermFit(Approach way, FormulaDerivatives formula, double ratio, int root)
    {
        // The fit begins on a double, where the solutions can be asked for.
        (_way, _formula, Root, X) = (way, formula, root, way.Point(ratio));
        Ratio = way.Ratio(X);
        _sizes = new double[Count];
        Number[][] values = [.. Enumerable.Range(0, 2 * Count).Select(_ => new Number[Points])];
        var sample = new Number[2 * Count];
        for (int j = 0; j < Points; j++)
        {
            Wide<Scalar> share = root == 1 ? FitPart.Nodes[j] : FitPart.Nodes[j] * FitPart.Nodes[j];
            Sample(way.IsInfinite ? Reach / share : Reach * share, sample, _sizes);
            for (int row = 0; row < sample.Length; row++)
            {
                values[row][j] = sample[row];
            }
        }

        _parts = Array.ConvertAll(values, row => new FitPart(row));
    }

    /// <summary>The point at which σ = 1.</summary>
    public double X { get; }

    public double Ratio { get; }

    public int Root { get; }

    /// <summary>The largest error, as a share of the terms, where both count as they do in the result.</summary>
    public double Doubt { get; private set; }

    private int Count => _formula.Columns.Length;

    private Wide<Scalar> Reach => Wide<Scalar>.From(X) - _way.Origin;

    /// <summary>The best fit from which the terms depart nowhere. The piece at the end has been chosen.</summary>
    /// <param name="way">The way to the end.</param>
    /// <param name="formula">The terms.</param>
    /// <param name="first">The least ratio at which it may begin.</param>
    /// <param name="root">The least root of s that it may use.</param>
    /// <param name="power">The power of s with which an error counts in the result.</param>
    public static TermFit Find(Approach way, FormulaDerivatives formula, double first, int root, double power)
    {
        double[] scales = new double[formula.Columns.Length];
        double Weight(double ratio) => Math.Pow(first / ratio, power);

        // The solver's series may begin where the terms have long since become small.
        var core = new TermFit(way, formula, 1, root);
        double[] least = [.. core._sizes.Select(size => double.IsFinite(size * Weight(1)) ? size * Weight(1) : 0)];
        for (double ratio = first; ;)
        {
            TermFit fit = Best(way, formula, ratio, root, own => own.Weigh(Weight(own.Ratio), least, scales));
            double last = Math.Min(way.Horizon, Checked * fit.Ratio);
            bool? Holds(double from, double to) => fit.Holds(from, to, Math.Min(Weight(way.Ratio(to)), 1), scales);
            if (!(fit.Doubt < 1) || FitCheck.Departure(way, fit.Ratio, last, Holds, default) is not { } departure)
            {
                return fit;
            }

            if (departure >= way.Horizon)
            {
                fit.Doubt = double.PositiveInfinity;
                return fit;
            }

            ratio = Math.Max(departure, 2 * fit.Ratio);
        }
    }

    /// <summary>The coefficients of ∂B and ∂Q for one name, and the errors of their sums.</summary>
    public (Complex[] B, Complex[] Q, double BError, double QError) Of(int column)
    {
        (FitPart q, FitPart b) = (_parts[2 * column], _parts[(2 * column) + 1]);
        if (!_formula.HasStiffness)
        {
            return (b.Coefficients, q.Coefficients, b.Error, q.Error);
        }

        Complex[] slopes = [.. b.Coefficients.Select(
            (term, n) => term / Root * (n == 0 ? 1 / Math.Log(2) : n / (1 - double.Exp2(-n))))];
        return (slopes, q.Coefficients, Points * b.Error, q.Error);
    }

    /// <summary>The first fit, from a ratio on, that is good, or else the best.</summary>
    private static TermFit Best(
        Approach way, FormulaDerivatives formula, double ratio, int root, Action<TermFit> weigh)
    {
        TermFit? best = null;
        double step = 8;
        for (int tries = 0; ; tries++)
        {
            for (int own = root; own <= (tries < 2 ? root : 2) && !(best?.Doubt <= Good); own++)
            {
                var fit = new TermFit(way, formula, ratio, own);
                weigh(fit);
                best = best is null || fit.Doubt < best.Doubt ? fit : best;
            }

            if (best!.Doubt <= Good || ratio >= way.Horizon)
            {
                return best;
            }

            // Past a few tries there is no power series, and only the remainder's own decay helps.
            step = tries < 4 ? step : Math.Min(step * step, 1e8);
            ratio = Math.Min(ratio * step, way.Horizon);
        }
    }

    private void Weigh(double weight, double[] least, double[] scales)
    {
        for (int column = 0; column < Count; column++)
        {
            // Terms that grow towards the end must not make their own errors look small.
            if (scales[column] <= Underflow)
            {
                scales[column] = Math.Max(Math.Max(_sizes[column] * weight, least[column]), Underflow);
            }

            double doubt = weight * (_parts[2 * column].Error + _parts[(2 * column) + 1].Error) / scales[column];
            Doubt = double.IsNaN(doubt) ? double.PositiveInfinity : Math.Max(Doubt, doubt);
        }
    }

    /// <summary>Whether the terms are those of the fit on a cell, or null if a ball does not show it.</summary>
    private bool? Holds(double from, double to, double weight, double[] scales)
    {
        double middle = from + (0.5 * (to - from));
        (double[] sizes, double[] bounds) = (new double[Count], new double[2 * Count]);
        if (!Agrees(middle, weight, scales, sizes) || !Agrees(to, weight, scales, sizes))
        {
            return false;
        }

        double distance = _way.Distance(_way.Ratio(middle)), unit = distance / _formula.Epsilon;
        _formula.Bounds(from, to, bounds);
        for (int column = 0; column < Count; column++)
        {
            double bound = (bounds[2 * column] * unit * unit)
                + (bounds[(2 * column) + 1] * (_formula.HasStiffness ? 1 : distance));
            if (!(bound <= (Neighbourhood.Growth * sizes[column]) + (scales[column] / weight)))
            {
                return null;
            }
        }

        return true;
    }

    private bool Agrees(double x, double weight, double[] scales, double[] sizes)
    {
        var sample = new Number[2 * Count];
        Sample(Wide<Scalar>.From(x) - _way.Origin, sample, sizes);
        double share = Ratio / _way.Ratio(x);

        // A pole between two doubles is found only so well. What that does to a sample grows as 1/s.
        double growth = _way.IsInfinite || _way.X == 0 ? 1 : 1 + (FitPart.Nodes[^1].High / share);
        for (int row = 0; row < sample.Length; row++)
        {
            Complex value = _parts[row].At(Root == 1 ? share : Math.Sqrt(share), out double terms);
            double allowed = (2 * growth * _parts[row].Error) + (Roundings * (terms + sizes[row / 2]))
                + (Math.Max(Doubt, Good) * scales[row / 2] / weight);
            if (!((sample[row].Narrow() - value).Magnitude <= allowed))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// ∂Q and what stands for ∂B, that far from the origin. It raises the sizes to those of its terms.
    /// </summary>
    private void Sample(Wide<Scalar> offset, Span<Number> values, Span<double> sizes)
    {
        Wide<Scalar> x = _way.Origin + offset, unit = offset / Wide<Scalar>.From(_formula.Epsilon);
        Span<Number> nearer = new Number[values.Length];
        Number a = default;
        _formula.Precise(DerivativeParts.Equation, x, values);
        if (_formula.HasStiffness)
        {
            Wide<Scalar> step = Wide<Scalar>.From(double.Exp2(_way.IsInfinite ? Root : -Root));
            _formula.Precise(DerivativeParts.Equation, _way.Origin + (offset * step), nearer);
            a = _formula.Precise(x);
        }

        for (int row = 0; row < values.Length; row += 2)
        {
            Number Scaled(Number term) => Number.Scale(Number.Scale(term, unit), unit);
            (Number whole, Number ofStiffness) = (Scaled(values[row]), Scaled(a * values[row + 1]));
            Number second = _formula.HasStiffness ? values[row + 1] : Number.Scale(values[row + 1], offset + offset);
            (values[row], values[row + 1]) = (whole - ofStiffness, second - nearer[row + 1]);
            sizes[row / 2] = Math.Max(sizes[row / 2], whole.Size() + ofStiffness.Size() + second.Size());
        }
    }
}
