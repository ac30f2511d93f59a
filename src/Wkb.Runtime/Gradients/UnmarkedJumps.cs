using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// A formula jumps where it crosses a branch cut, or as atan(1/x) does at 0. No switch marks that place, so Green's
/// identity has no term for its motion. The solver closes in on it with ever thinner panels, which give it away.
/// </summary>
internal static class UnmarkedJumps
{
    /// <summary>A cell below this share of the interval, or of its own x, may hold a jump.</summary>
    private const double Thin = 1e-9;

    /// <summary>A jump keeps its size, to the second share, over a stretch that is so many times wider.</summary>
    private const double Wider = 100, Stays = 0.01;

    /// <summary>A change below this share of the value may be rounding.</summary>
    private const double Rounding = 1e-13;

    /// <exception cref="WkbException">The formula has such a jump.</exception>
    public static void RequireNone(FormulaDerivatives formula, List<PairCell> cells)
    {
        if (cells.Count == 0)
        {
            return;
        }

        (double low, double high) = (cells[0].Low, cells[^1].High);
        foreach (PairCell cell in cells)
        {
            (double x, double width) = (cell.Low, 2 * (cell.High - cell.Low));
            bool isInside = x - (Wider * width) > low && x + (Wider * width) < high;
            if (isInside && width < Thin * Math.Max(high - low, Math.Abs(x)))
            {
                formula.SelectPiece(cell.Piece);
                if (Jumps(formula.Coefficient, x, width) || Jumps(formula.Damping, x, width))
                {
                    throw new WkbException(
                        WkbFailure.Unsupported,
                        $"The formula jumps near x = {x:G10} without a condition, as on a branch cut, so nothing tells "
                        + $"how that jump moves. Write it as a condition, with a smooth formula on each side.",
                        x);
                }
            }
        }
    }

    private static bool Jumps(Func<double, Complex> function, double x, double width)
    {
        Complex before = function(x - width);
        Complex near = function(x + width) - before;
        Complex far = function(x + (Wider * width)) - function(x - (Wider * width));
        return near.Magnitude > Rounding * before.Magnitude && (far - near).Magnitude < Stays * near.Magnitude;
    }
}
