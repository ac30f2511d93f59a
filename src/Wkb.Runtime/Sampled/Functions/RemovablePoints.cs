using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Sampled;

/// <summary>
/// Patches a point such as 0 of x/(eˣ − 1). The function is smooth there, but its values lose their digits as a power
/// of the distance, and at last are NaN or infinite.
/// </summary>
/// <remarks>
/// What tells this from a pole or a narrow feature is the way in. On rungs that halve the distance to the point, the
/// function must leave the patch by no more than its own noise there, and that noise must grow gradually.
/// </remarks>
/// <param name="sampler">The function.</param>
/// <param name="grid">The points at which every fit is checked.</param>
/// <param name="room">The stretch that a patch must keep to.</param>
/// <param name="size">The function's ordinary size.</param>
internal readonly struct RemovablePoints(FunctionSampler sampler, CheckGrid grid, SampledRange room, double size)
{
    /// <summary>With less than four digits left, nothing more can be learnt from the values.</summary>
    private const double Swamped = 1e-4;

    /// <summary>
    /// Cancellation makes the noise grow 2 to 16-fold from rung to rung. The edge of a feature makes it leap.
    /// </summary>
    private const double SteepestGrowth = 1000;

    /// <summary>
    /// How many tails a value may be off by. On a rung the noise is uneven, so its tail is a rougher measure.
    /// </summary>
    private const double RungMiss = 8 * TrialFit.LargestMiss;

    /// <summary>
    /// Noise that is not this many times larger at the point than on the patch is no fault of the point.
    /// </summary>
    private const double LeastGrowth = 30;

    /// <summary>
    /// A share of a patch that counts as the point itself. A feature so narrow is beneath the solver's error.
    /// </summary>
    private const double PointShare = 1e-13;

    /// <summary>A patch that errs by this share of the function's size is as good as any fit.</summary>
    private const double Perfect = 16 * Lanes.Roundoff;

    /// <summary>
    /// Tuned: patches are tried at so many lengths, each half the last, and down to this share of the best one's.
    /// </summary>
    private const int Lengths = 40, PastTheBest = 8;

    /// <summary>
    /// Tuned: the point is looked for in so many brackets around the trouble, each this many times narrower.
    /// </summary>
    private const int Brackets = 9, Narrowing = 16;

    /// <summary>
    /// Tuned: the shares of a one-sided patch, next to the point, that are not sampled. A wider gap has less noise, and
    /// magnifies it more.
    /// </summary>
    private static ReadOnlySpan<double> Gaps => [1.0 / 8, 1.0 / 20, 1.0 / 50, 1.0 / 200];

    /// <summary>One or two patches around a place where the function is not finite, or none.</summary>
    public Patch[] AroundSingularity(double x) => Around(Math.Clamp(x, room.Low, room.High), mustBeNoisy: false);

    /// <summary>One or two patches over a place where the function is too noisy, or none.</summary>
    public Patch[] OverNoise(double x)
    {
        double reach = room.Length;
        for (int bracket = -1; bracket < Brackets; bracket++)
        {
            // Such a point is at 0 more often than not.
            double centre = Math.Clamp(0, room.Low, room.High);
            if (bracket >= 0)
            {
                centre = JumpSearch.Noisiest(sampler, Math.Max(x - reach, room.Low), Math.Min(x + reach, room.High));
                reach /= Narrowing;
            }

            if (Around(centre, mustBeNoisy: true) is [_, ..] patches && patches[0].Low <= x && x <= patches[^1].High)
            {
                return patches;
            }
        }

        return [];
    }

    private static double ErrorOf(Patch[] patches) =>
        patches.Length == 0 ? double.PositiveInfinity : Math.Max(patches[0].Error, patches[^1].Error);

    private Patch[] Around(double centre, bool mustBeNoisy)
    {
        Patch[] across = Best(centre, 0, mustBeNoisy) is { } patch ? [patch] : [];
        if (across is [var good] && good.Error <= FunctionFit.OrdinaryNoise * good.Size)
        {
            return across;
        }

        Patch[] sides = (Best(centre, -1, mustBeNoisy), Best(centre, 1, mustBeNoisy)) switch
        {
            (_, { } above) when above.Low == room.Low => [above],
            ({ } below, _) when below.High == room.High => [below],
            ({ } below, { } above) when centre == 0 || Meet(below, above, centre) => [below, above],
            _ => [],
        };
        return ErrorOf(sides) < ErrorOf(across) ? sides : across;
    }

    /// <summary>Away from 0 the point is known only roughly, which would misplace a jump.</summary>
    private static bool Meet(Patch below, Patch above, double centre) =>
        Math.Abs(below.Polynomial.At(centre) - above.Polynomial.At(centre))
            <= TrialFit.LargestMiss * (below.Error + above.Error);

    /// <summary>The most accurate patch below the point (−1), across it (0) or above it (1).</summary>
    private Patch? Best(double centre, int side, bool mustBeNoisy)
    {
        (double below, double above) = (centre - room.Low, room.High - centre);
        double reach = side < 0 ? below : side > 0 ? above : Math.Min(below, above), shortest = 0;
        Patch? best = null;
        for (int length = 0; length < Lengths && reach > Math.Max(shortest, Finest(centre)); length++, reach /= 2)
        {
            foreach (double gap in side == 0 ? [0] : Gaps)
            {
                if (Sample(centre, side, reach, gap) is { } patch
                    && patch.Error < 0.5 * (best?.Error ?? Swamped * patch.Size)
                    && DiffersOnlyByNoise(patch, centre, mustBeNoisy))
                {
                    (best, shortest) = (patch, patch.Error <= Perfect * patch.Size ? reach : reach / PastTheBest);
                }
            }
        }

        return best;
    }

    /// <summary>The even number of Chebyshev points keeps those of a patch across the point away from it.</summary>
    private Patch? Sample(double centre, int side, double reach, double gap)
    {
        (double low, double high) = (Math.Max(centre - reach, room.Low), Math.Min(centre + reach, room.High));
        (double first, double last) =
            (side > 0 ? centre + (gap * reach) : low, side < 0 ? centre - (gap * reach) : high);
        Unsafe.SkipInit(out TrialFit trial);
        if (!trial.TrySample(sampler, first, last))
        {
            return null;
        }

        // A one-sided patch goes on to the end of the room, if that is no farther than its gap.
        low = side > 0 && centre - room.Low > gap * reach ? centre : low;
        high = side < 0 && room.High - centre > gap * reach ? centre : high;
        Polynomial fit = trial.Chop(trial.Tail, stackalloc double[Polynomial.MaxLength]);
        double farthest = Math.Max(Math.Max(fit.Origin - low, high - fit.Origin) * fit.Scale, 1);
        double magnification = Math.Cosh(fit.Powers.Length * Math.Acosh(farthest)), scale = Math.Max(trial.Scale, size);
        double error = TrialFit.NoisePerTail * Math.Max(trial.Tail, Lanes.Roundoff * scale) * magnification;
        return trial.IsWellConditioned(fit)
            ? new(low, high, fit.Origin, fit.Scale, fit.Powers.ToArray(), error, scale)
            : null;
    }

    /// <summary>Climbs down the rungs, on both sides of the point.</summary>
    private bool DiffersOnlyByNoise(Patch patch, double centre, bool mustBeNoisy)
    {
        (double below, double above) = (centre - patch.Low, patch.High - centre);
        double reach = Math.Max(below, above), nearest = Math.Max(PointShare * reach, Finest(centre));
        double outwards = above >= below ? 1 : -1, noise = 0, share = patch.Error / patch.Size;
        Unsafe.SkipInit(out TrialFit rung);
        for (double distance = reach; distance > nearest && !(share > Swamped); distance /= 2)
        {
            foreach (double step in (ReadOnlySpan<double>)[outwards * distance, -outwards * distance])
            {
                double low = Math.Max(centre + Math.Min(step, step / 2), patch.Low);
                double high = Math.Min(centre + Math.Max(step, step / 2), patch.High);
                if (!(low < high))
                {
                    continue;
                }

                if (!rung.TrySample(sampler, low, high)
                    || rung.Tail > SteepestGrowth * Math.Max(share * rung.Scale, rung.Rounding))
                {
                    return false;
                }

                noise = Math.Max(noise, Math.Max(rung.Tail, rung.Rounding));
                share = Math.Max(share, rung.Tail / (rung.Scale + FunctionSampler.Tiny));
                if (!Agrees(patch, rung, low, high, (RungMiss * noise) + (TrialFit.NoisePerTail * patch.Error)))
                {
                    return false;
                }
            }
        }

        return !mustBeNoisy || noise > Math.Max(LeastGrowth * patch.Error, FunctionFit.OrdinaryNoise * patch.Size);
    }

    private bool Agrees(Patch patch, in TrialFit rung, double low, double high, double tolerance)
    {
        for (int j = 0; j < PanelGrid.Size; j++)
        {
            if (!(Math.Abs(patch.Polynomial.At(rung.Xs[j]) - rung.Values[j]) <= tolerance))
            {
                return false;
            }
        }

        double negligible = FunctionFit.OrdinaryNoise * patch.Size;
        return grid.FirstMiss(sampler, patch.Polynomial, low, high, Math.Max(tolerance, negligible)) is null;
    }

    private static double Finest(double centre) => TrialFit.Sliver(centre, centre);
}
