using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// An end towards which the principal solution dies faster than any power: infinity under most potentials, or a hard
/// core. The solver starts roughly, far enough out for that solution to outgrow the other on the way in.
/// </summary>
internal sealed class DecayingEnd : End
{
    /// <summary>A step of the walk outwards, where it holds more than an e-fold and where it does not. Tuned.</summary>
    private const double ShortStep = 1.2, LongStep = 2;

    /// <summary>A step that holds this many times the e-folds wanted is taken again, shorter. Tuned.</summary>
    private const double Overshoot = 1000;

    /// <summary>Exponents closer than this are taken to be equal, as they are for −1/4x².</summary>
    private const double Critical = 1e-13;

    /// <summary>
    /// A rough start this many times farther out than the last well is worth a look for a nearer, exact one. Tuned.
    /// </summary>
    private const double Far = 1e4;

    /// <summary>
    /// That one lies this many times farther out than the quiet zone begins, so that a tail has fallen well below
    /// rounding.
    /// </summary>
    private const double Beyond = 2;

    /// <summary>A start that is off by this share of the rate is still used. Its error is counted.</summary>
    private const double Negligible = 1e-3;

    /// <summary>See <see cref="Limit"/>.</summary>
    private readonly double _roughThreshold;

    /// <exception cref="WkbException">The potential of a real equation has no limit, or falls without one.</exception>
    public DecayingEnd(Approach way)
        : base(way.Equation, way.X, way.Inward)
    {
        Way = way;
        (Threshold, _roughThreshold) =
            way.Equation.IsComplex ? (double.PositiveInfinity, double.PositiveInfinity) : LimitOfPotential(way);
    }

    public Approach Way { get; }

    public override double Threshold { get; }

    /// <summary>
    /// The limit of V/w, with what p adds to V: infinite, or NaN if there is none. Of a complex one, the real part.
    /// </summary>
    /// <returns>The limit, and that of the formula in double, which is the one that intervals show.</returns>
    public static (double Value, double Rough) Limit(Approach way)
    {
        double rough = FarLimit.Of(way.Horizon, ratio =>
            ratio == double.PositiveInfinity ? way.IsInfinite ? Height(way.Equation.Sample(way.X)) : double.NaN
            : !way.IsInfinite && way.X != 0 ? Height(way.Sample(ratio).Narrow())
            : Height(way.Equation.Sample(way.Point(ratio))));
        double limit = FarLimit.Unbiased(way, rough, sample => Height(sample)).Real;

        // V·m/m may be a double away from V.
        PreciseSample far = way.Equation.HasFactor && double.IsFinite(limit) ? way.Sample(way.Horizon) : default;
        double precise = -(far.Effective / far.Factor).Re.High;
        return ((Math.Abs(precise - limit) <= 8 * Lanes.Roundoff * Math.Abs(limit) ? precise : limit) + 0.0, rough);
    }

    /// <summary>Why there is no limit. A formula may also end long before infinity.</summary>
    public static WkbException NoLimit(Approach way) =>
        way.Horizon < 1e6 && way.Equation.NotFinite(way.Point(1.2 * way.Horizon), way.Piece(way.Horizon)) is { } failure
            ? failure
            : new(
            WkbFailure.NoLimit,
            $"V/w has no limit towards x = {way.X:G10}, so no energy there parts levels from a continuum. "
            + $"End the interval at a finite x, or use WkbLattice if V is periodic.",
            way.X);

    public override Launch? Start(Complex energy, double depth = RoundingDepth, double cover = double.NaN)
    {
        bool real = !Equation.IsComplex && energy.Imaginary == 0;
        Complex seen = InDouble(energy);
        double ratio = real ? new QuietZone(Way, seen.Real, double.NegativeInfinity, 0).Start() : LastAllowed(seen);
        ratio = Way.Ratio(cover) > ratio ? Math.Min(Way.Ratio(cover), Way.Horizon) : ratio;

        // The lesser rate of a step's two ends counts, so the depth is not overrated unless the rate dips between them.
        Complex rate = Rate(ratio, seen);
        double reached = 0, first = ratio;
        for (double step = ShortStep; reached < depth && ratio < Way.Horizon;)
        {
            double next = Math.Min(ratio * step, Way.Horizon);
            double length = Math.Abs(Way.Distance(next) - Way.Distance(ratio));
            Complex nextRate = Rate(next, seen);
            if (nextRate.Real * length > Overshoot * depth && step > 1 + 1e-9)
            {
                step = 1 + (0.125 * (step - 1));
                continue;
            }

            reached += Math.Min(rate.Real, nextRate.Real) * length;
            step = nextRate.Real * length < 1 ? Math.Min(step * step, LongStep) : Math.Min(step * step, ShortStep);
            (ratio, rate) = (next, nextRate);
        }

        // Far out a formula may overflow, or oscillate faintly for ever, long after it has reached its limit.
        bool isFar = real && Way.IsInfinite && double.IsFinite(Threshold) && (reached < depth || ratio > Far * first);
        if (isFar
            && Settled(Math.Max(first, QuietFrom(energy.Real)), ratio, energy.Real, reached < depth) is { } settled)
        {
            return settled;
        }

        double x = Way.Point(ratio);
        var launch = new Launch(x, 1, (Inward * rate) - (Equation.IsDamped ? Equation.Damping(x) : 0));

        // The depth is that of √p·y. Under damping y itself may even grow.
        bool underflows = reached >= UnderflowDepth && !Equation.IsDamped;
        return reached >= Math.Min(depth, RoundingDepth) || !double.IsNaN(cover)
            ? launch with { SlopeError = Complex.Abs(rate), IsRough = true, Underflows = underflows }
            : null;
    }

    /// <summary>At the threshold A tends to c·ε²/x², and the exponents are ½ ± √(¼ − c).</summary>
    public override double ExponentAtThreshold()
    {
        // Far enough for the limit to show, and near enough for A not to be lost beside a threshold that is not 0.
        PreciseSample far = Way.Sample(Way.Horizon);
        Wide<Scalar> threshold = Threshold == 0 ? default : -(far.Effective / far.Factor).Re;
        double horizon = Math.Min(Way.Horizon, Threshold == 0 && !Equation.IsDamped ? 1e60 : 1e8);
        double Strength(double ratio)
        {
            PreciseSample sample = Way.Sample(ratio);
            Wide<Scalar> a = sample.Effective.Re + (threshold * sample.Factor.Re);
            double unit = Way.Distance(ratio) / Equation.Epsilon;
            return Math.Abs(a.High) <= 1e-30 * Math.Abs(sample.Effective.Re.High) ? 0 : a.High * unit * unit;
        }

        double strength = FarLimit.Of(horizon, Strength);
        if (double.IsNaN(strength))
        {
            // It has not settled. Its farthest values must do, if they all lie on one side of the critical one.
            double[] values =
                [.. Enumerable.Range(0, 64).Select(j => Strength(Math.Min(horizon, 1e8) * (1 - (0.00731 * j))))];
            strength = values.Min() > 0.25 || values.Max() <= 0.25 + Critical ? values.Max() : throw new WkbException(
                WkbFailure.NoLimit,
                $"V oscillates about its limit towards x = {X:G10} too strongly to tell whether the levels end. "
                + $"Count them below a lower energy.",
                X);
        }

        return strength > 0.25 + Critical ? double.NaN : Math.Sqrt(Math.Max(0.25 - strength, 0));
    }

    private static double Height((Complex Effective, Complex Factor) sample) =>
        sample.Factor.Imaginary == 0
            ? -sample.Effective.Real / sample.Factor.Real
            : -(sample.Effective / sample.Factor).Real;

    private static (double Value, double Rough) LimitOfPotential(Approach way)
    {
        (double Value, double Rough) limit = Limit(way);
        if (double.IsNaN(limit.Value))
        {
            throw NoLimit(way);
        }

        return limit.Value > double.NegativeInfinity ? limit : throw new WkbException(
            WkbFailure.NoSolution,
            $"There is no lowest level: V/w falls without bound towards x = {way.X:G10}, so at every energy a solution "
            + $"has infinitely many nodes there. End the interval before that, or look for resonances with Modes and "
            + $"an Outgoing end.",
            way.X);
    }

    /// <summary>The energy that is as far from the limit in double as E is from the true limit.</summary>
    private Complex InDouble(Complex energy) => _roughThreshold == Threshold
        ? energy
        : new(_roughThreshold - (Threshold - energy.Real), energy.Imaginary);

    /// <summary>The ratio from which on intervals show V/w to be at its limit, or else the horizon.</summary>
    private double QuietFrom(double energy)
    {
        double factor = Equation.Sample(Way.Point(Way.Horizon)).Factor.Real;
        return QuietZone.AtLimit(Way, energy, factor, _roughThreshold).Start();
    }

    /// <summary>A start on one exponential, between two ratios, if V has reached its limit there.</summary>
    /// <param name="quiet">From where on it has, to rounding.</param>
    /// <param name="last">Where a rough start would be.</param>
    /// <param name="energy">E.</param>
    /// <param name="isNeeded">Whether that is the horizon, and not far enough.</param>
    private Launch? Settled(double quiet, double last, double energy, bool isNeeded)
    {
        double ratio = Math.Min(Beyond * quiet, last), x = Way.Point(ratio), depth = Threshold - energy;
        (Complex Effective, Complex Factor) sample = Way.Sample(ratio).Narrow();
        (Complex Effective, Complex Factor) before = Way.Sample(0.75 * ratio).Narrow();
        double share = ((Math.Abs(Height(sample) - Threshold) + Math.Abs(Height(before) - Threshold)) / depth)
            + Math.Abs((before.Factor.Real / sample.Factor.Real) - 1);
        double rounding = Lanes.Roundoff * (4 + (Math.Abs(Threshold) / depth));
        double rate = Rate(sample, energy).Real, gamma = Equation.IsDamped ? Equation.Damping(x).Real : 0;
        bool serves = share <= Negligible && (isNeeded || (ratio < last && gamma == 0));
        return !serves ? null : new(x, 1, (Inward * rate) - gamma)
        {
            SlopeError = (share + rounding) * rate,
            Norm = 0.5 * sample.Factor.Real / rate,
            IsExponential = true,
        };
    }

    /// <summary>√−A/ε, by which the solution dies outwards.</summary>
    private Complex Rate(double ratio, Complex energy) => Rate(Equation.Sample(Way.Point(ratio)), energy);

    private Complex Rate((Complex Effective, Complex Factor) sample, Complex energy)
    {
        Complex a = sample.Effective + (energy * sample.Factor);
        return (a.Imaginary == 0 && a.Real <= 0 ? Math.Sqrt(-a.Real) : Complex.Sqrt(-a)) / Equation.Epsilon;
    }

    /// <summary>Of a complex equation, the farthest sample at which a wave travels more than it dies.</summary>
    private double LastAllowed(Complex energy)
    {
        double last = Way.BreakRatios.Count > 0 && double.IsInfinity(Way.Surveyed)
            ? Math.Max(Way.BreakRatios[^1], 1)
            : 1;
        Complex before = Rate(last, energy);
        for (double ratio = last;
            ratio < Math.Min(Way.Horizon, QuietZone.Trusted);
            ratio *= ratio < 1e4 ? ShortStep : LongStep)
        {
            // Where the rate has settled, its direction no longer matters.
            Complex rate = Rate(ratio, energy);
            bool settled = Complex.Abs(rate - before) <= 1e-3 * rate.Real;
            last = rate.Real < 0.5 * Math.Abs(rate.Imaginary) && !settled ? ratio : last;
            before = rate;
        }

        return last;
    }
}
