using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// The way to a singular or an infinite end, in a ratio r that rises from 1 to ∞: the distance from the origin is
/// scale·r on the way to infinity, and scale/r on the way to a pole. In ln r the two are alike.
/// </summary>
internal sealed class Approach
{
    /// <summary>
    /// The most by which the distance may differ from 1, or from the scale. Squares and their inverses stay in range.
    /// </summary>
    public const double Range = 1e100;

    /// <summary>
    /// Breaks are sought this many scales out. No well can lie farther off and still be wider than a double.
    /// </summary>
    private const double BreakHorizon = 1e30;

    /// <summary>Breaks that never end are followed until there are this many.</summary>
    private const int EnoughBreaks = 256;

    /// <summary>
    /// The steps nearest to a pole away from 0 are this many roundoffs from it, so that doubles can still grade them.
    /// </summary>
    private const double Clearance = 256;

    /// <summary>A factor that takes a ratio clear of a break, which may lie on the start of the way.</summary>
    private const double Clear = 1.001;

    /// <summary>
    /// A formula whose rounding exceeds this share of its size, there or in the core, has lost its digits.
    /// </summary>
    private const double LostDigits = 1e-3;

    /// <summary>
    /// A part of a formula may overflow or underflow if that changes A, or x²A/ε², by no more than this.
    /// </summary>
    private const double Harmless = 1e-15;

    /// <summary>A distance that holds this many radians or e-folds is out of range for a reason of its own.</summary>
    private const double Huge = 1e50;

    /// <summary>
    /// A power that overflows this near to a pole is at least the fourth, so this factor makes it normal.
    /// </summary>
    private const double Subnormal = 1e5;

    /// <summary>The ratios at which the piece changes, rising.</summary>
    private readonly List<double> _breaks = [];

    /// <summary>
    /// If the last piece runs into <see cref="Ties"/>: the ratio at which it does, and one at which it can be chosen.
    /// </summary>
    private (double From, double Clear)? _tied;

    private Approach(Equation equation, double x, double inward, Wide<Scalar> origin, double scale) =>
        (Equation, X, Inward, Origin, Scale) = (equation, x, inward, origin, scale);

    public Equation Equation { get; }

    /// <summary>The end, as the caller gave it.</summary>
    public double X { get; }

    public double Inward { get; }

    /// <summary>The pole, or a finite point from which the way to infinity starts.</summary>
    public Wide<Scalar> Origin { get; }

    public double Scale { get; }

    public bool IsInfinite => double.IsInfinity(X);

    /// <summary>The largest ratio at which the formula can be believed, and its phases can be counted.</summary>
    public double Horizon { get; private set; }

    /// <summary>
    /// Whether the horizon is where the formula gives out, though the equation itself is still in range.
    /// </summary>
    public bool IsCutShort { get; private set; }

    /// <summary>
    /// Whether it gives out by cancelling, so that near the horizon only double-double has its digits.
    /// </summary>
    public bool HasLostDigits { get; private set; }

    /// <summary>The ratio up to which the breaks are known.</summary>
    public double Surveyed { get; private set; } = double.PositiveInfinity;

    public IReadOnlyList<double> BreakRatios => _breaks;

    /// <summary>A ratio beyond every delta, and every piece that is too thin for a range to be taken on it.</summary>
    public double BeyondPoints { get; private set; } = 1;

    /// <summary>The way to a pole, all of which lies on one piece.</summary>
    public static Approach ToPole(Equation equation, double x, double inward, Wide<Scalar> pole, double scale)
    {
        var approach = new Approach(equation, x, inward, pole, scale);
        double nearest = Math.Max(Clearance * Lanes.Roundoff * Math.Abs(x), Math.Min(scale, 1) / Range);
        approach.FindHorizon(Math.Max(Math.Min(scale / nearest, Range), 1));
        return approach;
    }

    public static Approach ToInfinity(
        Equation equation, double x, double origin, double scale, CancellationToken cancellation)
    {
        var approach = new Approach(equation, x, -Math.Sign(x), Wide<Scalar>.From(origin), scale);
        approach.FindHorizon(Range / Math.Max(scale, 1));
        if (equation.HasPieces)
        {
            approach.FindBreaks(cancellation);
        }

        return approach;
    }

    /// <summary>Whether the rounding of V/p at x is small beside its size there, or at a point of the core.</summary>
    /// <param name="equation">The equation.</param>
    /// <param name="x">The point.</param>
    /// <param name="core">The other.</param>
    /// <param name="scale">A length whose energy of confinement counts as a size too.</param>
    public static bool HasDigits(Equation equation, double x, double core, double scale)
    {
        Measured a = equation.Probe(x, x).Base;
        if (!(a.Error > LostDigits * a.Value.Magnitude))
        {
            return true;
        }

        Measured inner = equation.Probe(core, core).Base;
        double unit = equation.Epsilon / scale;
        return a.Error <= (LostDigits * (inner.Value.Magnitude + (unit * unit))) + (inner.Error / LostDigits);
    }

    /// <summary>Whether a sample is not finite, or has too many radians in a distance of that many ε.</summary>
    public static bool Overflows((Complex Effective, Complex Factor) sample, double unit) =>
        !(Math.Sqrt(Complex.Abs(sample.Effective)) * unit < Range
            && Complex.Abs(sample.Factor) < Range * Range * Range);

    public double Distance(double ratio) => IsInfinite ? Scale * ratio : Scale / ratio;

    /// <summary>The point at a ratio, less the origin.</summary>
    public double Offset(double ratio) => (IsInfinite ? -Inward : Inward) * Distance(ratio);

    public double Point(double ratio) => PrecisePoint(ratio).High;

    public Wide<Scalar> PrecisePoint(double ratio) => Origin + Wide<Scalar>.From(Offset(ratio));

    /// <summary>The ratio of a point: below 1 if it is farther in, and infinite at the end or past it.</summary>
    public double Ratio(double x)
    {
        double distance = Math.Max((x - Origin.High - Origin.Low) * (IsInfinite ? -Inward : Inward), 0);
        return x == X ? double.PositiveInfinity : IsInfinite ? distance / Scale : Scale / distance;
    }

    /// <summary>A point of the piece at a ratio. Next to a pole, doubles could not tell the side.</summary>
    public double Piece(double ratio) =>
        Point(!IsInfinite ? 1 : _tied is var (from, clear) && ratio > from ? clear : ratio);

    /// <summary>A stretch behind the last break.</summary>
    public Trajectory Behind(double from, double to, WkbOptions options) =>
        new(Equation, from, to, [], options) { OnlyPiece = _tied is var (_, clear) ? Point(clear) : null };

    public PreciseSample Sample(double ratio) => Equation.Sample(PrecisePoint(ratio), Piece(ratio));

    /// <summary>
    /// Goes out until the equation overflows, or a distance holds 1e100 radians or e-folds, and then closes in on that.
    /// </summary>
    private void FindHorizon(double farthest)
    {
        double good = Last(farthest, IsInRange);

        // x²/√(1 + x⁴) is finite everywhere, but 0 once x⁴ has overflowed.
        if ((IsInfinite || X == 0) && !IsFaithful(good))
        {
            good = Last(good, IsFaithful);
        }

        if (IsInfinite && !HasDigits(good))
        {
            good = Last(good, HasDigits);
            HasLostDigits = true;
        }

        // Just before 1/xⁿ overflows, xⁿ is subnormal, and its few digits would pass for a limit.
        Horizon = !IsInfinite && good < farthest && good > Math.Pow(Subnormal, 4) ? good / Subnormal : good;
        if (IsInfinite && good < farthest)
        {
            double rate = Math.Sqrt(Equation.Sample(Point(good)).Effective.Magnitude) / Equation.Epsilon;
            IsCutShort = HasLostDigits || rate * Math.Min(Distance(good), Scale * QuietZone.Trusted) < Huge;
        }
    }

    /// <summary>The last ratio, to a tenth, before something stops holding.</summary>
    public static double Last(double farthest, Func<double, bool> holds)
    {
        double good = 1;
        double? bad = null;
        for (double step = 2; good < farthest && bad is null; step *= step)
        {
            Try(Math.Min(good * step, farthest));
        }

        while (bad > 1.1 * good)
        {
            Try(Math.Sqrt(good) * Math.Sqrt(bad.Value));
        }

        return good;

        void Try(double ratio)
        {
            if (holds(ratio))
            {
                good = ratio;
            }
            else
            {
                bad = ratio;
            }
        }
    }

    /// <summary>
    /// Whether no part of the formula has overflowed or underflowed to any effect. An interval keeps what such a part
    /// may have been, so even that of a single point is wide then.
    /// </summary>
    private bool IsFaithful(double ratio)
    {
        (Interval x, double piece) = (Interval.From(Point(ratio)), Piece(ratio));
        double unit = Equation.Epsilon / Distance(ratio);
        bool IsNarrow(Interval range, double least) => range.High - range.Low <= Harmless * (range.Size + least);
        if (Equation.IsComplex)
        {
            Rectangle a = Equation.Range(x, piece, Complex.Zero);
            return IsNarrow(a.Re, a.Im.Size + (unit * unit)) && IsNarrow(a.Im, a.Re.Size + (unit * unit));
        }

        return IsNarrow(Equation.Range(x, piece, 0), unit * unit)
            && (!Equation.HasFactor || IsNarrow(Equation.SignRanges(x, piece).Factor, 1 / (Range * Range)));
    }

    private bool HasDigits(double ratio) => HasDigits(Equation, Point(ratio), Point(1), Scale);

    private bool IsInRange(double ratio)
    {
        (Complex effective, Complex factor) = Equation.Sample(Point(ratio));
        if (!IsInfinite && X != 0)
        {
            (effective, factor) = Sample(ratio).Narrow();
        }

        return !Overflows((effective, factor), Distance(ratio) / Equation.Epsilon);
    }

    private void FindBreaks(CancellationToken cancellation)
    {
        List<Break> found = [];
        double horizon = Math.Min(Horizon, BreakHorizon);
        if (Equation.TryFindBreaks(Point(1 / Clear), Point(horizon), found, 4 * EnoughBreaks, cancellation) is not null)
        {
            // They never end. The nearest ones are enough for a potential that rises.
            found.Clear();
            for (Surveyed = 1; found.Count < EnoughBreaks && Surveyed < horizon; Surveyed *= 2)
            {
                Equation.FindBreaks(Point(Surveyed), Point(2 * Surveyed), found, Pass.DefaultMaxPanels, cancellation);
                found.Add(new(Point(2 * Surveyed)));
            }
        }

        while (found is [.., var cut] && cut.TiedSide == -Inward)
        {
            found.RemoveAt(found.Count - 1);
            _tied = (Ratio(cut.X), Breaks.Inside(found.Count > 0 ? Ratio(found[^1].X) : 1 / Clear, Ratio(cut.X)));
        }

        RequireDeltasInReach();
        IEnumerable<double> points = Equation.Deltas.Select(delta => delta.X)
            .Concat(found.Skip(1).Where((at, before) => at.IsCloseTo(found[before])).Select(at => at.X));
        BeyondPoints = points.Select(x => Clear * Ratio(x)).Where(ratio => ratio < Horizon).Append(1).Max();
        _breaks.AddRange(found.Select(at => Math.Max(Ratio(at.X), 1)));
        if (BeyondPoints > Clear * Clear * _breaks.LastOrDefault(1))
        {
            // A delta lies beyond the breaks that were sought.
            _breaks.Add(BeyondPoints / Clear);
        }
    }

    /// <summary>A delta beyond the horizon is left out only where a wall is higher than the delta is deep.</summary>
    private void RequireDeltasInReach()
    {
        foreach ((double x, Complex strength) in Equation.Deltas.Where(delta => Clear * Ratio(delta.X) >= Horizon))
        {
            double wall = Math.Sqrt(-Equation.Sample(x).Effective.Real);
            if (strength != 0 && !(wall > strength.Magnitude / Equation.Epsilon))
            {
                throw new WkbException(
                    WkbFailure.BeyondDoubles,
                    $"The delta at x = {x:G10} lies beyond where the formula can be followed. Shift or rescale x.",
                    x);
            }
        }
    }
}
