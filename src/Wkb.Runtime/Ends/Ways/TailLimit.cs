using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>How far a tail reaches.</summary>
internal enum TailRange
{
    /// <summary>It falls faster than 1/x².</summary>
    Short,

    /// <summary>It does not, so a wave turns or gathers its phase ever farther out as it slows.</summary>
    Long,

    /// <summary>It also attracts, and falls more slowly than 1/x², so levels crowd below the threshold.</summary>
    Crowding,
}

/// <summary>What the equation tends to at an end where the solutions do not go as powers. It is immutable.</summary>
internal sealed class TailLimit
{
    /// <summary>
    /// A potential that has grown by this much where its formula gives out is taken to be a wall.
    /// </summary>
    private const double Towering = 1e6;

    /// <summary>
    /// Intervals are asked about all x beyond this, where any power of x but the least has overflowed.
    /// </summary>
    private const double Remote = 1e300;

    /// <summary>A tail in 1/x² that is weaker than this times ε² changes no phase by much, at any energy.</summary>
    private const double Faint = 1e-3;

    /// <summary>The roundoffs by which two forms of one limit may differ.</summary>
    private const double Roundings = 8;

    /// <summary>Out to this ratio double-double shows a tail in 1/x² beside any limit of its own size.</summary>
    private const double LongWay = 1e10;

    /// <summary>A tail below this share of the energies of the scale has reached a limit of 0.</summary>
    private const double Gone = 1e-40;

    public TailLimit(Approach way)
    {
        Way = way;
        Far = FarthestSample(way);
        RoughHeight = FarLimit.Of(way, sample => HeightOf(sample).Real);
        if (double.IsInfinity(RoughHeight) && !IsSurelyUnbounded(Math.Sign(RoughHeight)))
        {
            IsInDoubt = RoughHeight > 0;
            RoughHeight = IsInDoubt ? RoughHeight : double.NaN;
        }

        double real = FarLimit.Unbiased(way, RoughHeight, sample => HeightOf(sample).Real).Real;

        // V·m/m may be a double away from V.
        double precise = -(Far.Effective / Far.Factor).Re.High;
        bool isSame = double.IsFinite(real) && Math.Abs(precise - real) <= Roundings * Lanes.Roundoff * Math.Abs(real);
        if (way.Equation.HasFactor && isSame)
        {
            real = precise;
        }

        Height = new(real + 0.0, way.Equation.IsComplex ? FarLimit.Of(way, sample => HeightOf(sample).Imaginary) : 0);
    }

    public Approach Way { get; }

    /// <summary>The equation at the horizon.</summary>
    public PreciseSample Far { get; }

    /// <summary>The limit of V/w, with what p adds to V. Each part may be infinite, or NaN if it has none.</summary>
    public Complex Height { get; }

    /// <summary>The real part of that for the formula in double, which is the one that intervals show.</summary>
    public double RoughHeight { get; }

    /// <summary>
    /// Whether V/w still rises where its formula gives out, so that the infinite <see cref="Height"/> is a guess.
    /// </summary>
    public bool IsInDoubt { get; }

    /// <summary>The limit of w/p for the formula in double.</summary>
    public Complex RoughFactor => !Way.Equation.HasFactor
        ? 1
        : new Complex(
            FarLimit.Of(Way, sample => sample.Factor.Real), FarLimit.Of(Way, sample => sample.Factor.Imaginary));

    /// <summary>V/w, with what p adds to V.</summary>
    public static Complex HeightOf((Complex Effective, Complex Factor) sample) => sample.Factor.Imaginary == 0
        ? new Complex(-sample.Effective.Real / sample.Factor.Real, -sample.Effective.Imaginary / sample.Factor.Real)
        : -(sample.Effective / sample.Factor);

    /// <summary>How far the tail of a lead reaches, as a wave near its threshold sees it.</summary>
    public TailRange Range()
    {
        double far = Math.Min(Way.Horizon, LongWay), threshold = Height.Real;
        double Strength(double ratio)
        {
            double unit = Way.Distance(ratio) / Way.Equation.Epsilon;
            return Excess(Way.Sample(ratio), threshold).Real * unit * unit;
        }

        (double outer, double inner) = (Strength(far), Math.Abs(Strength(Math.Sqrt(far))));
        return outer > 1 + (2 * inner) ? TailRange.Crowding
            : Math.Abs(outer) > Faint + (0.5 * inner) ? TailRange.Long
            : TailRange.Short;
    }

    /// <summary>A at the horizon.</summary>
    public Complex<Wide<Scalar>> Coefficient(double energy) => Coefficient(Far, energy);

    /// <summary>A − A∞. A sample in double has none below its rounding.</summary>
    public Complex Excess(in PreciseSample sample, double energy)
    {
        Complex excess = (Coefficient(sample, energy) - Coefficient(energy)).Narrow();
        return sample.IsRough && AreClose(sample, Far) ? 0 : excess;
    }

    /// <summary>|A − A∞|/|A∞| at a ratio.</summary>
    public double Share(double ratio, double energy) =>
        Excess(Way.Sample(ratio), energy).Magnitude / Coefficient(energy).Narrow().Magnitude;

    /// <summary>Why there is no limit, or none that can be read.</summary>
    public WkbException Failure()
    {
        double last = Way.Point(Way.Horizon);
        if (!Way.IsCutShort)
        {
            return new(
                WkbFailure.NoLimit,
                $"V/w has no limit towards x = {Way.X:G10}, so no energy there parts levels from a continuum. "
                + $"End the interval at a finite x, or use WkbLattice if V is periodic.",
                Way.X);
        }

        return Way.Equation.Undefined(Way.Point(1.2 * Way.Horizon), Way.Piece(Way.Horizon)) ?? new(
            WkbFailure.NoLimit,
            $"V/w has not reached a limit by x = {last:G4}, beyond which its formula overflows or has lost its digits. "
            + $"Write it in a form that does neither, end the interval at a finite x, or use WkbLattice if V is "
            + $"periodic.",
            last);
    }

    /// <summary>Double-double may overflow before double does, and long after the equation has settled.</summary>
    private static PreciseSample FarthestSample(Approach way)
    {
        PreciseSample far = way.Sample(way.Horizon);
        if (!far.IsRough)
        {
            return far;
        }

        PreciseSample precise = way.Sample(Approach.Last(way.Horizon, ratio => !way.Sample(ratio).IsRough));
        double unit = way.Equation.Epsilon / way.Scale;
        if (precise.Effective.Size() + far.Effective.Size() < Gone * unit * unit)
        {
            precise = precise with { Effective = far.Effective, Base = far.Base };
        }

        return AreClose(precise, far) ? precise : far;
    }

    private static bool AreClose(in PreciseSample sample, in PreciseSample far)
    {
        double share = Roundings * Lanes.Roundoff;
        return (sample.Effective - far.Effective).Size() <= share * far.Effective.Size()
            && (sample.Factor - far.Factor).Size() <= share * far.Factor.Size();
    }

    private static Complex<Wide<Scalar>> Coefficient(in PreciseSample sample, double energy) =>
        sample.Effective + (sample.Factor * Complex<Wide<Scalar>>.From(energy));

    /// <summary>Whether V/w, which has risen or fallen up to the horizon, can be trusted to go on.</summary>
    private bool IsSurelyUnbounded(int sign)
    {
        if (!Way.IsCutShort || Way.Horizon >= QuietZone.Trusted)
        {
            return true;
        }

        bool towers =
            Math.Abs(HeightOf(Far.Narrow()).Real) > Towering * Math.Abs(HeightOf(Way.Sample(1).Narrow()).Real);
        if (Way.Equation.IsComplex || Way.Equation.HasFactor || (towers && Way.Horizon < Towering))
        {
            return towers;
        }

        Interval a =
            Way.Equation.Range(Interval.Between(Math.CopySign(Remote, Way.X), Way.X), Way.Piece(Way.Horizon), 0);
        return (sign > 0 ? -a.High : a.Low) > Towering * Math.Abs(Far.Effective.Re.High);
    }
}
