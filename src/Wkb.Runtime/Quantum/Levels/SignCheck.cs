using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Shows by interval arithmetic that p > 0 and w ≥ 0, and that w is not zero everywhere. Counting nodes orders the
/// levels only then.
/// </summary>
internal sealed class SignCheck
{
    /// <summary>
    /// Intervals may overestimate where w touches zero, so the halving stops after this many on each piece.
    /// </summary>
    private const int MostCells = 512;

    /// <summary>A zero of p is on an end, or has been located, within this share of the interval.</summary>
    private const double Located = 1e-9;

    /// <summary>A zero this many times farther from the ends of its piece is not theirs.</summary>
    private const double Interior = 1e4;

    private readonly Domain _domain;
    private readonly Queue<(double From, double To)> _cells = new();
    private bool _hasWeight;

    private SignCheck(Domain domain) => _domain = domain;

    /// <summary>Checks the core of a real equation with a p or a w.</summary>
    /// <exception cref="WkbException">A sign is wrong.</exception>
    public static SignCheck OfCore(Domain domain)
    {
        var check = new SignCheck(domain);
        double x = domain.CoreFrom;
        foreach (double next in domain.CoreBreaks.Select(at => at.X).Append(domain.CoreTo))
        {
            check.Piece(x, next, isFar: false);
            x = next;
        }

        return check;
    }

    /// <summary>Checks the ways to the ends that are not regular.</summary>
    /// <exception cref="WkbException">A sign is wrong.</exception>
    public void Finish(params ReadOnlySpan<Approach?> ways)
    {
        foreach (Approach? way in ways)
        {
            if (way is { IsInfinite: true })
            {
                double ratio = 1, last = Math.Min(Math.Min(way.Horizon, way.Surveyed), QuietZone.Trusted);
                foreach (double next in way.BreakRatios.Where(at => at < last).Append(last))
                {
                    Piece(way.Point(ratio), way.Point(next), isFar: true);
                    ratio = next;
                }
            }
        }

        if (!_hasWeight)
        {
            throw new WkbException(
                WkbFailure.WrongSign,
                $"The weight is zero everywhere, at x = {_domain.Origin:G10} as elsewhere, so no energy is a level. "
                + $"Make it positive on some stretch.",
                _domain.Origin);
        }
    }

    private static WkbException NotPositive(double x) => new(
        WkbFailure.WrongSign,
        $"The mass or the stiffness is not positive at x = {x:G10}. Levels need p > 0 inside the interval: "
        + $"end it there, or correct the formula.",
        x);

    /// <summary>Far out, cells are halved in the logarithm, and p may underflow.</summary>
    private void Piece(double from, double to, bool isFar)
    {
        double piece = Breaks.Inside(from, to), origin = _domain.Origin;
        double located = Located * Math.Abs(_domain.CoreTo - _domain.CoreFrom);
        _cells.Clear();
        _cells.Enqueue((from, to));
        for (int count = 0;
            count < MostCells && from != to && _cells.TryDequeue(out (double From, double To) cell);
            count++)
        {
            double middle = isFar
                ? origin + Math.CopySign(Math.Sqrt((cell.From - origin) * (cell.To - origin)), cell.To - origin)
                : Breaks.Inside(cell.From, cell.To);
            (Interval stiffness, Interval factor) =
                _domain.Equation.SignRanges(Interval.Between(cell.From, cell.To), piece);
            bool positive = stiffness.Low > 0 || (isFar && stiffness.Low >= -double.Epsilon);
            if (stiffness is { Low: > 0, High: < double.MaxValue, IsPartial: false } && factor.Low > 0)
            {
                _hasWeight = true;
                continue;
            }

            Point(middle, piece, mayUnderflow: isFar || count > 0);
            if (positive && factor.Low >= 0 && (_hasWeight || !(factor.High > 1e-300)))
            {
                continue;
            }

            if (Math.Abs(cell.To - cell.From) > located)
            {
                _cells.Enqueue((cell.From, middle));
                _cells.Enqueue((middle, cell.To));
            }
            else if (!positive && !isFar
                && Math.Min(Math.Abs(middle - from), Math.Abs(middle - to)) > Interior * located)
            {
                throw NotPositive(Math.Round(middle / located) * located);
            }
        }
    }

    private void Point(double x, double piece, bool mayUnderflow)
    {
        (Interval stiffness, Interval factor) = _domain.Equation.SignRanges(Interval.From(x), piece);
        if (stiffness.High < 0 || (!mayUnderflow && !double.IsFinite(_domain.Equation.Stiffness(x, piece).Log)))
        {
            throw NotPositive(x);
        }

        if (factor.High < 0)
        {
            throw new WkbException(
                WkbFailure.WrongSign,
                $"The weight is negative at x = {x:G10}, so there is no lowest level. Levels need w ≥ 0: "
                + $"end the interval before it changes sign, or use Modes.",
                x);
        }

        _hasWeight |= factor.Low > 0;
    }
}
