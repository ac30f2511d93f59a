using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// What a tail does to the levels just below its threshold. At the threshold A tends to c·ε²/x², where the strength c
/// may be 0 or infinite. The solutions go as the powers ½ ± √(¼ − c), so the levels end unless c exceeds ¼.
/// </summary>
/// <param name="Exponent">√(¼ − c), or null if the levels never end.</param>
/// <param name="Unit">The energy of confinement to the distance up to which the tail still attracts.</param>
/// <param name="Shallowest">The depth of the tail at the farthest place where it makes nodes for certain.</param>
internal sealed record LastLevels(double? Exponent, double Unit, double Shallowest)
{
    /// <summary>Those of a tail that is gone within a few scales.</summary>
    public static readonly LastLevels OfShortTail = new(0.5, double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>
    /// The least depth that stands above the rounding of the tail, and at which a state dies before the powers in the
    /// formula overflow.
    /// </summary>
    public double Least { get; init; }

    /// <summary>Strengths this close to ¼ are taken to be that.</summary>
    private const double Critical = 1e-13;

    /// <summary>The rounding of double-double, and how far above it a tail must stand to be read.</summary>
    private const double Rounding = 1e-31, Legible = 1e6;

    /// <summary>A depth this many times that rounding is not reached by it.</summary>
    private const double Clear = 16;

    /// <summary>
    /// The ratio between two places of the survey, within and beyond <see cref="QuietZone.Trusted"/>.
    /// </summary>
    private const double Step = 16, LongStep = 1e8;

    /// <summary>
    /// A strength this near to its limit binds nothing more, and one this large has a node in each few octaves.
    /// </summary>
    private const double Weak = 0.01, Strong = 1;

    /// <summary>
    /// How many points tell the range of a tail that oscillates, and the farthest ratio at which they can.
    /// </summary>
    private const int RipplePoints = 64;

    /// <inheritdoc cref="RipplePoints"/>
    private const double RippleRatio = 1e8;

    /// <summary>
    /// No power of x overflows within the first ratio. A state dies within the second many decay lengths.
    /// </summary>
    private const double PowersOverflow = 1e15, EFolds = 1000;

    /// <exception cref="WkbException">The tail oscillates about the critical strength, or creeps up to it.</exception>
    public static LastLevels Of(TailLimit limit)
    {
        Approach way = limit.Way;
        List<Place> places = [];
        double first = Math.Max(way.BreakRatios.Count > 0 ? 1.01 * way.BreakRatios[^1] : 1, 1);
        for (double ratio = first; ratio < way.Horizon; ratio *= ratio < QuietZone.Trusted ? Step : LongStep)
        {
            places.Add(Place.At(limit, ratio));
        }

        places.Add(Place.At(limit, way.Horizon));
        (double strength, double doubt) = FinalStrength(limit, places, first);
        if (strength > 0.25 + Critical + doubt)
        {
            return OfShortTail with { Exponent = null };
        }

        Place? attracting = places.FindLast(at => at.IsLegible && at.Strength > Math.Max(strength, 0) + Weak);
        Place? strong = places.FindLast(at => at.IsLegible && at.Strength > Strong);

        // The bound on a formula's rounding may overflow before the formula does.
        Place? bounded = places.FindLast(at => double.IsFinite(at.Noise * at.Unit));
        return new(
            Math.Sqrt(Math.Max(0.25 - strength, 0)),
            attracting?.Unit ?? double.PositiveInfinity,
            strong is null ? double.PositiveInfinity : strong.Strength * strong.Unit)
        {
            Least = Math.Max(LeastDepth(limit), Clear * bounded?.Noise * bounded?.Unit ?? 0),
        };
    }

    /// <summary>An exponential overflows early, and the solver passes that. It does not pass a power.</summary>
    private static double LeastDepth(TailLimit limit)
    {
        Approach way = limit.Way;
        double last = way.Sample(way.Horizon).IsRough ? Approach.Last(way.Horizon, at => !way.Sample(at).IsRough) : 0;
        return last > PowersOverflow ? Place.At(limit, last / EFolds).Unit : 0;
    }

    /// <summary>
    /// The limit of the strength and its error, from the farthest places at which the tail can be read.
    /// </summary>
    private static (double Strength, double Doubt) FinalStrength(TailLimit limit, List<Place> places, double first)
    {
        int last = places.FindLastIndex(at => at.IsLegible);
        if (last < 0)
        {
            return default;
        }

        Place far = places[last];
        if (last + 1 < places.Count)
        {
            Place lost = places[last + 1];
            while (lost.Ratio > 1.1 * far.Ratio)
            {
                Place middle = Place.At(limit, Math.Sqrt(far.Ratio) * Math.Sqrt(lost.Ratio));
                if (middle.IsLegible)
                {
                    far = middle;
                }
                else
                {
                    lost = middle;
                }
            }

            if (Legible * lost.Noise < Weak * Weak)
            {
                return default;
            }
        }

        double step = Math.Min(2, Math.Sqrt(far.Ratio / first));
        if (Oscillates(limit, far))
        {
            return (Ripple(limit, far.Ratio), 0);
        }

        (double strength, double doubt) =
            Extrapolated(Place.At(limit, far.Ratio / step / step), Place.At(limit, far.Ratio / step), far);

        // A logarithm falls too slowly for that series, which then leaves up to half of the way to go.
        bool mayEnd = strength > 0.25 + Critical + doubt && far.Strength - strength > strength - 0.25;
        return !mayEnd ? (strength, doubt) : throw new WkbException(
            WkbFailure.NoLimit,
            $"V nears the critical tail −ε²/4x² towards x = {limit.Way.X:G10} too slowly to tell whether the levels "
            + $"end. Count them below a lower energy.",
            limit.Way.X);
    }

    /// <summary>The changes of a power form a geometric series (Aitken).</summary>
    private static (double Strength, double Doubt) Extrapolated(Place near, Place middle, Place far)
    {
        double noise = 4 * (far.Noise + (Lanes.Roundoff * Math.Abs(far.Strength)));
        (double earlier, double later) = (middle.Strength - near.Strength, far.Strength - middle.Strength);
        if (Math.Abs(later) <= noise)
        {
            return (far.Strength, noise);
        }

        double ratio = later / earlier;
        if (!(Math.Abs(ratio) < 1))
        {
            return (Math.CopySign(double.PositiveInfinity, later), 0);
        }

        return (far.Strength + (later * ratio / (1 - ratio)), Math.Min(noise / (1 - ratio) / (1 - ratio), Weak));
    }

    /// <summary>Whether the strength both rises and falls at a few unevenly spaced points.</summary>
    private static bool Oscillates(TailLimit limit, Place far)
    {
        (bool rises, bool falls, double before) = (false, false, far.Strength);
        double noise = 4 * (far.Noise + (Lanes.Roundoff * Math.Abs(far.Strength)));
        foreach (double share in FarLimit.Spacing[1..])
        {
            double strength = Place.At(limit, share * far.Ratio).Strength;
            rises |= strength > before + noise;
            falls |= strength < before - noise;
            before = strength;
        }

        return rises && falls;
    }

    /// <summary>The largest strength of a tail that oscillates, if all lie on one side of the critical one.</summary>
    private static double Ripple(TailLimit limit, double ratio)
    {
        double[] values =
        [
            .. Enumerable.Range(0, RipplePoints)
                .Select(j => Place.At(limit, Math.Min(ratio, RippleRatio) * (1 - (0.00731 * j))).Strength),
        ];
        return values.Min() > 0.25 || values.Max() <= 0.25 + Critical ? values.Max() : throw new WkbException(
            WkbFailure.NoLimit,
            $"V oscillates about its limit towards x = {limit.Way.X:G10} too strongly to tell whether the levels end. "
            + $"Count them below a lower energy.",
            limit.Way.X);
    }

    /// <summary>The tail at one place.</summary>
    /// <param name="Ratio">That place.</param>
    /// <param name="Strength">x²A/ε² at the threshold.</param>
    /// <param name="Noise">Its rounding.</param>
    /// <param name="Unit">ε²p/wx².</param>
    private sealed record Place(double Ratio, double Strength, double Noise, double Unit)
    {
        public bool IsLegible => Math.Abs(Strength) > Legible * Noise;

        public static Place At(TailLimit limit, double ratio)
        {
            Wide<Scalar> threshold = limit.Height.Real == 0 ? default : -(limit.Far.Effective / limit.Far.Factor).Re;
            PreciseSample sample = limit.Way.Sample(ratio);
            double a = (sample.Effective.Re + (threshold * sample.Factor.Re)).High;
            double epsilon = limit.Way.Equation.Epsilon, unit = limit.Way.Distance(ratio) / epsilon;
            double drag = epsilon * sample.Gamma.Re.High;
            Measured rough = limit.Way.Equation.Probe(limit.Way.Point(ratio), limit.Way.Piece(ratio)).Base;
            double terms = Math.Abs(sample.Effective.Re.High) + (drag * drag) + (rough.Error / Lanes.Roundoff)
                + Math.Abs(sample.Base.Re.High);
            double rounding =
                sample.IsRough || (limit.Far.IsRough && limit.Height.Real != 0) ? Lanes.Roundoff : Rounding;
            return new(
                ratio, a * unit * unit, rounding * terms * unit * unit, 1 / (sample.Factor.Re.High * unit * unit));
        }
    }
}
