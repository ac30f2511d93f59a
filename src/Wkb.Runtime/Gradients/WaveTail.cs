using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Green's integral on the way to an end towards which waves travel for ever. What oscillates or grows is summed in
/// the sense of Abel: from a point beyond all that reflects it is −f·W, with the f of <see cref="LevinRule"/>. The
/// rest is left to <see cref="SmoothTail"/>.
/// </summary>
/// <param name="identity">The integral, whose middle has been added.</param>
/// <param name="end">The end.</param>
/// <param name="guide">The direction of the wavenumber of the wave that leaves.</param>
internal sealed class WaveTail(GreenIdentity identity, double end, Complex guide)
{
    /// <summary>A second cell of this many times the length shows how well the first has found f.</summary>
    private const double Longer = 1.25;

    /// <summary>
    /// Nodes follow an exponential far better than a wave, so one that grows needs a cell this much longer.
    /// </summary>
    private const double Growing = 16;

    /// <summary>A sum is good enough within this share of its size, a few hundred roundings.</summary>
    private const double Good = 1e-13;

    /// <summary>The walk outwards ends after so many cells that bring no better sum.</summary>
    private const int Patience = 6;

    /// <summary>
    /// A term that oscillates without end is given up after so many halvings, which take about a second.
    /// </summary>
    private const int MostHalvings = 10_000;

    private readonly GreenDensities _densities = identity.Densities;
    private readonly int _count = identity.Densities.Formula.Columns.Length;
    private readonly GradedCells _way = identity.Towards(end);
    private readonly double _outward = Math.Sign(end - identity.Inner(end));

    private FormulaDerivatives Formula => _densities.Formula;

    private double Inner => _way.Inner;

    /// <summary>Adds the integral from the panels outwards.</summary>
    /// <param name="isPure">Whether u and v are both the wave that leaves.</param>
    /// <param name="lastFeature">See <see cref="TermSurvey"/>.</param>
    /// <returns>The point from which on what does not oscillate is left out, and the waves there.</returns>
    public (double X, Crossed Parts) Add(bool isPure, double lastFeature)
    {
        _densities.Guide = _outward * guide;
        var between = new ComplexTally[_count];
        Closure? best = null;
        int misses = 0;
        identity.Sums.Limit(MostHalvings);
        foreach ((double from, double to) in _way.All())
        {
            Formula.SelectPiece(to);
            double k = Math.Sqrt(Formula.Coefficient(from).Magnitude) / Formula.Epsilon;

            // The cells of Levin's rule must end well short of a finite end.
            if (_outward * from >= _outward * lastFeature
                && k * Math.Abs(end - from) > 2 * Longer * LevinRule.LeastPhase)
            {
                Closure next = Close(from, k, isPure, between);
                if (next.Excess > 1 && isPure && double.IsInfinity(end)
                    && Close(from, k, isPure, between, Growing) is var wide && wide.Excess < next.Excess)
                {
                    next = wide;
                }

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
        _densities.Guide = null;
        return (best.X, best.Parts);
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

    /// <summary>The whole tail, with the waves summed from a point on.</summary>
    private Closure Close(double x, double k, bool isPure, ComplexTally[] between, double cells = 1)
    {
        ComplexTally[] sums = [.. between];
        double[] errors = new double[_count];
        PairValue at = _densities.Pair.At(x, Formula);
        double width = _outward * cells * LevinRule.LeastPhase / k, envelope = at.Envelope(k), excess = 0;
        (ComplexTally[] Rising, ComplexTally[] Falling) longer = _densities.Respond(x, Longer * width, !isPure);
        (ComplexTally[] Rising, ComplexTally[] Falling) own = _densities.Respond(x, width, !isPure);
        Crossed parts = Crossed.Of(_densities.Waves, 0, at);
        for (int sign = 1; sign >= (isPure ? 1 : -1); sign -= 2)
        {
            (ComplexTally[] first, ComplexTally[] second) =
                sign > 0 ? (own.Rising, longer.Rising) : (own.Falling, longer.Falling);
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
