using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A formula jumps where it crosses a branch cut, or as atan(1/x) does at 0. No switch marks that place, so Green's
/// identity has no term for its motion. Balls fail there, and are followed down to the spacing of doubles.
/// </summary>
/// <param name="formula">The formula.</param>
/// <param name="low">The lower end of all cells.</param>
/// <param name="high">Their upper end.</param>
internal sealed class UnmarkedJumps(FormulaDerivatives formula, double low, double high)
{
    /// <summary>A jump keeps its size, to the second share, over a stretch that is so many times wider.</summary>
    private const double Wider = 32, Stays = 0.05;

    /// <summary>A change below this share of the value may be rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Near 0, where doubles are dense, this share of the interval stands for their spacing.</summary>
    private const double Finest = 1e-30;

    /// <summary>
    /// Along a cut every ball fails. So both halves are followed only so often in a cell, and then the one that
    /// changes more.
    /// </summary>
    private const int MostForks = 8;

    private int _forks;

    /// <exception cref="WkbException">The formula has such a jump in the cell.</exception>
    public void RequireNone(in PairCell cell)
    {
        formula.SelectPiece(cell.Piece);
        _forks = 0;
        if (!formula.IsSmooth(cell.Low, cell.High))
        {
            Follow(cell.Low, cell.High);
        }
    }

    private static bool Jumps(Func<double, Complex> function, double x, double width)
    {
        Complex Across(double reach) => function(x + reach) - function(x - reach);

        // What a slope adds is taken off.
        Complex Jump(double reach) => ((Wider * Across(reach)) - Across(Wider * reach)) / (Wider - 1);
        Complex near = Jump(width);
        return near.Magnitude > Rounding * function(x - width).Magnitude
            && (Jump(Wider * width) - near).Magnitude < Stays * near.Magnitude;
    }

    private void Follow(double from, double to)
    {
        double x = from + (0.5 * (to - from));
        double least = Math.Max(8 * Lanes.Roundoff * Math.Abs(x), Finest * (high - low));
        if (to - from <= least)
        {
            Require(x, 4 * least);
            return;
        }

        (bool first, bool second) = (!formula.IsSmooth(from, x), !formula.IsSmooth(x, to));
        if (first && second && ++_forks > MostForks)
        {
            second = Change(x, to) > Change(from, x);
            first = !second;
        }

        if (first)
        {
            Follow(from, x);
        }

        if (second)
        {
            Follow(x, to);
        }
    }

    /// <summary>How much a and γ change. Where one has no value, that is the place.</summary>
    private double Change(double from, double to) => double.MinNumber(
        (formula.Coefficient(to) - formula.Coefficient(from)).Magnitude
            + (formula.Damping(to) - formula.Damping(from)).Magnitude,
        double.MaxValue);

    private void Require(double x, double width)
    {
        if (x - (Wider * Wider * width) > low && x + (Wider * Wider * width) < high
            && (Jumps(formula.Coefficient, x, width) || Jumps(formula.Damping, x, width)))
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The formula jumps near x = {x:G10} without a condition, as on a branch cut, so nothing tells how "
                + $"that jump moves. Write it as a condition, with a smooth formula on each side.",
                x);
        }
    }
}
