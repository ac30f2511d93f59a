using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Green's integral on the way to an infinite end where the solutions are waves. What oscillates or grows is summed
/// in the sense of Abel: from a point beyond all that reflects it is −f·W, with the f of <see cref="LevinRule"/>. The
/// rest goes to <see cref="SmoothTail"/>.
/// </summary>
/// <param name="identity">The integral, whose middle has been added.</param>
/// <param name="end">The end.</param>
/// <param name="guide">The direction of the wavenumber of the wave that leaves.</param>
internal sealed class WaveTail(GreenIdentity identity, double end, Complex guide)
{
    /// <summary>
    /// Each stretch of the search for features ends this much farther out. A Gaussian stays small around it.
    /// </summary>
    private const double Step = 1.25;

    /// <summary>The search goes out by this factor, as far as intervals are trusted in a tail.</summary>
    private const double Farthest = 1e18;

    /// <summary>A second cell of this many times the length shows how well the first has found f.</summary>
    private const double Longer = 1.25;

    /// <summary>A sum is good enough within this share of its size, a few hundred roundings.</summary>
    private const double Good = 1e-13;

    /// <summary>The walk outwards ends after so many cells that bring no better sum.</summary>
    private const int Patience = 6;

    private readonly GreenDensities _densities = identity.Densities;
    private readonly int _count = identity.Densities.Formula.Columns.Length;
    private readonly double _outward = Math.Sign(end);

    private FormulaDerivatives Formula => _densities.Formula;

    private double Inner => end > 0 ? identity.Middle.High : identity.Middle.Low;

    private double FarSide => end > 0 ? identity.Middle.Low : identity.Middle.High;

    /// <summary>
    /// The point beyond which balls show that no term has a feature. The solver has seen to the formula itself, but a
    /// term of it may have the amplitude 0.
    /// </summary>
    public double LastFeature()
    {
        double[] before = new double[2 * _count], bounds = new double[2 * _count], ranges = new double[2 * _count];
        double last = Inner, distance = Math.Abs(Inner - FarSide);
        double Point(double at) => FarSide + (_outward * at);

        Formula.SelectPiece(Point(Step * distance));
        double k = Math.Sqrt(Formula.Coefficient(Inner).Magnitude) / Formula.Epsilon;
        double envelope = _densities.Pair.At(Inner, Formula).Envelope(k);
        Formula.Ranges(Inner, Inner, before);
        for (double near = distance; near < Farthest * distance; near *= Step)
        {
            identity.Cancellation.ThrowIfCancellationRequested();
            (double from, double to) = (Point(near), Point(Step * near));
            Formula.Bounds(from, to, bounds);
            Formula.Ranges(from, to, ranges);
            for (int row = 0; row < bounds.Length; row++)
            {
                double most = ranges[row] * (row % 2 == 0 ? 1 : _densities.SecondScale(k)) * envelope * near;
                bool isTame = bounds[row] <= Neighbourhood.Growth * before[row] && double.IsFinite(bounds[row]);
                if (isTame || most <= Overlaps.Negligible * identity.Sums.Allowed(row / 2))
                {
                    continue;
                }

                if (double.IsInfinity(ranges[row]) && Overflows(from, row))
                {
                    return last;
                }

                last = to;
            }

            (before, ranges) = (ranges, before);
        }

        return last;
    }

    /// <summary>Adds the integral from the panels outwards.</summary>
    /// <param name="isPure">Whether u and v are both the wave that leaves.</param>
    /// <param name="lastFeature">See <see cref="LastFeature"/>.</param>
    /// <returns>∂η of a Coulomb tail, for each name, with its error.</returns>
    public ComplexTally[] Add(bool isPure, double lastFeature)
    {
        _densities.Guide = _outward * guide;
        var between = new ComplexTally[_count];
        Closure? best = null;
        int misses = 0;
        foreach ((double from, double to) in new GradedCells(Inner, end, FarSide).All())
        {
            Formula.SelectPiece(to);
            double k = Math.Sqrt(Formula.Coefficient(from).Magnitude) / Formula.Epsilon;
            if (_outward * from >= _outward * lastFeature)
            {
                Closure next = Close(from, k, isPure, between);
                misses = best is null || next.Excess < best.Excess ? 0 : misses + 1;
                best = misses == 0 ? next : best;
                if (next.Excess <= 1
                    || misses > (k * Math.Abs(to - from) < LevinRule.LeastPhase ? int.MaxValue : isPure ? 1 : Patience))
                {
                    break;
                }
            }

            ComplexTally[] cell = identity.Sums.Apart(() => identity.AddBeyond(from, to, k));
            between = [.. between.Zip(cell, (sum, term) => sum + term)];
        }

        Accept(best ?? throw GradientRefusals.Diverges(end));
        ComplexTally[] charges = isPure
            ? new ComplexTally[_count]
            : new SmoothTail(identity, end, FarSide).Add(best.X, best.Parts);
        _densities.Guide = null;
        return charges;
    }

    /// <summary>Adds the integral of a wave that leaves, from where its panels end and its series is good.</summary>
    public void AddAtOnce()
    {
        _densities.Guide = _outward * guide;
        Accept(Close(Inner, Math.Sqrt(
            Formula.Coefficient(Inner).Magnitude) / Formula.Epsilon, isPure: true, new ComplexTally[_count]));
    }

    private void Accept(Closure closure)
    {
        for (int column = 0; column < _count; column++)
        {
            identity.Sums.Add(column, closure.Sums[column]);
            identity.Sums.AddUnresolved(column, closure.Errors[column], end);
        }
    }

    /// <summary>Whether a term has no value at a point, as far out where a factor of it overflows.</summary>
    private bool Overflows(double x, int row)
    {
        Span<double> xs = stackalloc double[FormulaDerivatives.Nodes];
        xs.Fill(x);
        Formula.Sample(xs);
        return !Complex.IsFinite(Formula.Term(row, 0));
    }

    /// <summary>The whole tail, with the waves summed from a point on.</summary>
    private Closure Close(double x, double k, bool isPure, ComplexTally[] between)
    {
        ComplexTally[] sums = [.. between], first = new ComplexTally[_count], second = new ComplexTally[_count];
        double[] errors = new double[_count];
        PairValue at = _densities.Pair.At(x, Formula);
        double width = _outward * LevinRule.LeastPhase / k, envelope = at.Envelope(k), excess = 0;
        Crossed parts = default;
        for (int sign = 1; sign >= (isPure ? 1 : -1); sign -= 2)
        {
            _densities.Respond(x, Longer * width, sign, second);
            parts = Crossed.Of(_densities.Respond(x, width, sign, first), 0, at);
            Complex square = isPure ? at.Weight * at.U * at.V : sign > 0 ? parts.Rising : parts.Falling;
            for (int column = 0; column < _count; column++)
            {
                sums[column] +=
                    new ComplexTally(-_outward * first[column].Value * square, first[column].Size * envelope, 0);
                errors[column] +=
                    envelope * (first[column].Error + (4 * (first[column].Value - second[column].Value).Magnitude));
            }
        }

        for (int column = 0; column < _count; column++)
        {
            // A wave that grows makes each step outwards cost digits.
            double lost = isPure ? between[column].ErrorWith(_densities.Pair.Estimate) : 0;
            double allowed = identity.Sums.Allowed(column) + (Good * sums[column].Size) + lost;
            excess =
                Math.Max(excess, double.IsFinite(errors[column]) ? errors[column] / allowed : double.PositiveInfinity);
        }

        return new(x, sums, errors, excess, parts);
    }

    /// <param name="X">The point from which on the waves were summed.</param>
    /// <param name="Sums">The integrals from the panels to infinity.</param>
    /// <param name="Errors">The errors of that sum.</param>
    /// <param name="Excess">The largest of those over what is allowed.</param>
    /// <param name="Parts">The waves there.</param>
    private sealed record Closure(double X, ComplexTally[] Sums, double[] Errors, double Excess, Crossed Parts);
}
