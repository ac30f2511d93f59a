using System.Runtime.InteropServices;
using Wkb.Chebyshev;
using static Wkb.Sampled.TrialFit;

namespace Wkb.Sampled;

/// <summary>
/// Fits a function by Chebyshev series, from the left. A stretch that one series does not fit is cut at its jump or
/// kink if it has one, and otherwise in half.
/// </summary>
internal sealed partial class FunctionFit(FunctionSampler sampler, CheckGrid grid, double noise)
{
    /// <summary>So many pieces take 25 MB, and about a second of a cheap function's time.</summary>
    public const int MaxPieces = 100_000;

    /// <summary>A tail of this many roundings is resolved. Rounding alone leaves about half of one.</summary>
    private const double Resolved = 2;

    /// <summary>
    /// Noise up to this, relative to the function's size nearby, needs no leave: it is the solver's own default error.
    /// </summary>
    public const double OrdinaryNoise = 1e-12;

    /// <summary>
    /// Noise is told from detail by looking at stretches this many times shorter, where only noise remains.
    /// </summary>
    private const double Magnification = 32;

    /// <summary>
    /// A fit's error is relative to its largest value, so most of a piece must be within this factor of that.
    /// </summary>
    private const double Range = 16;

    /// <summary>The share of a piece that may be smaller. A simple zero needs 1/16 and a double one 1/4.</summary>
    private const double SmallShare = 0.3;

    /// <summary>
    /// Around a higher zero, pieces stop shrinking at this share of the range. Less holds no phase that a double can
    /// tell.
    /// </summary>
    private const double FinestGrading = 1e-8;

    /// <summary>
    /// A share of the range on which a value of ordinary size has no effect. It ends the grading towards 0 of √x.
    /// </summary>
    private const double NegligibleShare = 1e-20;

    /// <summary>How much of the ordinary size that value may have. A logarithm stays below it.</summary>
    private const double OrdinarySize = 1000;

    /// <summary>A singular point leaves a few slivers that nothing fits. More in a row are noise.</summary>
    private const int MostSlivers = 32;

    /// <summary>
    /// An edge nearer to an end than this share of the stretch is taken for a singularity at that end, unless it is a
    /// jump.
    /// </summary>
    private const double EndZone = 1e-3;

    /// <summary>A jump is at least 15 times the tail that it leaves. The first step of a steep root is less.</summary>
    private const double TrueJump = 8;

    /// <summary>The share of a stretch by which a check avoids a special point.</summary>
    private const double Beside = 1e-7;

    private readonly PiecewisePolynomial _pieces = new(sampler.Range.Low, 1, PanelGrid.Size);

    /// <summary>Stretches still to be fitted, the nearest last.</summary>
    private List<Stretch>? _pending;

    /// <summary>
    /// The values that the stretches around the present one have seen. Its fit must not lose a feature that they hit.
    /// </summary>
    private List<(double X, double Value)>? _witnesses;

    private double _largest;
    private double _ordinary;
    private int _slivers;

    /// <summary>
    /// Where a fit is checked, as shares of its stretch: multiples of the golden ratio, which no grid or period shares.
    /// </summary>
    private static ReadOnlySpan<double> Checks =>
    [
        0.0901699437494742, 0.2360679774997897, 0.4721359549995794, 0.6180339887498949, 0.7082039324993691,
        0.8541019662496845,
    ];

    /// <summary>Fits the whole range.</summary>
    /// <param name="breaks">Known breaks, rising.</param>
    /// <exception cref="WkbException">The function has a pole, or is undefined on a stretch.</exception>
    /// <exception cref="NoiseException">It is too noisy.</exception>
    public PiecewisePolynomial Run(ReadOnlySpan<double> breaks)
    {
        foreach (double end in breaks)
        {
            CoverWithPatches(end);
        }

        CoverWithPatches(sampler.Range.High);
        return _pieces;
    }

    /// <inheritdoc cref="CoverUnlessRemovable"/>
    private Patch[] Cover(double goal, SampledRange room)
    {
        Unsafe.SkipInit(out TrialFit trial);
        Span<double> powers = stackalloc double[Polynomial.MaxLength];
        int nextLook = _pieces.Count + Crowd;
        for (var stretch = new Stretch(goal, 0, _repairs > 0 ? _ordinary : 0); _pieces.To < goal;)
        {
            if (_witnesses is not null)
            {
                CollectionsMarshal.SetCount(_witnesses, stretch.Witnesses);
            }

            trial.Sample(sampler, _pieces.To, stretch.End);
            _largest = Math.Max(_largest, trial.Scale);
            if (!TryAdd(trial, stretch, powers, out double cut))
            {
                stretch = Cut(trial, stretch, cut);
            }
            else if (_pending is [.., var next])
            {
                stretch = next;
                _pending.RemoveAt(_pending.Count - 1);
            }

            if (_pieces.Count >= nextLook && _pieces.To - _pieces.Bounds[^Crowd] < CrowdShare * room.Length)
            {
                nextLook = 4 * _pieces.Count;
                if (PointsIn(room).OverNoise(_pieces.To) is [_, ..] patches && ++_repairs <= MostRepairs)
                {
                    return patches;
                }
            }
        }

        return [];
    }

    /// <summary>Adds the stretch as one piece, or says where to cut it.</summary>
    private bool TryAdd(in TrialFit trial, Stretch stretch, Span<double> powers, out double cut)
    {
        double low = _pieces.To, high = stretch.End, width = high - low, length = sampler.Range.Length;
        bool sliver = width <= Sliver(low, high);
        if (sliver)
        {
            RequireNoPole(low, high, trial.Scale);
        }

        sliver |= width <= NegligibleShare * length && trial.Scale <= OrdinarySize * _ordinary;
        cut = low + (0.5 * width);
        double tail = trial.Tail;
        bool resolved = tail <= Resolved * trial.Rounding;
        bool fitted = resolved
            ? sliver || width <= FinestGrading * length || IsLevel(trial)
            : !sliver && IsNoise(trial, stretch, ref tail);
        if (fitted)
        {
            Polynomial fit = trial.Chop(tail, powers);
            double tolerance = LargestMiss * Math.Max(tail, Resolved * trial.Rounding);
            if (trial.IsWellConditioned(fit)
                && Agrees(fit, low, high, tolerance, ref cut)
                && AgreesOnGrid(fit, low, high, Math.Max(tolerance, AllowedTail(trial, stretch)), ref cut))
            {
                _pieces.Add(high, fit);
                _slivers = sliver ? _slivers : 0;
                return true;
            }
        }
        else if (!resolved && JumpSearch.TryFind(sampler, low, high, out double edge, out double jump)
            && Math.Min(edge - low, high - edge)
                > (jump > TrueJump * trial.Tail ? 0 : sliver ? width : EndZone * width))
        {
            cut = edge;
            return false;
        }

        if (sliver)
        {
            _pieces.Add(high, new(low, 1, [trial.Mean]));
            _slivers += trial.Tail > AllowedTail(trial, stretch) ? 1 : 0;
        }

        return _slivers <= MostSlivers ? sliver : throw TooNoisy();
    }

    private static bool IsLevel(in TrialFit trial) =>
        trial.ShareBelow((trial.Scale / Range) - FunctionSampler.Tiny) <= SmallShare;

    private double AllowedTail(in TrialFit trial, Stretch stretch) =>
        Math.Max(
            Math.Max(noise * _largest, LargestMiss * trial.Rounding),
            OrdinaryNoise * Math.Max(trial.Scale, stretch.Surroundings));

    /// <summary>
    /// Whether the tail is noise that may be accepted. If so, it is raised to the most that was seen.
    /// </summary>
    private bool IsNoise(in TrialFit trial, Stretch stretch, ref double tail)
    {
        double allowed = AllowedTail(trial, stretch), low = _pieces.To, width = stretch.End - low, most = tail;
        Unsafe.SkipInit(out TrialFit closer);
        foreach (double share in (ReadOnlySpan<double>)[Checks[1], Checks[^2]])
        {
            if (!(most <= allowed))
            {
                return false;
            }

            closer.Sample(sampler, low + (share * width), low + ((share + (1 / Magnification)) * width));
            most = closer.Tail * 2 * NoisePerTail >= tail ? Math.Max(most, closer.Tail) : double.PositiveInfinity;
        }

        tail = most;
        return most <= allowed;
    }

    /// <summary>Compares a fit with values off its grid. Where it misses one, that is the place to cut.</summary>
    private bool Agrees(Polynomial fit, double low, double high, double tolerance, ref double cut)
    {
        (double first, double last) = FunctionSampler.Inside(low, high);
        Span<(double, double)> checks = stackalloc (double, double)[Checks.Length + (low < 0 && high > 0 ? 2 : 1)];
        for (int i = 0; i < checks.Length; i++)
        {
            // A narrow feature is most often in the middle or at 0. So is a 0/0, hence beside them.
            double x = i > Checks.Length
                ? Beside * last
                : first + ((i < Checks.Length ? Checks[i] : 0.5 + Beside) * (last - first));
            checks[i] = (x, sampler.At(x));
        }

        return Agrees(fit, checks, low, high, tolerance, ref cut)
            && Agrees(fit, CollectionsMarshal.AsSpan(_witnesses), low, high, tolerance, ref cut);
    }

    private static bool Agrees(
        Polynomial fit,
        ReadOnlySpan<(double X, double Value)> samples,
        double low,
        double high,
        double tolerance,
        ref double cut)
    {
        foreach ((double x, double value) in samples)
        {
            if (x > low && x < high && !(Math.Abs(fit.At(x) - value) <= tolerance))
            {
                cut = x;
                return false;
            }
        }

        return true;
    }

    private bool AgreesOnGrid(Polynomial fit, double low, double high, double tolerance, ref double cut)
    {
        double? miss = grid.FirstMiss(sampler, fit, low, high, tolerance);
        cut = miss ?? cut;
        return miss is null;
    }

    /// <summary>Puts off the part above the cut, and returns the part below.</summary>
    private Stretch Cut(in TrialFit trial, Stretch stretch, double cut)
    {
        (_pending, _witnesses) = (_pending ?? [], _witnesses ?? []);
        for (int j = 0; j < PanelGrid.Size; j++)
        {
            _witnesses.Add((trial.Xs[j], trial.Values[j]));
        }

        double size = trial.UpperQuartile();
        _ordinary = stretch.Witnesses == 0 ? Math.Max(size, stretch.Surroundings) : _ordinary;
        stretch = new(stretch.End, _witnesses.Count, Math.Max(stretch.Surroundings, size));
        _pending.Add(stretch);
        return _pieces.Count + _pending.Count < MaxPieces ? stretch with { End = cut } : throw TooNoisy();
    }

    /// <summary>A sliver holds a pole if it towers over both sides. That finds |x|⁻ᵖ from about p = 1/4.</summary>
    private void RequireNoPole(double low, double high, double size)
    {
        const double Slivers = 4096, Tower = 16;
        double distance = Slivers * Sliver(low, high), around = -1;
        foreach (double x in (ReadOnlySpan<double>)[low - distance, high + distance])
        {
            around = x > sampler.Range.Low && x < sampler.Range.High
                ? Math.Max(around, Math.Abs(sampler.At(x)))
                : around;
        }

        if (around >= 0 && size > Tower * Math.Max(around, _ordinary))
        {
            throw sampler.NotFinite(low, size);
        }
    }

    /// <summary>
    /// Measures the noise on a stretch that covers many of the last pieces, in case it comes in steps.
    /// </summary>
    private NoiseException TooNoisy()
    {
        const int Pieces = 1000;
        const double LeastShare = 1e-4;
        double x = sampler.Shown(_pieces.To);
        double low = _pieces.Bounds[Math.Max(_pieces.Count - (_slivers > MostSlivers ? MostSlivers : Pieces), 0)];
        double high = Math.Min(Math.Max(x, low + (LeastShare * sampler.Range.Length)), sampler.Range.High);
        Unsafe.SkipInit(out TrialFit trial);
        trial.Sample(sampler, Math.Min(low, Math.BitDecrement(high)), high);
        return new(sampler.Name, x, NoisePerTail * trial.Tail, Math.Max(_largest, trial.Scale));
    }

    /// <summary>A stretch from the end of the last piece.</summary>
    /// <param name="End">Its upper end.</param>
    /// <param name="Witnesses">How many values the stretches that it was cut from have left.</param>
    /// <param name="Surroundings">
    /// The function's size on those. A formula that cancels has noise relative to this, not to its value.
    /// </param>
    private readonly record struct Stretch(double End, int Witnesses, double Surroundings);
}
