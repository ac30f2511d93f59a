using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// An end towards which the principal solution dies faster than any power: infinity under most potentials, or a hard
/// core. The solver starts roughly, far enough out for that solution to outgrow the other on the way in.
/// </summary>
internal class DecayingEnd : End
{
    /// <summary>A step of the walk outwards, where it holds more than an e-fold and where it does not. Tuned.</summary>
    private const double ShortStep = 1.2, LongStep = 2;

    /// <summary>A step that holds this many times the e-folds wanted is taken again, shorter. Tuned.</summary>
    private const double Overshoot = 1000;

    /// <summary>
    /// A rough start beyond the first ratio, and the second many times farther out than the last well, is worth a look
    /// for a nearer, exact one. Tuned.
    /// </summary>
    private const double Far = 1e4, Outside = 16;

    /// <summary>
    /// That one lies this many times farther out than the quiet zone begins, so that a tail has fallen well below
    /// rounding.
    /// </summary>
    private const double Clear = 2;

    /// <summary>A start that is off by this share of the rate is still used. Its error is counted.</summary>
    private const double Negligible = 1e-3;

    private LastLevels? _lastLevels;

    /// <param name="limit">What the equation tends to.</param>
    /// <param name="sheet">Which wave is meant.</param>
    public DecayingEnd(TailLimit limit, Sheet sheet)
        : base(limit.Way.Equation, limit.Way.X, limit.Way.Inward)
    {
        (Limit, Sheet) = (limit, sheet);
        Threshold = Equation.IsComplex ? double.PositiveInfinity : limit.Height.Real;
        Lead = Leaves ? Lead.Of(limit) : Lead.Closed;
        if (Complex.IsFinite(limit.Height))
        {
            Complex factor = limit.Far.Factor.Narrow();
            Continuum = new(limit.Height, factor / factor.Magnitude, sheet);
        }
    }

    public Approach Way => Limit.Way;

    public override Continuum? Continuum { get; }

    protected TailLimit Limit { get; }

    protected Sheet Sheet { get; }

    protected bool Leaves => Sheet != Sheet.Dying;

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
        bool isFar = real && Way.IsInfinite && double.IsFinite(Threshold)
            && (reached < depth || ratio > Math.Max(Far, Outside * first));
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

    /// <summary>Any start will do, far enough out for every energy.</summary>
    public override Anchor Fix(Complex[] energies, double depth, WkbOptions options)
    {
        // At a real energy interval arithmetic finds every well, however narrow and far off.
        double highest = energies.Max(energy => energy.Real);
        Complex[] all = !Equation.IsComplex && highest < Threshold ? [.. energies, highest] : energies;
        double x = all.Select(energy => Require(energy, depth).X).MinBy(at => Inward * at);
        double quiet = Equation.IsComplex ? QuietZone.BeyondWells(Way, energies) : 1;
        if (quiet > 1 && quiet < Math.Min(Way.Horizon, QuietZone.Trusted))
        {
            double cover = Way.Point(quiet);
            x = all.Select(energy => Require(energy, depth, cover).X).Append(x).MinBy(at => Inward * at);
        }

        (Complex effective, Complex factor) = Equation.Sample(x);
        Complex gamma = Equation.IsDamped ? Equation.Damping(x) : 0;
        return new(At, x);

        ModeStart At(Complex energy, bool fine)
        {
            Complex rate = Complex.Sqrt(-effective - (energy * factor)) / Equation.Epsilon;
            return new(new(x, 1, (Inward * rate) - gamma) { SlopeError = rate.Magnitude, IsRough = true });
        }
    }

    public override LastLevels AtThreshold() => _lastLevels ??= LastLevels.Of(Limit);

    public override WkbException? Doubt() => Limit.IsInDoubt ? Limit.Failure() : null;

    private static double Height((Complex Effective, Complex Factor) sample) => TailLimit.HeightOf(sample).Real;

    /// <summary>The energy that is as far from the limit in double as E is from the true limit.</summary>
    private Complex InDouble(Complex energy) => Equation.IsComplex || Limit.RoughHeight == Threshold
            ? energy
            : new(Limit.RoughHeight - (Threshold - energy.Real), energy.Imaginary);

    /// <summary>The ratio from which on intervals show V/w to be at its limit, or else the horizon.</summary>
    private double QuietFrom(double energy)
    {
        double factor = Equation.Sample(Way.Point(Way.Horizon)).Factor.Real;
        return QuietZone.AtLimit(Way, energy, factor, Limit.RoughHeight).Start();
    }

    /// <summary>A start on one exponential, between two ratios, if V has reached its limit there.</summary>
    /// <param name="quiet">From where on it has, to rounding.</param>
    /// <param name="last">Where a rough start would be.</param>
    /// <param name="energy">E.</param>
    /// <param name="isNeeded">Whether that is the horizon, and not far enough.</param>
    private Launch? Settled(double quiet, double last, double energy, bool isNeeded)
    {
        double ratio = Math.Min(Clear * quiet, last), x = Way.Point(ratio), depth = Threshold - energy;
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
